import { isPlainObject, quoted } from '../input/fields';
import { InputError } from '../input/input-error';
import { dayLength } from '../input/time-unit';
import type { ProductsSheet } from '../spreadsheets/line/products-file';
import type { SheetColumns } from '../spreadsheets/understood.schema';
import { fileName, readInput } from './files';
import { sheetOptionsOf, type LineSheetFlags } from './sheet-flags';
import { tell } from './status-line';
import { counted, firstFew } from './understood-text';

/** A problem or a line's settings, with the products and batches of their sheets in place of its own. */
export async function withSheets(json: Record<string, unknown>, flags: LineSheetFlags): Promise<object> {
  for (const name of ['products', 'batches'] as const)
    if (flags[`${name}Sheet`] !== undefined && flags[name] === undefined)
      throw InputError.at(`--${name}-sheet`, `goes with --${name} FILE`);
  if (flags.products === undefined && flags.batches === undefined) return json;
  const { decimal } = await sheetOptionsOf(flags);
  const document = { ...json };
  if (flags.products !== undefined) {
    const { readProductsSheet } = await import('../spreadsheets/line/products-file.js');
    const requires = flags.batches !== undefined || json.batches !== undefined ? 'limits' : 'all';
    const sheet = await readInput(flags.products, (bytes) =>
      readProductsSheet(bytes, { decimal, sheet: flags.productsSheet, requires }),
    );
    tell([sheetLine(flags.products, counted(sheet.products.length, 'product'), sheet), ...otherTimeUnits(sheet, json)]);
    document.products = withOwnFields(sheet, productsOf(json));
  }
  if (flags.batches !== undefined) {
    const { readBatchesSheet } = await import('../spreadsheets/line/batches-file.js');
    const products = productsOf(document);
    const knownProducts = products.map(({ id }) => String(id));
    const sheet = await readInput(flags.batches, (bytes) =>
      readBatchesSheet(bytes, { decimal, sheet: flags.batchesSheet, knownProducts }),
    );
    tell([
      sheetLine(flags.batches, counted(sheet.batches.length, 'batch', 'batches'), sheet),
      ...otherTimeUnits(sheet, json),
    ]);
    document.batches = sheet.batches;
    if (products.some((product) => 'rate' in product)) {
      tell(["The batches' rates take the place of the products' own."]);
      document.products = products.map(({ rate, ...product }) => product);
    }
  }
  return document;
}

function productsOf({ products }: Record<string, unknown>): Record<string, unknown>[] {
  return Array.isArray(products) ? products.filter(isPlainObject) : [];
}

/** The sheet's products, with what the JSON says of each in a field that the sheet has no column for. */
function withOwnFields({ products, columns }: ProductsSheet, given: Record<string, unknown>[]): object[] {
  const hasColumn = (name: string): boolean => columns.some(({ field }) => field === name);
  const byId = new Map(given.map((product) => [product.id, product]));
  if (!hasColumn('openingStock') && products.some(({ id }) => byId.get(id)?.openingStock))
    tell(["The sheet has no column for the opening stock, so the plan starts with none, and not with the JSON's."]);
  const kept = ['aliases', 'backlog', 'safetyStock', 'maxDelayDays', 'value'].filter((field) => !hasColumn(field));
  return products.map((product) => ({
    ...Object.fromEntries(Object.entries(byId.get(product.id) ?? {}).filter(([field]) => kept.includes(field))),
    ...product,
  }));
}

function otherTimeUnits({ columns }: SheetColumns, { timeUnit }: Record<string, unknown>): string[] {
  const own = typeof timeUnit === 'string' ? dayLength(timeUnit) : undefined;
  return columns.flatMap(({ field, header }) => {
    const stated = dayLength(/(?:[(/[]|\b(?:per|por|pro|par|in) )(\p{L}+)\.?[)\]]?$/u.exec(header)?.[1]);
    if (!/^rate$|Time$/.test(field) || !own || !stated || stated === own) return [];
    return `Note: ${quoted(header)} was read as it stands, but the line's timeUnit is ${quoted(timeUnit as string)}.`;
  });
}

function sheetLine(path: string, what: string, { columns, skipped }: SheetColumns): string {
  const read = columns.map(({ field, letter, header }) => `${field} in ${letter} (${quoted(header)})`).join(', ');
  const rest = skipped.length > 0 ? ` Did not read ${firstFew(skipped)}.` : '';
  return `Read ${fileName(path)}: ${what}${read && `, with ${read}`}.${rest}`;
}
