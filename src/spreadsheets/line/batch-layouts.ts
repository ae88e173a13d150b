import { quoted } from '../../input/fields';
import { InputError } from '../../input/input-error';
import { isFigure } from '../cells/numbers';
import type { KnownProducts } from '../cells/product-ids';
import { fitsProduct, headerWords, isAside, isRemark, isTotal } from '../cells/words';
import { bestColumns, HEADER_SEARCH_ROWS, onlyColumn } from '../header';
import { cellAt, cellError, type Cell, type PlacedCell, type Row, type Table } from '../table';
import { batchFieldOf, describesTool, type BatchField } from './batch-words';
import { PRODUCT_FIELDS } from './product-words';

/** One cell about one batch: a field of it, or its rate for a product. */
export type Entry = { batch: PlacedCell; value: PlacedCell } & ({ field: BatchField } | { product: PlacedCell });

export interface BatchLayout {
  header: Row;
  index: number;
  /** The columns that have a meaning of their own. In a grid, the others are products or batches. */
  fields: [BatchField | 'product' | 'rate', number][];
  across: number[];
  entries: () => Generator<Entry>;
}

/** Batches down and products across, the other way round, or a row for each batch and product. */
export function findBatchLayout(table: Table, known: KnownProducts): BatchLayout | undefined {
  for (const [index, header] of [...table.rows(0, HEADER_SEARCH_ROWS)].entries()) {
    const isFree = (column: number): boolean => known.find(header.cells.get(column)) === undefined;
    const fields = header.cells.keys().flatMap((column): BatchLayout['fields'] => {
      const field = isFree(column) ? batchFieldOf(header.cells.get(column)) : undefined;
      return field ? [[field, column]] : [];
    });
    const headsProducts = (words: string[], cell: Cell): number =>
      batchFieldOf(cell) ? 0 : fitsProduct(headerWords(String(cell).split(/[\\/×]/)[0]!)) || fitsProduct(words);
    const products = bestColumns(header, headsProducts, isFree);
    const [id, product] = [
      fields.find(([field]) => field === 'id')?.[1],
      products.fit > 1 ? products.columns[0] : undefined,
    ];
    const rows = (): Row[] => [...table.rows(index + 1)].filter((row) => isData(row, id ?? product ?? 0, header));
    const [corner] = table.rows(index + 1, index + 2);
    const first = corner?.cells.keys()[0] ?? 0;
    const hasEmptyCorner = first < header.cells.keys()[0]!;
    if (header.cells.size < (hasEmptyCorner ? 1 : 2) || (id === undefined && product === undefined && !hasEmptyCorner))
      continue;
    if (
      !rows()
        .slice(0, HEADER_SEARCH_ROWS)
        .some(({ cells }) => cells.values().some(isFigure))
    )
      continue;
    refuseRepeatedFields(header, fields);

    const sheet = { header, index, fields, rows, known };
    if (id !== undefined && product !== undefined) return list(sheet, id, product);
    const isTransposed =
      id === undefined && (product !== undefined || known.find(corner?.cells.get(first)) !== undefined);
    return isTransposed ? batchesAcross(sheet, product ?? first) : batchesDown(sheet, id ?? first);
  }
  return undefined;
}

type Sheet = Pick<BatchLayout, 'header' | 'index' | 'fields'> & { rows: () => Row[]; known: KnownProducts };

function isData({ cells }: Row, labelColumn: number, header: Row): boolean {
  const label = cells.get(labelColumn);
  if (label === undefined) return cells.values().some(isFigure);
  return (
    label !== header.cells.get(labelColumn) && !isTotal(headerWords(label)) && !(cells.size === 1 && isRemark(label))
  );
}

function refuseRepeatedFields(header: Row, fields: BatchLayout['fields']): void {
  for (const [field] of fields) {
    const columns = fields.filter(([other]) => other === field).map(([, column]) => column);
    onlyColumn(header, columns, field === 'id' ? 'batches' : field, 'rename or delete all but one');
  }
}

