import { z } from 'zod';
import { duplicateFlag, notesShape } from '../lines/receipt.schema';

export const reportReceiptSchema = z.object({ duplicate: duplicateFlag, ...notesShape });

export type ReportReceipt = z.infer<typeof reportReceiptSchema>;
