import { z } from 'zod';
import { isPlainObject, quoted } from '../input/fields';
import { InputError } from '../input/input-error';
import { fieldPath, parseInput } from '../input/parse';
import type { Content, Context, DayOfLine, Kind, Path } from './kind';
import { FULL_ROWS, isDeleted, rowChangeOf } from './row-change';
import { namingAdvice, ROW_FIELDS, Rows, type Row } from './rows';
import type { FieldNames } from './spelling';

/** Reads the data of a message, in any of the forms that producers send, into records of one kind. */
export class ContentReader<Data extends DayOfLine> {
  private readonly rows: Rows;
  private readonly fields: Set<string>;
  private readonly withoutLine: z.ZodType;
  private readonly day: z.ZodObject;

  constructor(
    private readonly kind: Kind<Data>,
    fieldNames: FieldNames,
  ) {
    const { shape } = kind.schema as z.ZodObject;
    this.rows = new Rows(kind, fieldNames);
    this.fields = new Set(Object.keys(shape));
    this.withoutLine = (kind.schema as z.ZodObject).safeExtend({ lineId: (shape.lineId as z.ZodType).optional() });
    this.day = dayOf(kind.schema);
  }

  /** Throws an InputError that says what to change. */
  read(data: unknown, path: Path, context: Context): Content<Data> {
    const change = rowChangeOf(data, path, context);
    const before = change.before && this.rows.find(change.before, context);
    const after = change.after && this.rows.find(change.after, context);
    const content: Content<Data> = { records: [], withdrawn: [], notes: [] };
    const record = after && this.check(this.schemaIn(context), after, this.rows.draft(after, context));
    if (before && !(after && this.inOnePlace(before, after, context))) this.withdraw(before, context, content);
    if (record) content.records.push(record as Data);
    if (after && change.after!.value === data && this.rows.isOneProduct(after))
      content.row = `${quoted(this.rows.productOf(after, context))} on ${(record as Data).date}`;
    if (after && after.others.length > 0 && saysNothing(Object.fromEntries(after.fields)))
      content.notes.push(`only the line and date were read${namingAdvice(after, 'more')}`);
    if (after && change.blind && !this.keyHoldsPlace(after, context))
      content.notes.push(`an update does not tell whether the row's date or product changed. ${FULL_ROWS}`);
    return content;
  }

  /**
   * The quick way, for JSON that is valid as it stands. Its other fields are then ignored, as they always were, even
   * those that spell a field another way. Only `__deleted` and the plant's own names call for `read`.
   */
  readAsItStands(data: unknown, context: Context): Content<Data> | undefined {
    if (!isPlainObject(data) || typeof data.date !== 'string') return undefined;
    if (data.lineId === undefined && context.addressed === undefined) return undefined;
    if (this.rows.mainField && data[this.rows.mainField] === undefined) return undefined;
    const { success, data: record } = this.schemaIn(context).safeParse(data);
    if (!success) return undefined;

    const notes: string[] = [];
    for (const name in data) {
      if (this.fields.has(name)) continue;
      if (name === '__deleted' && isDeleted(data, [])) return undefined;
      const { field, own } = this.rows.spelling.meaningOf(name) ?? {};
      if (field === undefined || data[name] === null || (this.fields.has(field) && field in data)) continue;
      if (ROW_FIELDS.has(field) && this.rows.mainField) continue;
      // Demand on the wrong topic must not pass for an empty report, which closes its day.
      if (field === 'quantity' || field === 'demand' ? saysNothing(record as object) : own && field !== 'productId')
        return undefined;
      const advice = ROW_FIELDS.has(field) ? 'Send quantities by product id' : `Write it ${field}`;
      notes.push(`${quoted(name)} was ignored, since the message is valid without it. ${advice}`);
    }
    return { records: [record as Data], withdrawn: [], notes };
  }

  /** A tombstone stands for a delete where its key names one product's demand. */
  readTombstone(context: Context): Content<Data> | undefined {
    const value = context.key();
    if (!isPlainObject(value) || !this.rows.mainField) return undefined;
    const row = this.rows.find({ value, path: ['key'] }, context);
    if (!['lineId', 'date', 'productId'].every((field) => row.fields.has(field))) return undefined;
    const content: Content<Data> = { records: [], withdrawn: [], notes: [] };
    this.withdraw(row, context, content);
    return content;
  }

