const TRACEPARENT = /^(?!ff)([\da-f]{2})(-(?!0{32})[\da-f]{32}-(?!0{16})[\da-f]{16}-[\da-f]{2})(-.*)?$/;

/** A W3C trace context header, if that is what it is. A malformed one is dropped rather than passed on. */
export function validTraceparent(value: unknown): string | undefined {
  const [whole, version, known, more] = (typeof value === 'string' && TRACEPARENT.exec(value.trim())) || [];
  if (more === undefined) return whole;
  // Only a later version may add fields. They cannot be checked, so the part that is known goes on as version 00.
  return version === '00' ? undefined : `00${known}`;
}
