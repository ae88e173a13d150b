import { isPlainObject } from '../input/fields';
import { InputError } from '../input/input-error';
import { readJson } from '../input/json';
import { fieldPath } from '../input/parse';
import type { Path } from './kind';
import { connectType } from './logical-types';

interface ConnectEnvelope {
  schema: unknown;
  payload: unknown;
}

/** What Kafka Connect's JsonConverter writes with `schemas.enable`. */
export function isConnectEnvelope(value: unknown): value is ConnectEnvelope {
  return isPlainObject(value) && 'payload' in value && 'schema' in value;
}

/** The payload, with the dates and decimals that its schema names unpacked. */
export function connectPayload({ schema, payload }: ConnectEnvelope): unknown {
  return unpacked(schema, jsonInText(payload, ['payload']));
}

/** A JSON column, or a connector that passes on text, gives an object as text. */
export function jsonInText(value: unknown, path: Path): unknown {
  if (typeof value !== 'string' || !/^\s*[{[]/.test(value)) return value;
  try {
    return readJson(Buffer.from(value));
  } catch (error) {
    throw InputError.at(fieldPath(path), (error as InputError).message);
  }
}

function unpacked(schema: unknown, value: unknown): unknown {
  if (!isPlainObject(schema) || value === null) return value;
  const unpack = connectType(schema.name, schema.parameters);
  if (unpack) return unpack(value);
  if (schema.type === 'array' && Array.isArray(value)) return value.map((item) => unpacked(schema.items, item));
  // A map whose keys are not text is written as a list of pairs.
  if (schema.type === 'map' && Array.isArray(value) && value.every(isPair))
    return Object.fromEntries(value.map(([key, item]) => [key, unpacked(schema.values, item)]));
  if (!isPlainObject(value)) return value;

  const fields = Array.isArray(schema.fields) ? schema.fields.filter(isPlainObject) : [];
  const schemas = new Map(fields.map((field) => [field.field, field]));
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [name, unpacked(schemas.get(name) ?? schema.values, item)]),
  );
}

function isPair(value: unknown): value is [string | number, unknown] {
  return Array.isArray(value) && value.length === 2 && ['string', 'number'].includes(typeof value[0]);
}
