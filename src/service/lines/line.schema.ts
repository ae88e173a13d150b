import { z } from 'zod';
import { calendarDate, instant } from '../../input/fields';
import { flagText, pageLimit } from '../../input/paging';
import { planSummarySchema } from '../../model/plan.schema';
import { lineId, lineSettingsSchema } from '../../ledger/line/settings.schema';
import { guardShape } from './guard.schema';

export const lineParams = z.object({ id: lineId });
export const lineDateParams = lineParams.extend({ date: calendarDate });

export const dateRangeQuery = z.object({
  from: calendarDate.optional(),
  to: calendarDate.optional(),
  limit: pageLimit(400),
  cursor: calendarDate.optional(),
});

export const linesQuery = z.object({
  limit: pageLimit(),
  cursor: lineId.optional(),
  brief: flagText.describe('Leaves out products, batches, machines and calendar.'),
  archived: flagText.describe('Lists the archived lines, in place of the others.'),
});

export const removalQuery = z.strictObject({
  purge: flagText.describe('Removes an archived line and all its data, for good.'),
  ...guardShape,
});

export const lineSchema = z.object({ id: lineId, ...lineSettingsSchema.shape }).meta({ id: 'Line' });

export const dayHoursSchema = z.object({ date: calendarDate, runTime: z.int(), maxRunTime: z.int() });

export const lineStatusSchema = z
  .object({
    today: calendarDate.describe("In the line's time zone."),
    firstDay: calendarDate.describe('The opening stock is that of its morning.'),
    firstOpenDay: calendarDate,
    changeCount: z.int().describe('Rises with each change of the inputs. Writes take it as ifChangeCount.'),
    archived: z.boolean(),
    productCount: z.int(),
    state: z
      .enum(['no-demand', 'planning', 'planned', 'failed'])
      .describe('no-demand: no open day within the horizon has a demand update, so there is nothing to plan.'),
    failure: z.object({ message: z.string(), attempts: z.int(), retryAt: instant }).nullable(),
    latest: z
      .object({ version: z.int(), createdAt: instant, plan: planSummarySchema, days: z.array(dayHoursSchema) })
      .nullable(),
  })
  .meta({ id: 'LineStatus' });

export const listedLineSchema = lineSchema.partial({ products: true }).extend({ status: lineStatusSchema });

export type DateRangeQuery = z.infer<typeof dateRangeQuery>;
export type LinesQuery = z.infer<typeof linesQuery>;
export type Line = z.infer<typeof lineSchema>;
export type DayHours = z.infer<typeof dayHoursSchema>;
export type LineStatus = z.infer<typeof lineStatusSchema>;
export type ListedLine = z.infer<typeof listedLineSchema>;
