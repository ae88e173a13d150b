import { z } from 'zod';
import { calendarDate } from '../../input/fields';
import { flagText, pageLimit } from '../../input/paging';
import { dateRangeQuery } from '../lines/line.schema';
import { plannedRunSchema, productDaySchema } from '../../model/plan.schema';

const flows = productDaySchema.omit({ id: true });
const late = z
  .number()
  .optional()
  .describe('The part of delivered that was ordered for an earlier date. Absent where 0.');
const dayTotals = flows.extend({ runTime: z.int(), runs: z.array(plannedRunSchema).optional() });

export const pastDaysQuery = dateRangeQuery.extend({
  limit: pageLimit(31),
  brief: flagText.describe('Leaves out the products.'),
});

export const pastDaySchema = z
  .object({
    date: calendarDate,
    closed: z.boolean().describe('Whether a report came for this day.'),
    version: z.int().nullable().describe('The last version that planned this day.'),
    runTimeReported: z.boolean().describe('If not, the day is taken to have run as planned.'),
    planned: dayTotals.nullable(),
    actual: dayTotals.extend({ late }),
    products: z
      .array(
        z.object({ id: z.string(), counted: z.boolean(), planned: flows.nullable(), actual: flows.extend({ late }) }),
      )
      .optional(),
  })
  .meta({ id: 'PastDay' });

export type PastDaysQuery = z.infer<typeof pastDaysQuery>;
export type PastDay = z.infer<typeof pastDaySchema>;
