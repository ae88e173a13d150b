const PRISMA_CODES = /^P(100[0-3]|1008|101[017]|2024|2028|2034|2037)$/;
const SOCKET_CODES = /^E(CONNREFUSED|CONNRESET|CONNABORTED|PIPE|TIMEDOUT|HOSTUNREACH|NETUNREACH|NOTFOUND|AI_AGAIN)$/;
// Lost connection, read-only standby, idle timeout, conflict, exhausted resources, lock wait, shutdown, I/O.
const SQL_STATES = /^(08...|25006|25P03|40...|53...|55P03|57P..|58...)$/;
const ADAPTER_KINDS = /^(DatabaseNotReachable|ConnectionClosed|SocketTimeout|TlsConnectionError|TooManyConnections)$/;
const MESSAGES =
  /Connection terminated|connection error|is not queryable|timeout exceeded when trying to connect|Query read timeout|timeout expired|leads to a pooler/;
const NO_RIGHT = /^42501$/;
const CANCELLED = /^57014$/;

/** A prepared statement is missing, or is there already: the session was another client's in between. */
export const SWAPPED_SESSION = /^(26000|42P05)$/;

/** Whether the database is at fault rather than the request, so that the same request may succeed later. */
export function isOutage(error: unknown): boolean {
  return layersOf(error).some(
    ({ code, originalCode, kind, message }) =>
      [PRISMA_CODES, SOCKET_CODES].some((pattern) => matches(pattern, code)) ||
      [SQL_STATES, SWAPPED_SESSION, NO_RIGHT].some((pattern) => matches(pattern, originalCode ?? code)) ||
      matches(ADAPTER_KINDS, kind) ||
      matches(MESSAGES, message),
  );
}

/** Whether a statement passed its time limit. That is no outage: the same work may well do so every time. */
export function isOverrun(error: unknown): boolean {
  return layersOf(error).some(({ code, originalCode }) => matches(CANCELLED, originalCode ?? code));
}

/** Whether waiting will not help. PgBouncer gives every refusal the code of a lost connection. */
export function isMisconfigured(error: unknown): boolean {
  return layersOf(error).some(
    ({ code, message }) =>
      matches(NO_RIGHT, code) ||
      matches(/authentication failed|no such database|unsupported startup|SSL required|leads to a pooler/, message),
  );
}

/** Prisma wraps the driver's error several times. */
function layersOf(error: unknown, depth: number = 0): Record<string, unknown>[] {
  if (typeof error !== 'object' || error === null || depth > 5) return [];
  const layer = error as Record<string, unknown>;
  return [layer, ...[layer.cause, layer.meta, layer.driverAdapterError].flatMap((inner) => layersOf(inner, depth + 1))];
}

function matches(pattern: RegExp, value: unknown): boolean {
  return typeof value === 'string' && pattern.test(value);
}
