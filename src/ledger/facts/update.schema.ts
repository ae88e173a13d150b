import { z } from 'zod';
import { dateOrTimestamp, quantities, runTime } from '../../input/fields';
import { lineId } from '../line/settings.schema';

export const DEMAND_UPDATED = 'batchplanner.demand.updated.v1';

export const demandModeSchema = z
  .enum(['replace', 'merge'])
  .describe("replace: this is the date's whole demand. merge: only the named products change.");

export const revisionSchema = z
  .int()
  .nullish()
  .describe('Updates end as they would in the order of their revisions, whatever the order of arrival.');

export const demandUpdateSchema = z
  .object({
    lineId,
    date: dateOrTimestamp,
    demand: quantities,
    mode: demandModeSchema.nullish(),
    revision: revisionSchema,
    maxRunTime: runTime.nullish().describe("The day's hours. Left out keeps the stored value, and null clears it."),
    receipts: quantities
      .nullish()
      .describe('Goods that arrive from elsewhere that morning. Left out keeps the stored ones.'),
  })
  .meta({ id: 'DemandUpdate' });

export type DemandMode = z.infer<typeof demandModeSchema>;
export type DemandUpdate = z.infer<typeof demandUpdateSchema>;

/** `withdrawal` marks a row that its source has deleted: what it names goes, with its revision. */
export type Update = Omit<DemandUpdate, 'lineId'> & { withdrawal?: boolean };
