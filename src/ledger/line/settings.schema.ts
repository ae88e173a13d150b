import { IANAZone } from 'luxon';
import { z } from 'zod';
import { WEEKDAYS } from '../../input/dates';
import { calendarDate, listOf, runTime } from '../../input/fields';
import { grouped, LIMITS } from '../../input/limits';
import { objectiveSchema, outletScopeSchema, productsSchema, sharedLimitsShape } from '../../solver/problem.schema';

const CALENDAR_ENTRIES = 10_000;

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

const calendarEntry = z.strictObject({
  date: calendarDate,
  maxRunTime: runTime.optional(),
  outletsOpen: z.boolean().optional(),
});

const calendar = listOf(calendarEntry, CALENDAR_ENTRIES, 'entries').superRefine((entries, context) => {
  const seen = new Set<string>();
  entries.forEach(({ date }, index) => {
    if (seen.has(date))
      context.addIssue({ code: 'custom', path: [index, 'date'], message: 'is the date of an earlier entry too' });
    seen.add(date);
  });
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
    maxRunTime: z.union([runTime, weekdayHours], 'must be a whole number, or one for each of mon to sun'),
    outletsClosedOn: listOf(z.enum(WEEKDAYS), WEEKDAYS.length, 'weekdays').optional(),
    calendar: calendar.optional(),
    frozenDays: z.int().min(0).max(LIMITS.days, `is above the limit of ${LIMITS.days} days`).default(0),
    ...sharedLimitsShape,
    outletScope: outletScopeSchema.optional(),
    objective: objectiveSchema.optional(),
    products: productsSchema,
  })
  .refine(({ products, horizonDays }) => products.length * horizonDays <= LIMITS.productDays, {
    path: ['horizonDays'],
    message: `times the number of products is above the limit of ${grouped(LIMITS.productDays)} products × days`,
  })
  .meta({ id: 'LineSettings' });

export type LineSettings = z.output<typeof lineSettingsSchema>;
export type LineSettingsInput = z.input<typeof lineSettingsSchema>;
