import { z } from 'zod';
import { calendarDate } from '../../input/fields';
import { wholeNumberText } from '../../input/paging';

export const INPUT_CHANGES_LISTED = 5000;

export const diffQuery = z.object({
  from: wholeNumberText(1, 2 ** 31 - 1)
    .optional()
    .describe('Default: the version before.'),
});

const change = z.object({ from: z.number().nullable(), to: z.number().nullable() });
const inputValue = z.union([z.number(), z.string(), z.boolean()]).nullable();

export const inputChangeSchema = z.object({
  field: z
    .enum([
      'objective',
      'outletScope',
      'outletLimit',
      'stockLimit',
      'product',
      'rate',
      'openingStock',
      'day',
      'maxRunTime',
      'outletsOpen',
      'fixedRunTime',
      'demand',
    ])
    .describe('product and day go between false and true as one enters or leaves the plan.'),
  date: calendarDate.optional(),
  productId: z.string().optional(),
  from: inputValue,
  to: inputValue,
});

export const planDiffSchema = z
  .object({
    inputs: z.array(inputChangeSchema).describe(`The first ${INPUT_CHANGES_LISTED} changes.`),
    inputCount: z.int(),
    totals: z.object({ runTime: change, delivered: change, unmet: change, toOutlets: change }),
    days: z
      .array(
        z.object({
          date: calendarDate,
          runTime: change,
          delivered: change,
          unmet: change,
          toOutlets: change,
          stock: change,
        }),
      )
      .describe('The days that differ. Null stands for a day that one of the plans does not cover.'),
  })
  .meta({ id: 'PlanDiff' });

export type InputChange = z.infer<typeof inputChangeSchema>;
export type PlanDiff = z.infer<typeof planDiffSchema>;
