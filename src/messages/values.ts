import { describe, isPlainObject } from '../input/fields';
import { InputError } from '../input/input-error';
import { fieldPath } from '../input/parse';
import { jsonInText } from './connect';
import type { Fields, Form } from './forms';
import type { Context, Path } from './kind';
import { dateOfDays, decimalWithScale, isBase64 } from './logical-types';
import { Spelling, type FieldNames } from './spelling';

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;
const DAY_MS = 86_400_000;
const TEN_YEARS_IN_DAYS = 3653;

/** Brings a value into the form that its schema takes. What it cannot, it leaves for the schema to refuse. */
export class Values {
  private readonly spellings = new Map<Fields, Spelling>();

  constructor(private readonly fieldNames: FieldNames) {}

  spellingOf(fields: Fields): Spelling {
    if (!this.spellings.has(fields)) this.spellings.set(fields, new Spelling(fields, this.fieldNames));
    return this.spellings.get(fields)!;
  }

  read(form: Form, value: unknown, path: Path, context: Context): unknown {
    switch (form.is) {
      case 'id':
        return Number.isSafeInteger(value) ? String(value) : value;
      case 'word':
        return typeof value === 'string' ? value.toLowerCase() : value;
      case 'number':
        return readNumber(value, path);
      case 'date':
        return readDate(value, path, context);
      case 'quantities':
        return readQuantities(jsonInText(value, path), path);
      case 'list': {
        const list = jsonInText(value, path);
        return Array.isArray(list) ? list.map((item, at) => this.read(form.items, item, [...path, at], context)) : list;
      }
      case 'object':
        return this.readObject(form.fields, jsonInText(value, path), path, context);
      case 'other':
        return value;
    }
  }

  private readObject(fields: Fields, object: unknown, path: Path, context: Context): unknown {
    if (!isPlainObject(object)) return object;
    return Object.fromEntries(
      [...this.spellingOf(fields).find(object, path)].map(([field, { name, value }]) => [
        field,
        this.read(fields.get(field)!, value, [...path, name], context),
      ]),
    );
  }
}

function readNumber(value: unknown, path: Path): unknown {
  if (typeof value === 'string' && JSON_NUMBER.test(value)) return Number(value);
  // Text of four letters, such as "many", would pass for base64 too.
  if (
    Buffer.isBuffer(value) ||
    (typeof value === 'string' && isBase64(value) && !/^[A-Za-z][a-z]+$|^[\d+]/.test(value))
  ) {
    throw InputError.at(
      fieldPath(path),
      `must be a number, not ${Buffer.isBuffer(value) ? 'bytes' : describe(value)}. A packed decimal needs the scale ` +
        'in its schema: set schemas.enable=true on the converter, or decimal.handling.mode=string in Debezium',
    );
  }
  return decimalWithScale(value);
}

function readQuantities(value: unknown, path: Path): unknown {
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([id, amount]) => [id, readNumber(amount, [...path, id])]));
}

function readDate(value: unknown, path: Path, context: Context): unknown {
  // Jackson's LocalDate, and its LocalDateTime, whose time is the line's own and so cannot move the date.
  if (Array.isArray(value) && [3, 5, 6, 7].includes(value.length) && value.every(Number.isInteger))
    return value
      .slice(0, 3)
      .map((part) => String(part).padStart(2, '0'))
      .join('-');
  if (typeof value !== 'number') return value;
  const today = Math.floor(context.now().getTime() / DAY_MS);
  if (Number.isInteger(value) && Math.abs(value - today) <= TEN_YEARS_IN_DAYS) return dateOfDays(value);
  throw InputError.at(
    fieldPath(path),
    `${value} is not a day within ten years of today, counted from 1970. Write it YYYY-MM-DD, or send its schema with it`,
  );
}