function labelOf(row: Row, column: number, noun: string): PlacedCell {
  const placed = cellAt(row, column);
  if (!placed) throw cellError({ row: row.number, column }, `the ${noun} is missing`);
  return placed;
}

function* fieldEntries(row: Row, batch: PlacedCell, { fields }: Sheet): Generator<Entry> {
  yield { batch, field: 'id', value: batch };
  for (const [field, column] of fields)
    if (row.cells.has(column)) yield { batch, field: field as BatchField, value: cellAt(row, column)! };
}

function list(sheet: Sheet, id: number, product: number): BatchLayout {
  const { header, index, fields } = sheet;
  const rates = bestColumns(header, (words, cell) => PRODUCT_FIELDS.rate.fits(words.join(' '), cell));
  const rate = onlyColumn(header, rates.columns, 'rate', 'head exactly one column "rate"');
  function* entries(): Generator<Entry> {
    let batch: PlacedCell | undefined;
    for (const row of sheet.rows()) {
      // A batch may be named in its first row only.
      batch = cellAt(row, id) ?? batch ?? labelOf(row, id, 'batch');
      yield* fieldEntries(row, batch, sheet);
      yield { batch, product: labelOf(row, product, 'product'), value: labelOf(row, rate, 'rate') };
    }
  }
  return { header, index, fields: [...fields, ['product', product], ['rate', rate]], across: [], entries };
}

/** The columns of a grid that hold rates. A number under no header would be lost, so it is refused. */
function rateColumns({ header, fields, rows, known }: Sheet, label: number): number[] {
  const taken = new Set([label, ...fields.map(([, column]) => column)]);
  const withFigures = new Set<number>();
  for (const row of rows()) {
    for (const [column, cell] of row.cells) {
      if (taken.has(column) || withFigures.has(column) || !isFigure(cell)) continue;
      if (!header.cells.has(column) && column > label)
        throw cellError(
          { row: row.number, column },
          `${quoted(String(cell))} stands in a column that has no header in row ${header.number}`,
        );
      withFigures.add(column);
    }
  }
  const columns = header.cells.keys().filter((column) => {
    const [cell, words] = [header.cells.get(column)!, headerWords(header.cells.get(column)!)];
    const isOther = isTotal(words) || describesTool(cell) || (isAside(words) && !/\d/.test(String(cell)));
    return !taken.has(column) && (known.find(cell) !== undefined || (withFigures.has(column) && !isOther));
  });
  if (columns.length === 0) throw InputError.at(`row ${header.number}`, 'heads no column of rates');
  return columns;
}

function batchesDown(sheet: Sheet, id: number): BatchLayout {
  const across = new Set(rateColumns(sheet, id));
  function* entries(): Generator<Entry> {
    for (const row of sheet.rows()) {
      const batch = labelOf(row, id, 'batch');
      yield* fieldEntries(row, batch, sheet);
      for (const column of row.cells.keys())
        if (across.has(column)) yield { batch, product: cellAt(sheet.header, column)!, value: cellAt(row, column)! };
    }
  }
  return { ...sheet, across: [...across], entries };
}

function batchesAcross(sheet: Sheet, product: number): BatchLayout {
  const { header, index, known } = sheet;
  const across = new Set(rateColumns({ ...sheet, fields: [] }, product));
  function* entries(): Generator<Entry> {
    for (const column of across) yield { batch: cellAt(header, column)!, field: 'id', value: cellAt(header, column)! };
    for (const row of sheet.rows()) {
      const label = labelOf(row, product, 'product');
      const field = known.find(label.cell) === undefined ? batchFieldOf(label.cell) : undefined;
      for (const column of row.cells.keys().filter((some) => across.has(some)))
        yield {
          batch: cellAt(header, column)!,
          value: cellAt(row, column)!,
          ...(field ? { field } : { product: label }),
        };
    }
  }
  return { header, index, fields: [['product', product]], across: [...across], entries };
}
