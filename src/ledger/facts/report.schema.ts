import { z } from 'zod';
import { dateOrTimestamp, quantities, quantity, runTime } from '../../input/fields';
import { lineId } from '../line/settings.schema';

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
  })
  .meta({ id: 'DayReport' });

export const postedReportSchema = dayReportSchema.partial({ lineId: true });

export type DayReport = z.infer<typeof dayReportSchema>;
