import { InputError } from '../../input/input-error';
import { periodNamedBy, yearlessPeriod, type PeriodKind } from '../cells/periods';
import type { KnownProducts } from '../cells/product-ids';
import { phraseOf } from '../cells/words';
import { HEADER_SEARCH_ROWS } from '../header';
import { optionName } from '../sheet-options.schema';
import type { Cell, Row, Table } from '../table';

const written = (year: Cell, kind: PeriodKind, number: number): string =>
  `${year}-${kind === 'week' ? 'W' : 'M'}${number}`;

/**
 * For a table with no dates, the same table with a year in each week and month: from its column of years, from the row
 * above them, or from `--year`. Undefined where it has no weeks or months either.
 */
export function withYears(table: Table, asked: string | undefined, known: KnownProducts): Table | undefined {
  const rows = [...table.rows(0, HEADER_SEARCH_ROWS)];
  for (const [at, row] of rows.entries()) {
    const periods = [...row.cells].filter(([, cell]) => yearlessPeriod(cell) && known.find(cell) === undefined);
    if (periods.length > 1) return yearsAcross(table, row, new Map(periods), rows[at - 1], asked);
    const column = row.cells.keys().find((some) => periodNamedBy(row.cells.get(some)) && numberIn(rows[at + 1], some));
    if (column !== undefined) return yearsDown(table, row, column, asked);
  }
  return undefined;
}

function numberIn(row: Row | undefined, column: number): number | undefined {
  const cell = row?.cells.get(column) ?? '';
  return /^\d\d?$/.test(String(cell)) ? Number(cell) : yearlessPeriod(cell)?.number;
}

function yearsAcross(
  table: Table,
  header: Row,
  periods: Map<number, Cell>,
  above: Row | undefined,
  asked: string | undefined,
): Table {
  const labels = new Map<number, string>();
  const last = new Map<PeriodKind, { number: number; year: number }>();
  for (const [column, cell] of periods) {
    const { kind, number } = yearlessPeriod(cell)!;
    const [before, stated] = [last.get(kind), String(above?.cells.get(column))];
    const carried = before && before.year + Number(number < before.number);
    const year = /^20\d\d$/.test(stated) ? Number(stated) : (carried ?? Number(asked ?? refuse(header)));
    last.set(kind, { number, year });
    labels.set(column, written(year, kind, number));
  }
  return table.rewritten(({ number, cells }) =>
    number === header.number ? [...cells].map(([column, cell]) => [column, labels.get(column) ?? cell]) : cells,
  );
}

function yearsDown(table: Table, header: Row, column: number, asked: string | undefined): Table {
  const kind = periodNamedBy(header.cells.get(column))!;
  const years = header.cells.keys().find((at) => /^(year|ano|jahr|annee)$/.test(phraseOf(header.cells.get(at))));
  if (years === undefined && asked === undefined) refuse(header);
  let first: number | undefined;
  return table.rewritten((row) => {
    const number = row.number > header.number ? numberIn(row, column) : undefined;
    if (number === undefined) return row.cells;
    first ??= number;
    // The rows may be in any order, so only a number far below the first is of the next year.
    const isNextYear = first - number > (kind === 'week' ? 26 : 6);
    const year = years === undefined ? Number(asked) + Number(isNextYear) : row.cells.get(years);
    return [...row.cells].map(([at, cell]) => [
      at,
      at === column && year !== undefined ? written(year, kind, number) : cell,
    ]);
  });
}

function refuse(header: Row): never {
  throw InputError.at(
    `row ${header.number}`,
    `the weeks or months have no year; name that of the first with ${optionName('year')}`,
  );
}
