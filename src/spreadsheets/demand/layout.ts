import { quoted } from '../../input/fields';
import { InputError } from '../../input/input-error';
import { looksLikeNumber } from '../cells/numbers';
import { looksLikeTime, mayBeTime } from '../cells/periods';
import type { KnownProducts } from '../cells/product-ids';
import { fitsDate, headerWords, phraseOf } from '../cells/words';
import { HEADER_SEARCH_ROWS, namedColumns, onlyColumn } from '../header';
import { optionName, type DemandOptions } from '../sheet-options.schema';
import type { Row, Table } from '../table';
import type { Understood } from '../understood.schema';
import { chooseColumns } from './choose-columns';
import { readingOf, type Reading, type Role } from './readings';

const ROWS_SAMPLED = 20;
const SETTINGS_HEADER =
  /^(name|key|param\w*|setting|option|nome|nombre|nom|chave|clave|cle) (value|valor|wert|valeur)\b/;
const ROLES = { date: 'dates', product: 'product ids', quantity: 'quantities' } as const;

/** Where a table keeps its demand. Of date and product, one that has no column stands in the header. */
export interface Layout {
  kind: Understood['layout'];
  header: Row;
  /** The header's place among the table's filled rows. */
  headerIndex: number;
  columns: Partial<Record<Role | 'delivered', number>>;
  /** Whether a header word or one of the line's ids speaks for it, and not only a date that happens to be there. */
  named: boolean;
}

/** Tries each of the first rows as the header of each layout, and takes the reading with the most evidence. */
export function findLayout(table: Table, options: DemandOptions, known: KnownProducts): Layout | undefined {
  const rows = [...table.rows(0, HEADER_SEARCH_ROWS + ROWS_SAMPLED)];
  let best: (Reading & { headerIndex: number }) | undefined;
  for (const [headerIndex, row] of rows.slice(0, HEADER_SEARCH_ROWS).entries()) {
    // Once demand has begun, a later header starts a second table, and must not turn the first into a title.
    if (best && startsDemand(row, best, rows[best.headerIndex]!)) break;
    const candidate = { row, below: rows.slice(headerIndex + 1, headerIndex + 1 + ROWS_SAMPLED), options, known };
    const reading = readingOf(candidate);
    if (reading && (!best || reading.score > best.score)) best = { ...reading, headerIndex };
  }
  if (!best || (!best.named && rows.slice(0, best.headerIndex + 1).some(headsSettings))) return undefined;
  refuseUnknownHeaders(rows, options);

  const header = rows[best.headerIndex]!;
  const chosen = chooseColumns({ table, header, headerIndex: best.headerIndex, options, known }, best.columns);
  const columns: Layout['columns'] = {};
  for (const [role, found] of Object.entries(chosen) as [Role, number[]][]) {
    const column = onlyColumn(header, found, ROLES[role], `name the column with ${optionName(`${role}Column`)}`);
    if (Object.values(columns).includes(column))
      throw InputError.at('', `${optionName(`${role}Column`)} names a column that holds something else`);
    columns[role] = column;
  }
  return { kind: best.kind, header, headerIndex: best.headerIndex, columns, named: best.named };
}

function headsSettings({ cells }: Row): boolean {
  return SETTINGS_HEADER.test(cells.values().slice(0, 2).map(phraseOf).join(' '));
}

function startsDemand(row: Row, { columns, score }: Reading, header: Row): boolean {
  const numbers = [...row.cells].filter(([, cell]) => looksLikeNumber(cell)).map(([column]) => column);
  // One date with a number below it may still be a title: "Printed, 2026-12-30" above "Line, 3".
  if (!columns.date) return score > 1 && numbers.some((column) => mayBeTime(header.cells.get(column)));
  const dated = columns.date.filter((column) => {
    const isDate = fitsDate(headerWords(header.cells.get(column) ?? '')) > 0 ? mayBeTime : looksLikeTime;
    return isDate(row.cells.get(column) ?? '');
  });
  return dated.length > 0 && numbers.some((column) => !dated.includes(column));
}

function refuseUnknownHeaders(rows: Row[], options: DemandOptions): void {
  for (const role of Object.keys(ROLES) as Role[]) {
    const name = options[`${role}Column`];
    if (name !== undefined && !rows.some((row) => namedColumns(row, name).length > 0))
      throw InputError.at('', `${optionName(`${role}Column`)} names ${quoted(name)}, but no column has that header`);
  }
}
