import { quoted } from '../../input/fields';
import { InputError } from '../../input/input-error';
import { grouped, LIMITS } from '../../input/limits';
import { roundQuantity } from '../../input/quantities';
import type { Product } from '../../model/problem.schema';
import { isFigure, numberSpelling, readQuantity, type Numbers } from '../cells/numbers';
import { readProductId } from '../cells/product-ids';
import { fitsProduct, headerWords, isRemark, isTotal } from '../cells/words';
import { findTable } from '../files/find-table';
import { bestColumns, columnLabel, HEADER_SEARCH_ROWS, namedColumns, onlyColumn } from '../header';
import { checkRowWidths } from '../ragged-rows';
import { optionName, type SheetOptions } from '../sheet-options.schema';
import { cellAt, cellError, columnName, type PlacedCell, type Row, type Table } from '../table';
import type { SheetColumns } from '../understood.schema';
import { PRODUCT_FIELDS, STOCK, type ProductField } from './product-words';

const COLUMNS_LISTED = 30;

/** The columns that a sheet must have: for a line's products, for those of a line with batches, or to change some. */
const REQUIRED = {
  all: ['rate', 'outletLimit', 'stockLimit'],
  limits: ['outletLimit', 'stockLimit'],
  none: [],
} satisfies Record<string, ProductField[]>;

export interface ProductsReading extends SheetOptions {
  /** Default: all. With limits, a column of rates is not read. */
  requires?: keyof typeof REQUIRED;
}

/** A product with the fields that its row has. */
export type ProductRow = { id: string } & Partial<Record<ProductField, number>>;

export interface ProductsSheet extends SheetColumns {
  products: ProductRow[];
}

interface Header {
  row: Row;
  index: number;
  id: number;
  fields: [ProductField, number][];
}

/** Reads a line's products from a CSV file or a workbook, one in each row. */
export async function readProductsFile(bytes: Uint8Array, options: SheetOptions = {}): Promise<Product[]> {
  return (await readProductsSheet(bytes, { ...options, requires: 'all' })).products as Product[];
}

export async function readProductsSheet(bytes: Uint8Array, options: ProductsReading = {}): Promise<ProductsSheet> {
  const required: ProductField[] = REQUIRED[options.requires ?? 'all'];
  const needed = required.map((field) => PRODUCT_FIELDS[field].name).join(', ') || 'rate, a limit or a stock';
  const { table, header } = await findTable(bytes, options.sheet, {
    noun: 'products',
    sheetNames: /^(products|produtos|productos|produkte|produits)$/,
    findHeader: (candidate) => findHeader(candidate, options, required),
    evidence: (_, { fields }) => Math.min(fields.length, 2),
    expected: `it needs a header row with product and ${needed}`,
  });
  checkRowWidths(table, header.row, header.index);

  const numbers = numberSpelling(options.decimal);
  const rows: Row[] = [];
  for (const row of table.rows(header.index + 1)) {
    if (!isProduct(row, header)) continue;
    if (rows.push(row) > LIMITS.products)
      throw InputError.at('', `the file has more than the limit of ${grouped(LIMITS.products)} products`);
    for (const [, column] of header.fields) if (row.cells.has(column)) numbers.see(cellAt(row, column)!);
  }
  if (rows.length === 0) throw InputError.at('', `there is no product below the header in row ${header.row.number}`);

  const rowOf = new Map<string, number>();
  const products = rows.map((row) => {
    const idCell = cellAt(row, header.id);
    if (!idCell) throw cellError({ row: row.number, column: header.id }, 'the product is missing');
    const product: ProductRow = { id: readProductId(idCell) };
    if (rowOf.has(product.id))
      throw cellError(idCell, `${quoted(product.id)} is the product of row ${rowOf.get(product.id)} too`);
    rowOf.set(product.id, row.number);

    for (const [field, column] of header.fields) {
      const placed = cellAt(row, column);
      if (placed) product[field] = readField(field, placed, numbers);
      else if ((REQUIRED.all as ProductField[]).includes(field))
        throw cellError({ row: row.number, column }, `the ${PRODUCT_FIELDS[field].name} is missing`);
    }
    return product;
  });
  refuseShareAsRate(products, header);
  return { products, ...sheetColumns(header.row, [['id', header.id], ...header.fields]) };
}

