import type { Command } from 'commander';
import { InputError } from '../input/input-error';
import type { DemandOptions } from '../spreadsheets/sheet-options.schema';

export type SheetFlags = Partial<Record<keyof DemandOptions, string | string[] | boolean>>;

export interface LineSheetFlags extends SheetFlags {
  products?: string;
  productsSheet?: string;
  batches?: string;
  batchesSheet?: string;
}

export function addLineSheetFlags(command: Command): Command {
  return command
    .optionsGroup('Settings from a CSV or xlsx file, in place of those in the JSON:')
    .option('--products <file>', 'a row for each product')
    .option('--products-sheet <name>', 'the sheet of products, by name or number')
    .option('--batches <file>', 'a table of rates, by batch and product')
    .option('--batches-sheet <name>', 'the sheet of batches, by name or number');
}

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function addSheetFlags(command: Command): Command {
  return command
    .optionsGroup('Which rows of a CSV or xlsx file count:')
    .option(
      '--where <column=values>',
      'only rows with one of these values, or with != the others; repeatable',
      repeated,
    )
    .option('--skip <kinds>', 'any of undated,negative,unknown: leave out such rows, and list them', repeated)
    .option('--from <date>', 'leave out earlier dates')
    .option('--to <date>', 'leave out later dates')
    .optionsGroup('Where a CSV or xlsx file cannot tell by itself:')
    .option('--sheet <name>', 'the sheet of demand, by name or number')
    .option('--date-column <name>', 'the column of dates, by header or letter')
    .option('--product-column <name>', 'the column of product ids')
    .option('--quantity-column <name>', 'the column of quantities')
    .option('--delivered-column <name>', 'a column to take off the quantities')
    .option('--spread <period>', 'week or month: spread each quantity over the period that its date starts')
    .option('--subtotals <choice>', 'skip or count a row that may be the sum of others')
    .option('--fill-down', 'an empty date or product is that of the row above')
    .option('--date-order <order>', 'dmy, mdy or ymd: how to read 03/04/2027')
    .option('--decimal <mark>', 'point or comma: how to read 1,375')
    .option('--date-system <year>', '1900 or 1904: how to read the serial 46391')
    .option('--year <year>', 'the year of the first week or month, where the file names none')
    .option('--time-zone <zone>', "the plant's, for instants such as 2027-01-03T23:00Z");
}

export async function sheetOptionsOf(flags: SheetFlags): Promise<DemandOptions> {
  const [{ parseInput }, { flagOf, demandOptionsSchema }] = await Promise.all([
    import('../input/parse.js'),
    import('../spreadsheets/sheet-options.schema.js'),
  ]);
  try {
    return parseInput(demandOptionsSchema, flags);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.errors.map(({ field, message }) => ({ field: flagOf(field.replace(/\[.*/, '')), message })),
    );
  }
}

/** A flag that chooses rows must not be ignored: the user would take the demand for filtered. */
export function refuseRowFlags(flags: SheetFlags): void {
  const given = (['where', 'skip', 'spread', 'from', 'to'] as const).find((name) => flags[name] !== undefined);
  if (given) throw InputError.at(`--${given}`, 'is only for demand in a CSV or xlsx file');
}

/** Where nothing tells a line's first open day, history ends here: yesterday in UTC is still today in some plants. */
export function yesterday(): string {
  return new Date(Date.now() - 86_400_000).toISOString().slice(0, 10);
}
