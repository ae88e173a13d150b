import { z } from 'zod';
import { calendarDate, instant } from '../../input/fields';
import { pageLimit, wholeNumberText } from '../../input/paging';
import { causeSchema } from '../lines/cause.schema';
import { lineId } from '../../ledger/line/settings.schema';
import { lineParams } from '../lines/line.schema';
import { planSchema, planSummarySchema } from '../../model/plan.schema';

export const CAUSES_IN_A_LIST = 100;
export const versionText = wholeNumberText(1, 2 ** 31 - 1);

export const versionParams = lineParams.extend({
  version: z.union([z.literal('latest'), versionText], 'must be a version number or latest'),
});

export const historyQuery = z.object({
  date: calendarDate.optional().describe('Only versions that cover this date.'),
  asOf: z
    // An offset's plus sign that was not escaped in the address arrives as a space.
    .preprocess((text: string) => (typeof text === 'string' ? text.replace(/ (?=\d\d:\d\d$)/, '+') : text), instant)
    .optional()
    .describe('Only versions that existed at this instant.'),
  limit: pageLimit(50),
  cursor: versionText.optional(),
});

export const downloadQuery = z.object({ format: z.enum(['json', 'csv', 'xlsx']).default('json') });

export const planVersionSchema = z
  .object({
    lineId,
    version: z.int(),
    createdAt: instant,
    firstDate: calendarDate,
    lastDate: calendarDate,
    pinnedDates: z.array(calendarDate),
    frozenDates: z.array(calendarDate).describe('Days that kept their last run time because of frozenDays.'),
    solveSeconds: z.number(),
    causeCount: z.int(),
    causes: z.array(causeSchema).describe('The events and edits that this version is the first to include.'),
    plan: planSchema,
  })
  .meta({ id: 'PlanVersion' });

export const listedVersionSchema = planVersionSchema
  .extend({ plan: planSummarySchema, causes: z.array(causeSchema).describe(`The first ${CAUSES_IN_A_LIST}.`) })
  .meta({ id: 'ListedVersion' });

export type VersionName = z.infer<typeof versionParams>['version'];
export type HistoryQuery = z.infer<typeof historyQuery>;
export type PlanVersion = z.infer<typeof planVersionSchema>;
export type ListedVersion = z.infer<typeof listedVersionSchema>;
