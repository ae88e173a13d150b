import { AvroSchema } from '../../../src/messages/avro';
import { decodeKey } from '../../../src/messages/decode';
import { MessageReader } from '../../../src/messages/message-reader';
import type { FieldNames } from '../../../src/messages/spelling';
import { INPUTS } from '../../../src/service/intake/inputs';

export const now = new Date('2027-01-01T12:00:00Z');
/** 2027-01-04, in days since 1970. */
export const MONDAY_IN_DAYS = 20_822;

export interface Sent {
  channel?: keyof typeof INPUTS;
  key?: unknown;
  headers?: Record<string, string>;
  names?: FieldNames;
  /** The schema of every id. */
  avro?: unknown;
}

export const bytesOf = (value: unknown) =>
  Buffer.isBuffer(value) ? value : Buffer.from(typeof value === 'string' ? value : JSON.stringify(value));

/** What a message on a topic says. Text and bytes are sent as they are, anything else as JSON. */
export function read(value: unknown, { channel = 'demand', key, headers = {}, names = [], avro }: Sent = {}) {
  const reader = new MessageReader(Object.values(INPUTS), names);
  const schemas = avro ? (id: unknown) => new AvroSchema(`the schema ${id}`, [JSON.stringify(avro)]) : undefined;
  const header = (name: string) => (name in headers ? Buffer.from(headers[name]) : undefined);
  const opened = reader.open({ value: bytesOf(value), header }, schemas);
  const context = { now: () => now, key: () => decodeKey(key === undefined ? null : bytesOf(key), schemas) };
  return reader.read(opened.attributes?.type ?? INPUTS[channel].type, opened, context);
}

export const records = (...args: Parameters<typeof read>): any[] => read(...args).records;
