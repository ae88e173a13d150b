import { z } from 'zod';
import { dateOrTimestamp, quantities, quantity, runTime } from '../../input/fields';
import { runsSchema } from '../../model/shop.schema';
import { lineId } from '../line/settings.schema';
import { revisionSchema } from './update.schema';

export const DAY_CLOSED = 'batchplanner.day.closed.v1';

export const dayReportSchema = z
  .object({
    lineId,
    date: dateOrTimestamp,
    runTime: runTime.nullish().describe('How long the machine really ran.'),
    stock: quantities.nullish().describe('Stock counted at the end of the day.'),
    outletRoom: z
      .object({ total: quantity.nullish(), products: quantities.nullish() })
      .nullish()
      .describe('Under horizon scope, what the outlets can still take.'),
    produced: quantities.nullish().describe('The good output, in place of rate × run time.'),
    runs: runsSchema.nullish().describe('With batches: what really ran, in order.'),
    backlog: quantities.nullish().describe('Orders that still wait at the end of the day: the newest.'),
    mode: z
      .enum(['replace', 'merge'])
      .nullish()
      .describe("replace: this is the day's whole report. merge: only the named fields and products change."),
    revision: revisionSchema,
    demand: z
      .null('has no place in a report, which would close the day. Send it as a demand update')
      .optional()
      .describe('A report that holds demand is refused.'),
  })
  .meta({ id: 'DayReport' });

export const postedReportSchema = dayReportSchema.partial({ lineId: true });

export type DayReport = z.infer<typeof dayReportSchema>;

/** What a day's reports say together. */
export type Reported = Omit<DayReport, 'lineId' | 'date' | 'mode' | 'revision' | 'demand'>;
