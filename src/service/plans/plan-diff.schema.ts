import { z } from 'zod';
import { calendarDate } from '../../input/fields';
import { wholeNumberText } from '../../input/paging';
import { plannedRunSchema } from '../../model/plan.schema';
import { batchSchema, shopDaySchema, shopProblemSchema, shopProductSchema } from '../../model/shop.schema';

export const INPUT_CHANGES_LISTED = 5000;

export const diffQuery = z.object({
  from: wholeNumberText(1, 2 ** 31 - 1)
    .optional()
    .describe('Default: the version before.'),
});

const change = z.object({ from: z.number().nullable(), to: z.number().nullable() });
const shopValueSchema = z
  .union([z.array(z.unknown()), z.record(z.string(), z.unknown())])
  .meta({ id: 'ShopValue', description: "Only for a shop's costs, backlog, machineTime and fixedRuns." });
const runs = z.array(plannedRunSchema).nullable();
const inputValue = z.union([z.number(), z.string(), z.boolean(), z.null(), shopValueSchema]);

// Every field of a problem can change, but for those that only name a thing or carry the last plan over.
const inputField = z.enum([
  ...shopProblemSchema.keyof().exclude(['products', 'batches', 'days']).options,
  ...shopProductSchema.keyof().exclude(['id', 'outletLimit', 'stockLimit']).options,
  ...batchSchema.keyof().exclude(['id', 'minRunTime']).options,
  ...shopDaySchema.keyof().exclude(['date', 'preferredRunTime', 'preferredRuns']).options,
  ...(['product', 'batch', 'day'] as const),
]);

export const inputChangeSchema = z.object({
  field: inputField.describe('product, batch and day go between false and true as one enters or leaves the plan.'),
  date: calendarDate.optional(),
  productId: z.string().optional(),
  batchId: z.string().optional(),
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
          backlog: change.optional(),
          runs: z.object({ from: runs, to: runs }).optional(),
        }),
      )
      .describe('The days that differ. Null stands for a day that one of the plans does not cover.'),
  })
  .meta({ id: 'PlanDiff' });

export type InputChange = z.infer<typeof inputChangeSchema>;
export type PlanDiff = z.infer<typeof planDiffSchema>;
