import { IANAZone } from 'luxon';
import { z } from 'zod';
import { calendarDate } from '../input/fields';

const column = (what: string): z.ZodOptional<z.ZodString> =>
  z.string().min(1, 'must not be empty').optional().describe(`The header or the letter of the column of ${what}.`);

export const dateOrderSchema = z.enum(['dmy', 'mdy', 'ymd']);
export const decimalSchema = z.enum(['point', 'comma']);

const SYNONYMS = new Map([
  ['day-first', 'dmy'],
  ['month-first', 'mdy'],
  ['year-first', 'ymd'],
  ['.', 'point'],
  ['dot', 'point'],
  [',', 'comma'],
]);

function usualName(value: unknown): unknown {
  return typeof value === 'string' ? (SYNONYMS.get(value.toLowerCase()) ?? value.toLowerCase()) : value;
}

/** What a file may be unable to tell about itself. These are the commands' flags and the route's query parameters. */
export const sheetOptionsSchema = z.object({
  sheet: z.string().min(1, 'must not be empty').optional().describe("The workbook's sheet, by name or number."),
  dateColumn: column('dates'),
  productColumn: column('product ids'),
  quantityColumn: column('quantities'),
  dateOrder: z
    .preprocess(usualName, dateOrderSchema)
    .optional()
    .describe('How to read 03/04/2027: dmy is day first, mdy is month first.'),
  decimal: z.preprocess(usualName, decimalSchema).optional().describe('The decimal mark: how to read 1,375.'),
  dateSystem: z
    .enum(['1900', '1904'])
    .optional()
    .describe('What date serials such as 46391 count from. Default: as the workbook says, and 1900 in CSV.'),
});

const MOST_FILTERS = 50;
export const FILTER = /^(.+?)(!?=)(.*)$/s;

/** A flag or a query parameter that is given once arrives as text, and as a list when it is repeated. */
const repeatable = z.union([z.string(), z.array(z.string()).max(MOST_FILTERS)]).transform((given) => [given].flat());

/** The same, and what only a file of demand can leave open. */
export const demandOptionsSchema = sheetOptionsSchema.extend({
  deliveredColumn: column('what was delivered already, to take it off the quantities'),
  where: repeatable
    .refine((filters) => filters.every((filter) => FILTER.test(filter)), 'must be COLUMN=VALUE, such as Plant=North')
    .optional()
    .describe('COLUMN=VALUE[,VALUE] keeps only those rows, and COLUMN!=VALUE[,VALUE] the others. It may be repeated.'),
  skip: repeatable
    .transform((lists) => lists.flatMap((list) => list.toLowerCase().split(',')).map((kind) => kind.trim()))
    .pipe(z.array(z.enum(['undated', 'negative', 'unknown'])))
    .optional()
    .describe("Any of undated,negative,unknown: leaves out and lists such rows. Unknown products are not the line's."),
  spread: z
    .preprocess(usualName, z.enum(['week', 'month']))
    .optional()
    .describe('Spreads each quantity evenly over the days of the period that its date starts.'),
  subtotals: z
    .preprocess(usualName, z.enum(['skip', 'count']))
    .optional()
    .describe('What to do with a row that may be an order or the sum of the rows above it.'),
  fillDown: z
    .preprocess((value) => (typeof value === 'boolean' ? String(value) : value), z.enum(['true', 'false', '']))
    .transform((text) => text !== 'false')
    .optional()
    .describe('An empty date or product is that of the row above.'),
  from: calendarDate.optional().describe('Leaves out earlier dates.'),
  to: calendarDate.optional().describe('Leaves out later dates.'),
  year: z
    .string()
    .regex(/^20\d\d$/, 'must be a year such as 2027')
    .optional()
    .describe('The year of the first week or month, where the file names none.'),
  timeZone: z
    .string()
    .refine((zone) => IANAZone.isValidZone(zone), 'must be an IANA time zone such as America/Recife')
    .optional()
    .describe("The plant's time zone, in which an instant such as 2027-01-03T23:00Z has its date."),
});

export type SheetOptions = z.output<typeof sheetOptionsSchema>;
export type DemandOptions = z.output<typeof demandOptionsSchema>;
export type DateOrder = z.infer<typeof dateOrderSchema>;
export type Decimal = z.infer<typeof decimalSchema>;

export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** An option as a message names it, for the command line and for HTTP. */
export function optionName(option: keyof DemandOptions, values: readonly string[] = []): string {
  const flag = flagOf(option);
  const uses = values.length > 0 ? values.map((value) => `${flag} ${value}`).join(' or ') : flag;
  return `${uses} (over HTTP, the query parameter ${option})`;
}
