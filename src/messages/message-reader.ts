import { describe, isPlainObject } from '../input/fields';
import { InputError } from '../input/input-error';
import { CloudEvents, isStructured, type Envelope } from './cloud-events';
import { connectPayload, isConnectEnvelope } from './connect';
import { ContentReader } from './content-reader';
import { decode, type SchemaSource } from './decode';
import { fieldsOf, namesIn } from './forms';
import type { Content, Context, DayOfLine, Kind } from './kind';
import { ROW_FIELDS } from './rows';
import { folded, type FieldNames } from './spelling';

export interface Message {
  value: Buffer | null;
  /** By its name in lower case. */
  header: (name: string) => Buffer | undefined;
}

/** A message with its envelope taken off. */
export interface Opened extends Envelope {
  /** Whether it came as a CloudEvent or as plain JSON, and so may be valid as it stands. */
  plain: boolean;
  tombstone?: true;
}

/** Reads Kafka messages of the given kinds, in two steps: `open`, then `read`. */
export class MessageReader {
  private readonly events: CloudEvents;
  private readonly readers: Map<string, ContentReader<DayOfLine>>;

  constructor(kinds: readonly Kind[], fieldNames: FieldNames) {
    refuseUnknownFields(kinds, fieldNames);
    this.events = new CloudEvents(kinds.map(({ type }) => type));
    this.readers = new Map(kinds.map((kind) => [kind.type, new ContentReader(kind, fieldNames)]));
  }

  open({ value, header }: Message, schemas: SchemaSource | undefined): Opened {
    if (value === null) return TOMBSTONE;
    const text = (name: string): string | undefined => header(name)?.toString();
    const { value: body, plain } = decode(value, schemas, header('__value_schema_id'));
    if (isStructured(body, text('content-type'))) return opened(this.events.structured(body), plain);
    if (isConnectEnvelope(body) && !('date' in body)) {
      if (body.payload === null) return TOMBSTONE;
      const payload = connectPayload(body);
      if (isStructured(payload)) return opened(this.events.structured(payload), false);
      return { ...this.events.binary(payload, 'ce_', text), path: ['payload'], plain: false };
    }
    return opened(this.events.binary(body, 'ce_', text), plain);
  }

  read(type: string, { data, path, plain }: Opened, context: Context): Content<DayOfLine> {
    const reader = this.readerOf(type);
    if (path.length === 0 && !isPlainObject(data)) {
      const twice = typeof data === 'string' && data.trimStart().startsWith('{');
      const advice = twice ? '. This looks like JSON that was encoded twice' : '';
      const oneEach = Array.isArray(data) ? '. Send each of its items as a message' : '';
      throw InputError.at('', `must be an object, not ${describe(data)}${advice}${oneEach}`);
    }
    return (plain ? reader.readAsItStands(data, context) : undefined) ?? reader.read(data, path, context);
  }

  readerOf(type: string): ContentReader<DayOfLine> {
    return this.readers.get(type)!;
  }
}

/** Field by field: every message comes this way, and a spread is slow. */
function opened({ attributes, data, path, traceparent }: Envelope, plain: boolean): Opened {
  return { attributes, data, path, traceparent, plain };
}

const TOMBSTONE: Opened = { data: undefined, path: [], plain: false, tombstone: true };

function refuseUnknownFields(kinds: readonly Kind[], fieldNames: FieldNames): void {
  const inSchemas = kinds.flatMap(({ schema }) => namesIn({ is: 'object', fields: fieldsOf(schema) }));
  const known = [...new Set([...inSchemas, ...ROW_FIELDS.keys()])];
  const meanings = new Map<string, string>();
  for (const [field, name] of fieldNames) {
    if (!known.some((one) => folded(one) === folded(field)))
      throw InputError.at(
        'FIELD_NAMES',
        `${field} is no field of a message. Before the = stands one of ${known.join(', ')}`,
      );
    const other = meanings.get(folded(name)) ?? field;
    if (folded(other) !== folded(field) && kinds.some((kind) => hasBoth(kind, other, field)))
      throw InputError.at('FIELD_NAMES', `${name} cannot be both ${other} and ${field}`);
    meanings.set(folded(name), field);
  }
}

/** `quantity=qty,stock=qty` is no conflict: the first is for demand, and the second for reports. */
function hasBoth({ schema }: Kind, ...fields: string[]): boolean {
  const own = [...Object.keys(schema.shape), 'productId'].map(folded);
  return fields.every((field) => own.includes(folded(field)));
}
