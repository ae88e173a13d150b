import { InputError } from '../input/input-error';
import { readJson } from '../input/json';
import { LIMITS } from '../input/limits';
import type { AvroSchema } from './avro';
import { connectPayload, isConnectEnvelope } from './connect';
import { foreignForm, isProtobuf, PROTOBUF } from './foreign-forms';

/** A number, or a GUID. */
export type SchemaId = number | string;

/** A Schema Registry's answer. It throws an InputError for an id that it does not know. */
export type SchemaSource = (id: SchemaId) => AvroSchema | 'JSON' | 'PROTOBUF';

export interface Decoded {
  value: unknown;
  /** Whether the bytes were JSON and nothing else. */
  plain: boolean;
}

const PREFIX_BYTES = 5;
const GUID_PREFIX_BYTES = 17;

/** Reads JSON, or what a Schema Registry's serializer wrote. Newer ones may put the schema's id in a header. */
export function decode(bytes: Buffer, schemas: SchemaSource | undefined, idHeader?: Buffer | null): Decoded {
  const inHeader = idHeader ? schemaIdIn(idHeader) : undefined;
  if (inHeader === undefined && !hasPrefix(bytes)) return { value: json(bytes), plain: true };
  if (bytes.length > LIMITS.bytes)
    throw InputError.at('', `the message is larger than the limit of ${LIMITS.bytes / 2 ** 20} MiB`);

  const id = inHeader ?? bytes.readUInt32BE(1);
  const body = inHeader === undefined ? bytes.subarray(PREFIX_BYTES) : bytes;
  // JSON needs no registry, and so does not wait for one. Avro starts like this only by chance.
  const startsAsJson = /^(\xef\xbb\xbf)?\s*(\{\s*["}]|"[ -~]+"$)/.test(body.toString('latin1', 0, 256));
  if (startsAsJson) {
    try {
      return { value: readJson(body), plain: inHeader !== undefined };
    } catch (error) {
      if (!schemas) throw error;
    }
  }
  const schema = schemas?.(id) ?? (isFramedProtobuf(body) ? 'PROTOBUF' : undefined);
  if (schema === 'PROTOBUF') throw InputError.at('', `this looks like ${PROTOBUF}`);
  if (!schema) {
    const advice = 'It is read from Kafka where SCHEMA_REGISTRY_URL is set';
    throw InputError.at('', `this looks like Avro, of the schema ${id} in a Schema Registry. ${advice}`);
  }
  return { value: schema === 'JSON' ? readJson(body) : schema.read(body), plain: false };
}

/** A key is more often plain text than JSON. */
export function decodeKey(bytes: Buffer | null, schemas: SchemaSource | undefined, idHeader?: Buffer | null): unknown {
  if (!bytes) return undefined;
  if (idHeader || hasPrefix(bytes)) return decode(bytes, schemas, idHeader).value;
  const text = bytes.toString('utf8', 0, LIMITS.idLength);
  const key = /^[{"]/.test(text) ? readJson(bytes) : text;
  return isConnectEnvelope(key) ? connectPayload(key) : key;
}

function hasPrefix(bytes: Buffer): boolean {
  // JSON in big-endian UTF-16 starts with a zero too, but then comes a character, where an id has a small number.
  return bytes[0] === 0 && bytes.length >= PREFIX_BYTES && !/^[\s{["]\0/.test(bytes.toString('latin1', 1, 3));
}

/** Before the fields stands the message type's place in its schema: a doubled count, and that many small numbers. */
function isFramedProtobuf(body: Buffer): boolean {
  const count = (body[0] ?? 1) / 2;
  return [0, 1, 2].includes(count) && isProtobuf(body.subarray(1 + count));
}

function schemaIdIn(header: Buffer): SchemaId | undefined {
  if (header[0] === 0 && header.length >= PREFIX_BYTES) return header.readUInt32BE(1);
  if (header[0] !== 1 || header.length < GUID_PREFIX_BYTES) return undefined;
  return header.toString('hex', 1, GUID_PREFIX_BYTES).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

function json(bytes: Buffer): unknown {
  try {
    return readJson(bytes);
  } catch (error) {
    const form = bytes.length <= LIMITS.bytes && foreignForm(bytes);
    throw form ? InputError.at('', `not valid JSON: this looks like ${form}`) : error;
  }
}
