// Apart from fields.ts, so that these can be used without loading the schema library.

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** A wrong value as a message names it, cut short. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return `the text ${quoted(value)}`;
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** Users' text inside a message: quoted, with control characters escaped, and cut short. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}

/** `['days', 0, 'demand', 'P 1']` as `days[0].demand["P 1"]`. */
export function fieldPath(path: readonly PropertyKey[]): string {
  return path
    .map((key, depth) => {
      if (typeof key === 'number') return `[${key}]`;
      const name = String(key);
      return /^[\w-]{1,80}$/.test(name) ? `${depth ? '.' : ''}${name}` : `[${quoted(name)}]`;
    })
    .join('');
}
