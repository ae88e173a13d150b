import { IANAZone } from 'luxon';
import { z } from 'zod';
import { WEEKDAYS } from '../../input/dates';
import { calendarDate, listOf, productId, quoted, runTime } from '../../input/fields';
import { grouped, LIMITS } from '../../input/limits';
import {
  listWithIds,
  objectiveSchema,
  outletScopeSchema,
  productSchema,
  sharedLimitsShape,
} from '../../model/problem.schema';
import { checkShop, shopProductSchema, shopShape } from '../../model/shop.schema';

const CALENDAR_ENTRIES = 10_000;
const ALIASES_OF_A_PRODUCT = 20;

export const lineId = z.string().regex(/^[A-Za-z0-9._-]{1,64}$/, 'must be 1 to 64 of the characters A-Z a-z 0-9 . _ -');

const weekdayHours = z.strictObject({
  mon: runTime,
  tue: runTime,
  wed: runTime,
  thu: runTime,
  fri: runTime,
  sat: runTime,
  sun: runTime,
});

const weekHours = z.union([runTime, weekdayHours], 'must be a whole number, or one for each of mon to sun');

function calendarOf<Entry extends z.ZodType<{ date: string }>>(
  entry: Entry,
): z.ZodType<z.output<Entry>[], z.input<Entry>[]> {
  return listOf(entry, CALENDAR_ENTRIES, 'entries').superRefine((entries, context) => {
    const seen = new Set<string>();
    entries.forEach(({ date }, index) => {
      if (seen.has(date))
        context.addIssue({ code: 'custom', path: [index, 'date'], message: 'is the date of an earlier entry too' });
      seen.add(date);
    });
  });
}

const calendar = calendarOf(
  z.strictObject({ date: calendarDate, maxRunTime: runTime.optional(), outletsOpen: z.boolean().optional() }),
);

const machine = z.strictObject({
  id: productId.describe('As its batches name it.'),
  maxRunTime: weekHours.optional().describe("Its own week, in place of the line's."),
  calendar: calendarOf(z.strictObject({ date: calendarDate, maxRunTime: runTime })).optional(),
});

const lineProductSchema = z
  .strictObject({
    ...shopProductSchema.shape,
    aliases: listOf(productId, ALIASES_OF_A_PRODUCT, 'aliases')
      .optional()
      .describe('Other ids of the product. Demand, counts and stock under them are its own.'),
  })
  .meta({ id: 'LineProduct' });

// The second form is a case of the first. The API documents show it to clients that use none of the rest.
const anyProduct: z.ZodType<LineProduct, LineProduct> = z.union([lineProductSchema, productSchema]);

const products = listWithIds(anyProduct, LIMITS.products, ['product', 'products']).superRefine((list, context) => {
  const owners = new Map(list.map(({ id }) => [id, id]));
  list.forEach(({ id, aliases }, index) =>
    aliases?.forEach((alias, at) => {
      const owner = owners.get(alias);
      if (owner === undefined) owners.set(alias, id);
      else
        context.addIssue({ code: 'custom', path: [index, 'aliases', at], message: `already means ${quoted(owner)}` });
    }),
  );
});

export const lineSettingsSchema = z
  .strictObject({
    name: z.string().max(200, 'is longer than the limit of 200 characters').optional(),
    timeUnit: z.string().max(32, 'is longer than the limit of 32 characters').optional().describe('Only a label.'),
    timeZone: z
      .string()
      .refine((zone) => IANAZone.isValidZone(zone), 'must be an IANA time zone such as America/Recife')
      .default('UTC'),
    startDate: calendarDate
      .nullish()
      .describe('With one, the line ignores the clock and moves on when a day is closed.'),
    horizonDays: z.int().min(1).max(LIMITS.days, `is above the limit of ${LIMITS.days} days`).default(28),
    maxRunTime: weekHours,
    outletsClosedOn: listOf(z.enum(WEEKDAYS), WEEKDAYS.length, 'weekdays').optional(),
    calendar: calendar.optional(),
    frozenDays: z.int().min(0).max(LIMITS.days, `is above the limit of ${LIMITS.days} days`).default(0),
    ...sharedLimitsShape,
    outletScope: outletScopeSchema.optional(),
    objective: objectiveSchema.optional(),
    ...shopShape,
    products,
    machines: listWithIds(machine, LIMITS.machines, ['machine', 'machines']).optional(),
    timestamps: z
      .enum(['instant', 'date'])
      .optional()
      .describe(
        "instant, the default: a timestamp is taken on the line's date at that instant. date: as it is written.",
      ),
  })
  .superRefine(checkShop)
  .refine(({ batches = [], horizonDays }) => batches.length * horizonDays <= LIMITS.batchDays, {
    path: ['horizonDays'],
    message: `times the number of batches is above the limit of ${grouped(LIMITS.batchDays)} batches × days`,
  })
  .refine(({ products, horizonDays }) => products.length * horizonDays <= LIMITS.productDays, {
    path: ['horizonDays'],
    message: `times the number of products is above the limit of ${grouped(LIMITS.productDays)} products × days`,
  })
  .meta({ id: 'LineSettings' });

export type LineSettings = z.output<typeof lineSettingsSchema>;
export type LineSettingsInput = z.input<typeof lineSettingsSchema>;
export type LineProduct = z.infer<typeof lineProductSchema>;
