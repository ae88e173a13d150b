import { z } from 'zod';
import { postedUpdatesSchema } from '../demand/demand.schema';
import { calendarDate, listOf, runTime } from '../../input/fields';
import { LIMITS } from '../../input/limits';
import { planDiffSchema } from '../plans/plan-diff.schema';
import { planSchema } from '../../solver/plan.schema';

const pinList = listOf(z.strictObject({ date: calendarDate, runTime: runTime.nullable() }), LIMITS.days, 'pins');

const pinsByDate = z
  .record(calendarDate, runTime.nullable())
  .transform((pins) => Object.entries(pins).map(([date, runTime]) => ({ date, runTime })));

export const whatIfSchema = z
  .strictObject({
    settings: z.record(z.string(), z.unknown()).optional().describe("Fields of LineSettings that replace the line's."),
    demand: postedUpdatesSchema.optional(),
    pins: z
      .union([pinsByDate, pinList], 'must be a list of { date, runTime }, or run times by date')
      .optional()
      .describe('A run time of null lifts the pin.'),
  })
  .meta({ id: 'WhatIf' });

export const whatIfResultSchema = z.object({
  plan: planSchema,
  diff: planDiffSchema.describe('Against the latest version.'),
  baseVersion: z.int().nullable(),
});

export type WhatIf = z.output<typeof whatIfSchema>;
export type WhatIfInput = z.input<typeof whatIfSchema>;
export type WhatIfResult = z.infer<typeof whatIfResultSchema>;
