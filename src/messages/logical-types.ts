import { isPlainObject } from '../input/fields';

/** Turns what a schema packs into what plain JSON would hold. A value that does not fit stays as it is. */
export type Unpack = (value: unknown) => unknown;

const DAY_MS = 86_400_000;
const YEAR_10000_MS = Date.UTC(10_000, 0);
const DECIMAL_BYTES = 64;

function timestamp(unitsInMs: number, length?: number): Unpack {
  return (value) => {
    const ms = typeof value === 'number' ? Math.round(value / unitsInMs) : NaN;
    return Math.abs(ms) < YEAR_10000_MS ? new Date(ms).toISOString().slice(0, length) : value;
  };
}

/** With no offset, so that it is read on the line's own clock. */
const wallClock = (unitsInMs: number): Unpack => timestamp(unitsInMs, 'YYYY-MM-DDThh:mm:ss.sss'.length);

export const dateOfDays = timestamp(1 / DAY_MS, 'YYYY-MM-DD'.length);

/** Two's-complement bytes, which JSON holds in base64. */
function decimal(value: unknown, scale: unknown): unknown {
  const bytes = typeof value === 'string' && isBase64(value) ? Buffer.from(value, 'base64') : value;
  if (!Buffer.isBuffer(bytes) || bytes.length === 0 || bytes.length > DECIMAL_BYTES) return value;
  const digits = BigInt.asIntN(bytes.length * 8, BigInt(`0x${bytes.toString('hex')}`));
  return Number(`${digits}e${-Number(scale)}`);
}

export function isBase64(text: string): boolean {
  return text.length > 0 && text.length % 4 === 0 && /^[A-Za-z\d+/]+={0,2}$/.test(text);
}

/** Debezium's form of a NUMERIC column that has no scale. It explains itself, so it needs no schema. */
export function decimalWithScale(value: unknown): unknown {
  if (!isPlainObject(value) || !Number.isInteger(value.scale) || Object.keys(value).length !== 2) return value;
  const unpacked = decimal(value.value, value.scale);
  return typeof unpacked === 'number' ? unpacked : value;
}

/** By Kafka Connect's, Debezium's and Avro's names. */
const TIMES = new Map<unknown, Unpack>([
  ['org.apache.kafka.connect.data.Date', dateOfDays],
  ['org.apache.kafka.connect.data.Timestamp', timestamp(1)],
  ['io.debezium.time.Date', dateOfDays],
  ['io.debezium.time.Timestamp', wallClock(1)],
  ['io.debezium.time.MicroTimestamp', wallClock(1e3)],
  ['io.debezium.time.NanoTimestamp', wallClock(1e6)],
  ['date', dateOfDays],
  ['timestamp-millis', timestamp(1)],
  ['timestamp-micros', timestamp(1e3)],
  ['timestamp-nanos', timestamp(1e6)],
  ['local-timestamp-millis', wallClock(1)],
  ['local-timestamp-micros', wallClock(1e3)],
  ['local-timestamp-nanos', wallClock(1e6)],
]);

/** For a type of Kafka Connect's, also where it stands in an Avro schema. */
export function connectType(name: unknown, parameters: unknown): Unpack | undefined {
  if (name !== 'org.apache.kafka.connect.data.Decimal') return TIMES.get(name);
  // With no scale it stays packed, and is refused: a guess could be out by any power of ten.
  return isPlainObject(parameters) && parameters.scale != null
    ? (value) => decimal(value, parameters.scale)
    : undefined;
}

export function avroType(schema: Record<string, unknown>): Unpack | undefined {
  if (schema.logicalType === 'decimal') return (value) => decimal(value, schema.scale ?? 0);
  return TIMES.get(schema.logicalType) ?? connectType(schema['connect.name'], schema['connect.parameters']);
}
