import { z } from 'zod';
import { calendarDate } from '../input/fields';
import { dateOrderSchema, decimalSchema } from './sheet-options.schema';

const column = z.object({ letter: z.string(), header: z.string() });

const leftOutSchema = z.object({
  reason: z.string(),
  quantity: z.number(),
  rowCount: z.int(),
  rows: z.array(z.int()).describe('The first few.'),
  message: z.string().describe('As it stands in skipped.'),
});

export const understoodSchema = z
  .object({
    format: z.enum(['csv', 'xlsx']),
    sheet: z.string().optional().describe('xlsx only.'),
    encoding: z.string().optional().describe('CSV only.'),
    separator: z.string().optional().describe('CSV only.'),
    layout: z
      .enum(['list', 'dates-down', 'dates-across'])
      .describe('list: a row for each date and product. dates-down: products across. dates-across: products down.'),
    headerRow: z.int(),
    columns: z.object({
      date: column.optional(),
      product: column.optional(),
      quantity: column.optional(),
      delivered: column.optional().describe('Taken off the quantity.'),
    }),
    dateOrder: dateOrderSchema.optional().describe('Absent when no date depends on it.'),
    decimal: decimalSchema.optional().describe('Absent when no number depends on it.'),
    firstDate: calendarDate,
    lastDate: calendarDate,
    dateCount: z.int(),
    rowCount: z.int().describe('Rows of demand that were read.'),
    total: z.number(),
    products: z.array(z.object({ id: z.string(), total: z.number() })).describe("In the file's order."),
    unknownProducts: z.array(z.string()).describe('Products in the file that the line does not have.'),
    skipped: z.array(z.string()).describe('The sheets, rows and columns that were not read, each with its reason.'),
    leftOut: z
      .array(leftOutSchema)
      .optional()
      .describe('The entries of skipped that hold a quantity. Absent where there are none.'),
    notes: z.array(z.string()).describe('What else deserves a look.'),
  })
  .meta({ id: 'UnderstoodFile' });

/** What was read of a sheet of products or batches. */
export const sheetColumnsSchema = z.object({
  columns: z.array(column.extend({ field: z.string() })).describe('The column that gave each field.'),
  skipped: z.array(z.string()).describe('The columns that were not read.'),
});

export type SheetColumns = z.infer<typeof sheetColumnsSchema>;
export type Understood = z.infer<typeof understoodSchema>;
