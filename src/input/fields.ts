import { z } from 'zod';
import { isCalendarDate } from './dates';
import { grouped, LIMITS } from './limits';
import type { Quantities } from './quantities';
import { describe, isPlainObject } from './values';

export { describe, isPlainObject, quoted } from './values';

const PAST_QUANTITY_LIMIT = `is above the limit of ${grouped(LIMITS.quantity)} for a quantity`;
const FAULTS_LISTED = 20;

export const quantity = z.number().min(0, 'must not be negative').max(LIMITS.quantity, PAST_QUANTITY_LIMIT);

export const runTime = z
  .int()
  .min(0, 'must not be negative')
  .max(LIMITS.runTime, `is above the limit of ${grouped(LIMITS.runTime)} for a run time`);

export const productId = z
  .string()
  .min(1, 'must not be empty')
  .max(LIMITS.idLength, `is longer than the limit of ${LIMITS.idLength} characters`);

export const calendarDate = z
  .string()
  .refine(isCalendarDate, { message: 'must be a real date, written YYYY-MM-DD', abort: true })
  .meta({ format: 'date' });

// Not z.record, which drops a key named __proto__ and copies objects that may hold 20,000 keys.
export const quantities = z
  .custom<Quantities>()
  .superRefine((value: unknown, context) => {
    let faults = 0;
    const refuse = (message: string, ...path: string[]): void => {
      faults++;
      context.addIssue({ code: 'custom', message, path, continue: false });
    };
    if (!isPlainObject(value)) {
      return refuse(value === undefined ? 'is required' : 'must be an object of quantities by product id');
    }
    const ids = Object.keys(value);
    if (ids.length > LIMITS.products) return refuse(`has more than the limit of ${grouped(LIMITS.products)} products`);
    for (const id of ids) {
      const amount = value[id];
      if (id === '' || id.length > LIMITS.idLength) refuse(`a product id must have 1 to ${LIMITS.idLength} characters`);
      else if (typeof amount !== 'number' || Number.isNaN(amount))
        refuse(`must be a number, not ${describe(amount)}`, id);
      else if (amount < 0) refuse('must not be negative', id);
      else if (amount > LIMITS.quantity) refuse(PAST_QUANTITY_LIMIT, id);
      if (faults >= FAULTS_LISTED) return;
    }
  })
  .meta({ type: 'object', additionalProperties: { type: 'number', minimum: 0, maximum: LIMITS.quantity } });

/** A list whose length is checked before its items, so that a huge one is refused at once. */
export function listOf<Item extends z.ZodType>(
  item: Item,
  most: number,
  noun: string,
): z.ZodType<z.output<Item>[], z.input<Item>[]> {
  const message = `has more than the limit of ${grouped(most)} ${noun}`;
  return z.preprocess((value: z.input<Item>[], context) => {
    if (Array.isArray(value) && value.length > most) context.addIssue({ code: 'custom', message });
    return value;
  }, z.array(item).max(most));
}

export const instant = z.iso.datetime({ offset: true, error: 'must be an instant such as 2027-01-04T06:00:00Z' });

const TIMESTAMP =
  /^(\d{4}-\d{2}-\d{2})[T ]([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?(Z|[+-]([01]\d|2[0-3])(:?[0-5]\d)?)?$/;

export const dateOrTimestamp = z
  .string()
  .refine(
    (text) => isCalendarDate(TIMESTAMP.exec(text)?.[1] ?? text),
    'must be a real date, written YYYY-MM-DD, or a timestamp',
  )
  .describe("A calendar date of the line. A timestamp with an offset is taken on the line's date at that instant.");
