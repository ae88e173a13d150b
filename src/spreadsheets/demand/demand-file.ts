import { quoted } from '../../input/fields';
import { InputError } from '../../input/input-error';
import { grouped } from '../../input/limits';
import type { Quantities } from '../../input/quantities';
import { numberSpelling } from '../cells/numbers';
import { KnownProducts } from '../cells/product-ids';
import { columnLabel } from '../header';
import { checkRowWidths } from '../ragged-rows';
import { cellAt, columnName, type PlacedCell, type Row } from '../table';
import type { Understood } from '../understood.schema';
import type { Body, DemandReading } from './body';
import { columnDoubts } from './column-doubts';
import { DateReader } from './date-reader';
import { demandRows } from './demand-rows';
import { PastLimit } from './demand-sums';
import { findDemand } from './find-demand';
import { gridHeaders, undatedColumns } from './grid-columns';
import { LeftOut } from './left-out';
import { quantityColumns } from './quantity-columns';
import { BodyReader } from './read-body';
import { filteredRows, rowFilters } from './row-filters';
import { cancelledRows, checkRowKinds } from './row-kinds';
import { refuseOversize } from './size-check';
import { tellingLines } from './telling-lines';
import { withUnitColumn } from './unit-column';

export type { DemandReading };

const SKIPS_LISTED = 30;

export interface DemandFile {
  /** In date order. A day names every product that the file names for it, with 0 for an empty cell. */
  days: { date: string; demand: Quantities }[];
  understood: Understood;
}

/** Reads demand from a CSV file or a workbook, or throws an InputError that names the cause and its cell. */
export async function readDemandFile(bytes: Uint8Array, options: DemandReading = {}): Promise<DemandFile> {
  const known = new KnownProducts(options.knownProducts);
  try {
    const few = await tellingLines(bytes, options, known);
    if (few) await readWhole(few, options, known);
  } catch (error) {
    // Any other fault may come from the lines that are missing.
    if (error instanceof PastLimit || !(error instanceof InputError)) throw error;
  }
  return readWhole(bytes, options, known);
}

async function readWhole(bytes: Uint8Array, options: DemandReading, known: KnownProducts): Promise<DemandFile> {
  const { skippedSheets, ...found } = await findDemand(bytes, options, known);
  refuseOversize(found.table, found.layout, options);
  const widthNotes = checkRowWidths(found.table, found.layout.header, found.layout.headerIndex);
  const { table, layout } = withUnitColumn(found.table, found.layout);
  const columns = quantityColumns(table, layout, known);
  const [numbers, leftOut] = [numberSpelling(options.decimal), new LeftOut()];
  const body: Body = { table, layout, known, options, numbers, leftOut, quantityColumns: columns.columns };

  const all = demandRows(body);
  const dates = new DateReader(dateCells(all, body), body);
  const filters = rowFilters(body);
  const rows = filteredRows(all, filters, body);
  const cancelled = cancelledRows(rows, filters, body);
  const live = cancelled.size > 0 ? rows.filter((row) => !cancelled.has(row)) : rows;
  checkRowKinds(live, filters, body);
  const { sums, rowCount } = new BodyReader(rows, cancelled, dates, body);
  const undated = undatedColumns(live, columns.undated.slice(0, SKIPS_LISTED), body);

  const filtered = filters.map(({ column }) => `${columnLabel(layout.header, column)}: `);
  const unread = columns.skipped.filter((entry) => !filtered.some((label) => entry.startsWith(label)));

  const days = sums.days();
  const { total, products } = sums.totals();
  const quantities = leftOut.quantities();
  const lost = quantities.map(({ message }) => message);
  if (days.length === 0 || products.length === 0) {
    const rest = lost.length > 0 ? `, but for ${lost.slice(0, 3).join('; ')}` : '';
    throw InputError.at('', `there is no demand below the header in row ${layout.header.number}${rest}`);
  }
  const unknownProducts = known.given ? products.map(({ id }) => id).filter((id) => known.find(id) === undefined) : [];
  const { source } = table;
  return {
    days,
    understood: {
      ...(source.format === 'csv' ? source : { format: source.format, sheet: source.sheet }),
      layout: layout.kind,
      headerRow: layout.header.number,
      columns: Object.fromEntries(
        Object.entries(layout.columns).map(([role, column]) => [
          role,
          { letter: columnName(column), header: String(layout.header.cells.get(column) ?? '') },
        ]),
      ),
      dateOrder: dates.order,
      decimal: numbers.way,
      firstDate: days[0]!.date,
      lastDate: days.at(-1)!.date,
      dateCount: days.length,
      rowCount,
      total,
      products,
      unknownProducts,
      skipped: [...lost, ...[skippedSheets, undated, unread, leftOut.passedOver].flatMap(cutShort)],
      ...(quantities.length > 0 && { leftOut: quantities }),
      notes: [
        ...cutShort(leftOut.notes),
        ...(table.hiddenRows > 0 ? [`hidden rows were read like the others (${grouped(table.hiddenRows)})`] : []),
        ...dates.notes(),
        ...widthNotes,
        ...cutShort(columnDoubts(live, body)),
        ...cutShort(nearMisses(unknownProducts, options.knownProducts ?? [])),
      ],
    },
  };
}

function* dateCells(rows: Row[], body: Body): Generator<PlacedCell> {
  const { date } = body.layout.columns;
  if (date === undefined) return yield* gridHeaders(body);
  for (const row of rows) if (row.cells.has(date)) yield cellAt(row, date)!;
}

function nearMisses(unknown: string[], known: readonly string[]): string[] {
  const loosely = (id: string): string => id.toLowerCase().replace(/^0+|\s/g, '');
  const similar = new Map(known.map((id) => [loosely(id), id]));
  return unknown.flatMap((id) => {
    const meant = similar.get(loosely(id));
    return meant === undefined ? [] : [`${quoted(id)} is not the line's ${quoted(meant)}: ids must match exactly`];
  });
}

function cutShort(list: string[]): string[] {
  const more = list.length - SKIPS_LISTED;
  return more > 0 ? [...list.slice(0, SKIPS_LISTED), `and ${grouped(more)} more`] : list;
}
