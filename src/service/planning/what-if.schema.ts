import { z } from 'zod';
import { calendarDate, listOf, runTime } from '../../input/fields';
import { LIMITS } from '../../input/limits';
import { pinBodySchema } from '../../ledger/facts/pin.schema';
import { planSchema } from '../../model/plan.schema';
import { postedUpdatesSchema } from '../demand/demand.schema';
import { duplicateFlag, notesShape } from '../lines/receipt.schema';
import { planDiffSchema } from '../plans/plan-diff.schema';

const pinChange = z.strictObject({
  date: calendarDate,
  runTime: runTime.nullish(),
  runs: pinBodySchema.shape.runs.nullable(),
});
const pinList = listOf(pinChange, LIMITS.days, 'pins');

const pinsByDate = z
  .record(calendarDate, z.union([runTime, z.null(), pinBodySchema], 'must be a run time, null or { runs }'))
  .transform((pins) =>
    Object.entries(pins).map(([date, pin]): z.infer<typeof pinChange> =>
      pin === null || typeof pin === 'number' ? { date, runTime: pin } : { date, ...pin },
    ),
  );

export const whatIfSchema = z
  .strictObject({
    settings: z
      .record(z.string(), z.unknown())
      .optional()
      .describe("Fields of LineSettings that replace the line's. Null takes one back to its default."),
    demand: postedUpdatesSchema.optional(),
    pins: z
      .union([pinsByDate, pinList], 'must be a list of { date, runTime }, or run times by date')
      .optional()
      .describe('A run time of null lifts the pin, and plans a frozen day afresh.'),
  })
  .meta({ id: 'WhatIf' });

export const whatIfResultSchema = z.object({
  plan: planSchema,
  diff: planDiffSchema.describe('Against the latest version.'),
  baseVersion: z.int().nullable(),
  changeCount: z.int().describe('To pass as ifChangeCount when the same is applied.'),
});

export const changesReceiptSchema = z.object({
  changeCount: z.int().describe("The line's, with this change."),
  changedDates: z.array(calendarDate).describe('Those whose demand changed.'),
  duplicate: duplicateFlag,
  ...notesShape,
});

export type WhatIf = z.output<typeof whatIfSchema>;
export type WhatIfInput = z.input<typeof whatIfSchema>;
export type WhatIfResult = z.infer<typeof whatIfResultSchema>;
export type ChangesReceipt = z.infer<typeof changesReceiptSchema>;
