import { quoted } from '../input/fields';
import { grouped } from '../input/limits';
import type { Batch, ShopProduct } from '../model/shop.schema';
import type { Understood } from '../spreadsheets/understood.schema';
import { fileName } from './files';
import { printable, textTable } from './text-table';

const LAYOUTS = {
  list: 'one row for each date and product',
  'dates-down': 'dates down, products across',
  'dates-across': 'products down, dates across',
};
const ORDERS = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };
const IDS_LISTED = 5;
const PRODUCTS_LISTED = 50;

/** What a dry run prints: all that was understood of a file. */
export function understoodText(understood: Understood): string {
  const { format, sheet, encoding, separator, layout, headerRow, dateOrder, decimal, products } = understood;
  const unknown = new Set(understood.unknownProducts);
  const listed = (title: string, lines: string[]): string[][] => lines.map((line, at) => [at ? '' : title, line]);
  const facts = [
    [
      'File',
      format === 'csv' ? `CSV, ${encoding}, separated by ${quoted(separator!)}` : `xlsx, sheet ${quoted(sheet!)}`,
    ],
    ['Layout', `${LAYOUTS[layout]}; header in row ${headerRow}`],
    ['Columns', columnsText(understood)],
    ['Dates', `${dateRange(understood)}${dateOrder ? `, read ${ORDERS[dateOrder]}` : ''}`],
    [
      'Demand',
      `${grouped(understood.total)} in ${counted(understood.rowCount, 'row')}${decimal ? `, read with a decimal ${decimal}` : ''}`,
    ],
    ...listed('Skipped', understood.skipped),
    ...listed('Notes', understood.notes),
  ];
  const totals = products.map(({ id, total }) => [
    id,
    grouped(total),
    unknown.has(id) ? 'not a product of the line' : '',
  ]);
  return `${textTable(facts, 'll')}\n\n${productRows(['Product', 'Demand'], totals, 'lrl')}`;
}

const PRODUCT_COLUMNS = {
  rate: 'Rate',
  outletLimit: 'Outlet limit',
  stockLimit: 'Stock limit',
  openingStock: 'Opening stock',
  safetyStock: 'Safety stock',
  maxDelayDays: 'Max delay days',
  value: 'Value',
} as const;

export function productsText(products: ShopProduct[]): string {
  const fields = (Object.keys(PRODUCT_COLUMNS) as (keyof typeof PRODUCT_COLUMNS)[]).filter(
    (field) => field === 'openingStock' || products.some((product) => product[field] !== undefined),
  );
  const rows = products.map((product) => [
    product.id,
    ...fields.map((field) => grouped(product[field] ?? Number(field === 'value'))),
  ]);
  return productRows(
    ['Product', ...fields.map((field) => PRODUCT_COLUMNS[field])],
    rows,
    `l${'r'.repeat(fields.length)}`,
  );
}

export function batchesText(batches: Batch[]): string {
  const rows = batches.map(({ id, machine = '', changeoverTime = 0, minRunTime, mounted, rates }) => [
    mounted ? `${id} (mounted)` : id,
    machine,
    grouped(changeoverTime),
    minRunTime === undefined ? '' : grouped(minRunTime),
    firstFew(
      Object.entries(rates).map(([product, rate]) => `${product}: ${grouped(rate)}`),
      '; ',
    ),
  ]);
  return `${textTable([['Batch', 'Machine', 'Changeover', 'Shortest run', 'Rates'], ...rows], 'llrrl')}\n`;
}

function productRows(header: string[], rows: string[][], alignments: string): string {
  const more = rows.length > PRODUCTS_LISTED ? `and ${counted(rows.length - PRODUCTS_LISTED, 'more product')}\n` : '';
  return `${textTable([header, ...rows.slice(0, PRODUCTS_LISTED)], alignments)}\n${more}`;
}

/** What a real run says about a file: what it took, and what it passed over. */
export function understoodLines(name: string, understood: Understood): string[] {
  const { products, total, skipped, notes, leftOut = [], sheet, layout } = understood;
  const quantities = leftOut.map(({ message }) => message);
  // A wide export has dozens of columns that are of no use here. They must not push the rest off the line.
  const isUnneeded = (entry: string): boolean => entry.endsWith(': not needed');
  const rest = skipped.filter((entry) => !quantities.includes(entry));
  const others = [...rest.filter((entry) => !isUnneeded(entry)), ...rest.filter(isUnneeded)];
  const across = { list: '', 'dates-down': ', products across', 'dates-across': ', dates across' }[layout];
  return [
    `Read ${fileName(name)}: ${dateRange(understood)}, ${counted(products.length, 'product')}, ${grouped(total)} in all.`,
    `Columns${sheet === undefined ? '' : ` of the sheet ${quoted(sheet)}`}: ${columnsText(understood)}${across}.`,
    ...quantities.map((message) => `Left out ${message}.`),
    ...(others.length > 0 ? [`Skipped ${firstFew(others, '; ')}.`] : []),
    ...notes.map((note) => `Note: ${note}.`),
  ].map(printable);
}

function columnsText({ columns }: Understood): string {
  return Object.entries(columns)
    .map(([role, { letter, header }]) => `${role} in ${letter} (${quoted(header)})`)
    .join(', ');
}

export function dateRange({
  dateCount,
  firstDate,
  lastDate,
}: Pick<Understood, 'dateCount' | 'firstDate' | 'lastDate'>): string {
  return `${counted(dateCount, 'date')} (${dateCount === 1 ? firstDate : `${firstDate} to ${lastDate}`})`;
}

export function counted(count: number, noun: string, plural: string = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

export function firstFew(items: string[], separator: string = ', '): string {
  const more = items.length > IDS_LISTED ? [`and ${grouped(items.length - IDS_LISTED)} more`] : [];
  return [...items.slice(0, IDS_LISTED), ...more].join(separator);
}
