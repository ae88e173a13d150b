import type { Line } from '../api';

/** A message as `npm run check:producers -- --record` keeps it, with all bytes in base64. */
export interface Recorded {
  key: string | null;
  value: string | null;
  headers?: Record<string, string>;
}

export function kafkaMessages(recorded: Recorded[]) {
  const bytes = (base64: string | null) => (base64 === null ? null : Buffer.from(base64, 'base64'));
  return recorded.map(({ key, value, headers = {} }) => ({
    key: bytes(key),
    value: bytes(value),
    headers: Object.fromEntries(Object.entries(headers).map(([name, text]) => [name, bytes(text)!])),
  }));
}

/** A line's stored demand, as "date product quantity". */
export async function demandOf(line: Line): Promise<string[]> {
  const { items } = await line.get('/demand');
  return items
    .flatMap(({ date, demand }: any) => Object.entries(demand).map((entry) => [date, ...entry].join(' ')))
    .sort();
}