/** Which column gave each field, and which were not read. */
export function sheetColumns(header: Row, fields: [string, number][], alsoRead: number[] = []): SheetColumns {
  const read = new Set([...fields.map(([, column]) => column), ...alsoRead]);
  const others = header.cells.keys().filter((column) => !read.has(column));
  return {
    columns: fields.map(([field, column]) => ({
      field,
      letter: columnName(column),
      header: String(header.cells.get(column) ?? ''),
    })),
    skipped: others.slice(0, COLUMNS_LISTED).map((column) => columnLabel(header, column)),
  };
}

/** No list of words has every kind of loss, but its rates are all shares of 1. */
function refuseShareAsRate(products: ProductRow[], { row, fields }: Header): void {
  const [, column] = fields.find(([field]) => field === 'rate') ?? [];
  const header = cellAt(row, column ?? -1);
  if (!header || PRODUCT_FIELDS.rate.fits(headerWords(header.cell).join(' '), header.cell) > 1) return;
  if (products.every(({ rate }) => rate! < 1))
    throw cellError(
      header,
      `${quoted(String(header.cell))} holds only figures below 1, so it may be a share; head the column of what a unit of run time makes "rate"`,
    );
}

function readField(field: ProductField, placed: PlacedCell, numbers: Numbers): number {
  const number = readQuantity(numbers, placed);
  if (field === 'rate' ? roundQuantity(number) === 0 : field === 'value' && number === 0)
    throw cellError(placed, `the ${field} must be above 0`);
  if (field === 'maxDelayDays' && !(Number.isInteger(number) && number <= LIMITS.delayDays))
    throw cellError(placed, `the delay must be a whole number of days, at most ${grouped(LIMITS.delayDays)}`);
  return number;
}

function findHeader(table: Table, options: ProductsReading, required: ProductField[]): Header | undefined {
  const { productColumn, requires } = options;
  const wanted = (Object.keys(PRODUCT_FIELDS) as ProductField[]).filter(
    (field) => field !== 'rate' || requires !== 'limits',
  );
  for (const [index, row] of [...table.rows(0, HEADER_SEARCH_ROWS)].entries()) {
    const found = wanted.map((field) => ({
      field,
      ...bestColumns(row, (words, cell) => PRODUCT_FIELDS[field].fits(words.join(' '), cell)),
    }));
    const ids = productColumn === undefined ? bestColumns(row, fitsProduct).columns : namedColumns(row, productColumn);
    const count = new Set(found.flatMap(({ columns }) => columns)).size;
    if (count < (requires === 'none' && ids.length > 0 ? 1 : 2)) continue;

    const id = onlyColumn(row, ids, 'product ids', `name the column with ${optionName('productColumn')}`);
    const fields = found
      .filter(({ field, fit }) => required.includes(field) || fit > 0)
      .map(({ field, columns }): [ProductField, number] => {
        const { name } = PRODUCT_FIELDS[field];
        const remedy = columns.length > 1 ? 'rename or delete all but one' : `head one column "${name}"`;
        return [field, onlyColumn(row, columns, name, remedy)];
      });
    const unclear = bestColumns(row, (words) =>
      Number(words.length === 1 && STOCK.test(words[0]!) && !/sicherheit|mindest|melde|wert|ort$/.test(words[0]!)),
    ).columns.find((column) => !fields.some(([, taken]) => taken === column));
    const has = (name: ProductField): boolean => fields.some(([field]) => field === name);
    if (unclear !== undefined && !has('openingStock')) {
      // Beside a stock limit, a bare "Stock" can only be the count.
      const remedy = 'head it "opening stock" or "stock limit"';
      if (!has('stockLimit'))
        throw cellError({ row: row.number, column: unclear }, `may be a count or a limit; ${remedy}`);
      fields.push(['openingStock', unclear]);
    }
    return { row, index, id, fields };
  }
  return undefined;
}

/** Not a total, a footnote or the header again. A row with only an id is a product that lacks its figures. */
function isProduct(row: Row, header: Header): boolean {
  const id = row.cells.get(header.id);
  if (id === header.row.cells.get(header.id) && id !== undefined) return false;
  if ((id === undefined ? row.cells.values() : [id]).some((cell) => isTotal(headerWords(cell)))) return false;
  const figures = header.fields.flatMap(([, column]) => row.cells.get(column) ?? []);
  if (id === undefined) return figures.some(isFigure);
  return figures.length > 0 || !isRemark(id);
}
