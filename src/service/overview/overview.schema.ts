import { z } from 'zod';
import { calendarDate, instant } from '../../input/fields';
import { flagText, pageLimit, wholeNumberText } from '../../input/paging';
import { lineId } from '../../ledger/line/settings.schema';
import { lineStatusSchema } from '../lines/line.schema';

/** The gravest first. */
export const concernSchema = z
  .enum(['failed', 'short', 'demand-ends', 'not-closed', 'warnings'])
  .describe(
    'failed: the last changes could not be planned. short: the plan leaves demand unmet. ' +
      'demand-ends: none is stored from the third open day on. not-closed: more than 3 days are past without a report.',
  );

export const overviewQuery = z.strictObject({
  search: z.string().max(200).optional().describe('Words that are all in the id or the name, in any letter case.'),
  only: z
    .enum(['attention', ...concernSchema.options])
    .optional()
    .describe('Lines with this concern. attention: with any.'),
  archived: flagText.describe('The archived lines, in place of the others.'),
  sort: z
    .enum(['worst', 'name', 'firstShortage', 'met', 'unmet', 'use', 'demandUntil', 'lastClosedDay', 'plannedAt'])
    .default('worst')
    .describe('worst: by the gravest concern, then by the share of demand met. Lines with no value come last.'),
  descending: flagText,
  format: z.enum(['json', 'csv']).default('json').describe('csv has every line that matches, in one page.'),
  limit: pageLimit(),
  cursor: wholeNumberText(0, 2 ** 31 - 1).optional(),
});

export const lineOverviewSchema = z
  .object({
    id: lineId,
    name: z.string().optional(),
    timeUnit: z.string().optional(),
    timeZone: z.string(),
    state: lineStatusSchema.shape.state,
    concerns: z.array(concernSchema).describe('The gravest first.'),
    remark: z.string().optional().describe('The failure, or else the first warning.'),
    firstOpenDay: calendarDate,
    lastClosedDay: calendarDate.nullable(),
    demandUntil: calendarDate.nullable().describe('The last date with a demand update.'),
    plan: z
      .object({
        version: z.int(),
        createdAt: instant,
        proven: z.boolean(),
        delivered: z.number(),
        unmet: z.number(),
        firstShortage: calendarDate.nullable(),
        runTime: z.int(),
        availableTime: z.int().describe('Of all its machines and days.'),
      })
      .nullable()
      .describe('Null while there is nothing to plan.'),
  })
  .meta({ id: 'LineOverview' });

export const overviewSchema = z.object({
  totals: z
    .object({
      lines: z.int(),
      needAttention: z.int(),
      short: z.int().describe('Lines with unmet demand.'),
      delivered: z.number(),
      unmet: z.number(),
      firstShortage: calendarDate.nullable(),
    })
    .describe('Of every line that matches, not only of this page.'),
  archivedCount: z.int(),
  items: z.array(lineOverviewSchema),
  nextCursor: z.string().nullable().describe('Pass as `cursor` for the next page.'),
});

export type Concern = z.infer<typeof concernSchema>;
export type OverviewQuery = z.infer<typeof overviewQuery>;
export type LineOverview = z.infer<typeof lineOverviewSchema>;
export type Overview = z.infer<typeof overviewSchema>;
