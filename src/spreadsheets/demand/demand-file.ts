import { quoted } from '../../input/fields';
import { InputError } from '../../input/input-error';
import { grouped } from '../../input/limits';
import type { Quantities } from '../../input/quantities';
import { KnownProducts } from '../cells/product-ids';
import { findTable } from '../files/find-table';
import { checkRowWidths } from '../ragged-rows';
import { optionName, type DemandOptions } from '../sheet-options.schema';
import { columnName } from '../table';
import type { Understood } from '../understood.schema';
import { columnDoubts } from './column-doubts';
import { findLayout } from './layout';
import { quantityColumns } from './quantity-columns';
import { readBody } from './read-body';

const SKIPS_LISTED = 30;

export interface DemandFile {
  /** In date order. A day names every product that the file names for it, with 0 for an empty cell. */
  days: { date: string; demand: Quantities }[];
  understood: Understood;
}

/** The user's choices, and what is known of the line. */
export interface DemandReading extends DemandOptions {
  /** The line's ids and aliases. */
  knownProducts?: readonly string[];
  /** Dates before it are history, which is left out where a file has more dates than the limit. */
  firstOpenDay?: string;
}

/** Reads demand from a CSV file or a workbook, or throws an InputError that names the cause and its cell. */
export async function readDemandFile(
  bytes: Uint8Array,
  options: DemandReading = {},
): Promise<DemandFile> {
  const known = new KnownProducts(options.knownProducts);
  const found = await findTable(bytes, options.sheet, {
    noun: 'demand',
    sheetNames: /^(demand|demanda|demande|bedarf|nachfrage)$/,
    findHeader: (table) => findLayout(table, options, known),
    expected:
      'it needs a header row, with columns for date, product and quantity, or with dates down and products across, ' +
      `or the other way round. Dates need their year. A column can be named with ${optionName('dateColumn')}`,
  });
  const { table, header: layout } = found;
  const widthNotes = checkRowWidths(table, layout.header, layout.headerIndex);
  const columns = quantityColumns(table, layout, known);
  const body = { table, layout, known, quantityColumns: columns.columns };
  const { sums, skippedRows, notes, ...read } = readBody(body, options);

  const days = sums.days();
  const { total, products } = sums.totals();
  if (days.length === 0 || products.length === 0)
    throw InputError.at('', `there is no demand below the header in row ${layout.header.number}`);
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
      ...read,
      firstDate: days[0]!.date,
      lastDate: days.at(-1)!.date,
      dateCount: days.length,
      total,
      products,
      unknownProducts,
      skipped: [found.skippedSheets, columns.skipped, skippedRows].flatMap(cutShort),
      notes: [
        ...notes,
        ...widthNotes,
        ...cutShort(columnDoubts(body, options)),
        ...cutShort(nearMisses(unknownProducts, options.knownProducts ?? [])),
      ],
    },
  };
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
