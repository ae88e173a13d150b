import { z } from 'zod';
import { isPlainObject, productId, quoted } from '../input/fields';
import { InputError, type FieldError } from '../input/input-error';
import { fieldPath, parseInput } from '../input/parse';
import { fieldsOf, type Fields } from './forms';
import type { Context, Kind, Path } from './kind';
import type { Side } from './row-change';
import type { FieldNames, Spelling, Written } from './spelling';
import { Values } from './values';

/** The two fields that a row for one product has beyond the schema's. */
export const ROW_FIELDS: Fields = new Map([
  ['productId', { is: 'id' }],
  ['quantity', { is: 'number' }],
]);

const NAMES_LISTED = 12;

/** One object of a message, with its fields found but not yet read. */
export interface Row {
  fields: Map<string, Written>;
  /** The names that mean nothing here. */
  others: string[];
  path: Path;
}

/** Reads an object in any spelling, a whole day's or one product's, into what the schema takes. */
export class Rows {
  readonly spelling: Spelling;
  /** The field that a row's `quantity` goes to. Reports have none: it could be stock, or output. */
  readonly mainField?: string;
  /** The fields that hold quantities by product. */
  readonly byProduct: string[];
  private readonly forms: Fields;
  private readonly values: Values;

  constructor({ schema }: Kind, fieldNames: FieldNames) {
    this.forms = new Map([...fieldsOf(schema), ...ROW_FIELDS]);
    this.values = new Values(fieldNames);
    this.spelling = this.values.spellingOf(this.forms);
    this.byProduct = [...this.forms].filter(([, form]) => form.is === 'quantities').map(([field]) => field);
    this.mainField = this.byProduct.find((field) => !z.safeParse(schema.shape[field] as z.ZodType, undefined).success);
  }

  find({ value, path }: Side, context: Context): Row {
    if (!isPlainObject(value)) parseInput(z.object({}), value, path);
    const object = value as Record<string, unknown>;
    const fields = this.spelling.find(object, path);
    if (fields.get('lineId')?.value == null) {
      fields.delete('lineId');
      const line = context.addressed === undefined ? this.lineOfKey(context.key()) : undefined;
      if (line !== undefined) fields.set('lineId', { name: 'lineId', value: line, own: false });
    }
    return { fields, others: Object.keys(object).filter((name) => !this.spelling.meaningOf(name)), path };
  }

  /** The key itself, or the line among its fields, as Kafka Connect writes a table's primary key. */
  lineOfKey(key: unknown): unknown {
    return (isPlainObject(key) ? this.spelling.find(key, ['key']).get('lineId')?.value : key) ?? undefined;
  }

  /** A `productId` beside quantities by product is just another field. */
  isOneProduct({ fields }: Row): boolean {
    const wholeDay = this.byProduct.some((field) => isByProduct(fields.get(field)?.value));
    return !wholeDay && fields.has('productId');
  }

  value(row: Row, field: string, context: Context): unknown {
    const written = row.fields.get(field);
    return written && this.values.read(this.forms.get(field)!, written.value, [...row.path, written.name], context);
  }

  productOf(row: Row, context: Context): string {
    return parseInput(productId, this.value(row, 'productId', context), this.pathOf(row, 'productId'));
  }

  productsIn(row: Row, field: string, context: Context): string[] {
    const quantities = this.value(row, field, context);
    return isPlainObject(quantities) ? Object.keys(quantities) : [];
  }

  /** The row as the schema takes it, not yet checked. */
  draft(row: Row, context: Context): Record<string, unknown> {
    const oneProduct = this.isOneProduct(row);
    const asTheyAre = [...row.fields.keys()].filter(
      (field) => !ROW_FIELDS.has(field) && !(oneProduct && this.byProduct.includes(field)),
    );
    const draft = Object.fromEntries(asTheyAre.map((field) => [field, this.value(row, field, context)]));
    if (oneProduct) return { ...draft, ...this.quantitiesOfOne(row, context), mode: 'merge' };
    if (row.fields.has('quantity') && !this.byProduct.some((field) => row.fields.has(field)))
      throw this.missing(row, 'productId');
    return draft;
  }

  /** Says where in the message, and under which name, a schema's complaint about the draft belongs. */
  locate(row: Row, { field: fault, message }: FieldError): FieldError {
    const [field = '', rest] = /^(\w*)(.*)$/s.exec(fault)!.slice(1);
    const ofOne = this.isOneProduct(row) && this.byProduct.includes(field);
    const source = ofOne && field === this.mainField && row.fields.has('quantity') ? 'quantity' : field;
    const missing = !row.fields.has(source) && message === 'is required';
    return {
      field: fieldPath(field ? this.pathOf(row, source) : row.path) + (ofOne ? '' : rest),
      message: missing ? message + namingAdvice(row) : message,
    };
  }

  missing(row: Row, field: string): InputError {
    return InputError.at(fieldPath([...row.path, field]), `is required${namingAdvice(row)}`);
  }

  private quantitiesOfOne(row: Row, context: Context): Record<string, unknown> {
    const id = this.productOf(row, context);
    const sources = this.byProduct.flatMap((field): [string, Written][] => {
      const written = (field === this.mainField ? row.fields.get('quantity') : undefined) ?? row.fields.get(field);
      return written && (written.value !== null || field === this.mainField) ? [[field, written]] : [];
    });
    if (this.mainField && !sources.some(([field]) => field === this.mainField)) throw this.missing(row, 'quantity');
    if (sources.length === 0 && row.fields.get('quantity')?.value != null) {
      const choices = `${this.byProduct.join(', ').replace(/, (?=\w+$)/, ' or ')}, or say which in FIELD_NAMES, such as ${this.byProduct[0]}=quantity`;
      throw InputError.at(
        fieldPath(this.pathOf(row, 'quantity')),
        `a report has no such field. If this is demand, send it as demand. Otherwise name it ${choices}`,
      );
    }
    return Object.fromEntries(
      sources.map(([field, { name, value }]) => [
        field,
        { [id]: this.values.read({ is: 'number' }, value, [...row.path, name], context) },
      ]),
    );
  }

  private pathOf({ path, fields }: Row, field: string): Path {
    return [...path, fields.get(field)?.name ?? field];
  }
}

export function namingAdvice({ others }: Row, wanted: string = 'it'): string {
  if (others.length === 0) return '';
  const names = others.slice(0, NAMES_LISTED).map(quoted).join(', ') + (others.length > NAMES_LISTED ? ', …' : '');
  return `. If ${wanted} is among ${names}, say which in the setting FIELD_NAMES`;
}

function isByProduct(value: unknown): boolean {
  if (typeof value === 'string') return value.trimStart().startsWith('{');
  return isPlainObject(value) && !('scale' in value && typeof value.value !== 'number');
}