  /** The line that a refused message seems to be for. */
  guessLine(data: unknown, context: Context): string | undefined {
    const guesses = [
      (): unknown => {
        const { before, after } = rowChangeOf(data, [], context);
        return this.rows.value(this.rows.find((after ?? before)!, context), 'lineId', context);
      },
      (): unknown => this.rows.lineOfKey(context.key()),
    ];
    for (const guess of guesses) {
      try {
        return parseInput(this.day.shape.lineId as z.ZodString, guess());
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    return undefined;
  }

  private withdraw(row: Row, context: Context, content: Content<Data>): void {
    const { rows } = this;
    const { mainField } = rows;
    const oneProduct = rows.isOneProduct(row);
    // Without this, a product's row under names that are not known would clear its whole day.
    if (mainField && !oneProduct && !row.fields.has(mainField)) throw partial(rows.missing(row, 'productId'));
    if (!mainField && oneProduct) {
      const advice = "Send the day's whole report again, or withdraw it";
      throw InputError.at(fieldPath(row.path), `one product cannot be taken out of a report. ${advice}`);
    }
    try {
      const lineId = rows.value(row, 'lineId', context) ?? context.addressed;
      const day = this.check(this.day, row, { lineId, date: rows.value(row, 'date', context) }) as DayOfLine;
      if (!mainField) return void content.withdrawn.push(day);
      const merged = oneProduct || rows.value(row, 'mode', context) === 'merge';
      const nothing = rows.byProduct
        .filter((field) => field === mainField || row.fields.get(field)?.value != null)
        .map((field) => {
          const named = oneProduct
            ? [rows.productOf(row, context)]
            : merged
              ? rows.productsIn(row, field, context)
              : [];
          return [field, Object.fromEntries(named.map((id) => [id, 0]))] as const;
        });
      const draft = { ...day, ...Object.fromEntries(nothing), mode: merged ? 'merge' : 'replace' };
      const update = this.check(this.kind.schema, row, draft);
      content.records.push({ ...(update as Data), withdrawal: true });
    } catch (error) {
      throw error instanceof InputError ? partial(error) : error;
    }
  }

  /** Whether the new row overwrites all that the old one said. */
  private inOnePlace(before: Row, after: Row, context: Context): boolean {
    const placeOf = (row: Row): string => {
      const { rows } = this;
      const merged = rows.mainField && !rows.isOneProduct(row) && rows.value(row, 'mode', context) === 'merge';
      const products = merged ? rows.productsIn(row, rows.mainField, context).sort() : [];
      const product = rows.isOneProduct(row) ? rows.value(row, 'productId', context) : products;
      return JSON.stringify([rows.value(row, 'lineId', context), rows.value(row, 'date', context), product]);
    };
    try {
      return placeOf(before) === placeOf(after);
    } catch (error) {
      throw error instanceof InputError ? partial(error) : error;
    }
  }

  /** Debezium sends a change of the primary key as a delete and an insert, so such a row cannot move unseen. */
  private keyHoldsPlace(row: Row, context: Context): boolean {
    try {
      const value = context.key();
      const named = this.rows.spelling.find(isPlainObject(value) ? value : {}, []);
      return named.has('date') && (named.has('productId') || !this.rows.isOneProduct(row));
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  private schemaIn({ addressed }: Context): z.ZodType {
    return addressed === undefined ? this.kind.schema : this.withoutLine;
  }

  private check(schema: z.ZodType, row: Row, draft: unknown): unknown {
    try {
      return parseInput(schema, draft);
    } catch (error) {
      if (error instanceof InputError) throw new InputError(error.errors.map((fault) => this.rows.locate(row, fault)));
      throw error;
    }
  }
}

function saysNothing(record: object): boolean {
  return Object.keys(record).every((field) => ['lineId', 'date', 'mode', 'revision'].includes(field));
}

function dayOf({ shape }: z.ZodObject): z.ZodObject {
  return z.object({ lineId: shape.lineId as z.ZodType, date: shape.date as z.ZodType });
}

/** By default PostgreSQL logs only the key of an old row, and Debezium fills the rest with blanks. */
function partial({ errors }: InputError): InputError {
  return new InputError([
    ...errors.slice(0, 2),
    { field: '', message: `so the old row cannot be withdrawn. ${FULL_ROWS}` },
  ]);
}
