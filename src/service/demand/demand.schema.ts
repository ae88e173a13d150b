import { z } from 'zod';
import { calendarDate, dateOrTimestamp, listOf, quantities, runTime } from '../../input/fields';
import { lineId } from '../../ledger/line/settings.schema';

export const DEMAND_UPDATED = 'batchplanner.demand.updated.v1';
const UPDATES_IN_A_REQUEST = 100_000;

export const demandModeSchema = z
  .enum(['replace', 'merge'])
  .describe("replace: this is the date's whole demand. merge: only the named products change.");

export const demandUpdateSchema = z
  .object({
    lineId,
    date: dateOrTimestamp,
    demand: quantities,
    mode: demandModeSchema.nullish(),
    revision: z.int().nullish().describe('An update whose revision is not above the stored one changes nothing.'),
    maxRunTime: runTime.nullish().describe("The day's hours. Left out keeps the stored value, and null clears it."),
  })
  .meta({ id: 'DemandUpdate' });

export const postedUpdateSchema = demandUpdateSchema.partial({ lineId: true });
export const postedUpdatesSchema = listOf(postedUpdateSchema, UPDATES_IN_A_REQUEST, 'updates');

export const storedDemandSchema = z
  .object({ date: calendarDate, demand: quantities, revision: z.int().nullable(), maxRunTime: runTime.optional() })
  .meta({ id: 'StoredDemand' });

export const demandReceiptSchema = z.object({
  accepted: z.int().describe('Updates in the request.'),
  changedDates: z.array(calendarDate),
  duplicate: z.boolean().describe('The Idempotency-Key had been used, so nothing was stored again.'),
});

export const demandPreviewSchema = z.object({
  changedDates: z.array(calendarDate),
  overwriteCount: z.int().describe('Stored quantities that would change or go.'),
  overwrites: z
    .array(z.object({ date: calendarDate, productId: z.string(), from: z.number(), to: z.number().nullable() }))
    .describe('The first 200 of them.'),
});

export type DemandMode = z.infer<typeof demandModeSchema>;
export type DemandUpdate = z.infer<typeof demandUpdateSchema>;
export type PostedUpdate = z.infer<typeof postedUpdateSchema>;
export type StoredDemand = z.infer<typeof storedDemandSchema>;
export type DemandReceipt = z.infer<typeof demandReceiptSchema>;
export type DemandPreview = z.infer<typeof demandPreviewSchema>;
