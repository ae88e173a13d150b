import { z } from 'zod';
import { calendarDate, listOf, quantities, runTime } from '../../input/fields';
import { demandUpdateSchema } from '../../ledger/facts/update.schema';
import { duplicateFlag, notesShape } from '../lines/receipt.schema';

const UPDATES_IN_A_REQUEST = 100_000;
export const CELLS_LISTED = 200;

export const postedUpdateSchema = demandUpdateSchema.partial({ lineId: true });
export const postedUpdatesSchema = listOf(postedUpdateSchema, UPDATES_IN_A_REQUEST, 'updates');

export const requestModeSchema = z
  .enum(['replace', 'merge', 'snapshot'])
  .describe(
    'Default: merge for a file, replace for JSON. snapshot: this is all the open demand, so other open dates are cleared.',
  );

export const storedDemandSchema = z
  .object({
    date: calendarDate,
    demand: quantities,
    revision: z.int().nullable(),
    maxRunTime: runTime.optional(),
    receipts: quantities.optional(),
  })
  .meta({ id: 'StoredDemand' });

export const demandReceiptSchema = z.object({
  accepted: z.int().describe('Updates in the request.'),
  changedDates: z.array(calendarDate),
  duplicate: duplicateFlag,
  ...notesShape,
});

const cell = z.object({ date: calendarDate, productId: z.string() });

export const demandPreviewSchema = z.object({
  changedDates: z.array(calendarDate),
  overwriteCount: z.int().describe('Stored quantities that would change or go.'),
  overwrites: z
    .array(cell.extend({ from: z.number(), to: z.number().nullable() }))
    .describe(`The first ${CELLS_LISTED} of them.`),
  unnamedCount: z
    .int()
    .describe('Stored quantities of open dates that the request does not name, and that would stay.'),
  unnamedQuantity: z.number(),
  unnamed: z.array(cell.extend({ quantity: z.number() })).describe(`The first ${CELLS_LISTED} of them.`),
  changeCount: z.int().describe('To pass as ifChangeCount when the same is sent for real.'),
  ...notesShape,
});

export type RequestMode = z.infer<typeof requestModeSchema>;
export type PostedUpdate = z.infer<typeof postedUpdateSchema>;
export type StoredDemand = z.infer<typeof storedDemandSchema>;
export type DemandReceipt = z.infer<typeof demandReceiptSchema>;
export type DemandPreview = z.infer<typeof demandPreviewSchema>;
