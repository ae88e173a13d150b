import { quoted } from '../input/fields';
import { InputError } from '../input/input-error';
import { headerWords, plainWords, type Fit } from './cells/words';
import { columnName, columnNumber, type Row } from './table';

/** How many filled rows from the top are searched for the header. */
export const HEADER_SEARCH_ROWS = 50;

/** The columns whose headers fit a role best. Several mean that the header cannot decide. */
export interface Match {
  columns: number[];
  fit: number;
}

export function bestColumns(row: Row, fits: Fit, allowed: (column: number) => boolean = () => true): Match {
  let best: Match = { columns: [], fit: 0 };
  for (const [column, cell] of row.cells) {
    const fit = allowed(column) ? fits(headerWords(cell), cell) : 0;
    if (fit > best.fit) best = { columns: [column], fit };
    else if (fit > 0 && fit === best.fit) best.columns.push(column);
  }
  return best;
}

/** The columns that a flag names, by their header or else by a letter. */
export function namedColumns(row: Row, name: string): number[] {
  const headed = (same: (header: string) => boolean): number[] =>
    [...row.cells].filter(([, cell]) => same(String(cell))).map(([column]) => column);
  const exact = headed((header) => header === name.trim());
  if (exact.length > 0) return exact;
  const plain = plainWords(name);
  const alike = plain === '' ? [] : headed((header) => plainWords(header) === plain);
  return alike.length === 0 && /^[A-Z]{1,2}$/.test(name) ? [columnNumber(name)] : alike;
}

/** Such as `column C ("Qty")`. */
export function columnLabel(header: Row, column: number): string {
  const cell = header.cells.get(column);
  return `column ${columnName(column)}${cell === undefined ? '' : ` (${quoted(String(cell))})`}`;
}

export function onlyColumn(header: Row, columns: number[], what: string, remedy: string): number {
  if (columns.length === 1) return columns[0]!;
  const labels = (list: number[]): string[] => list.slice(0, 12).map((column) => columnLabel(header, column));
  const fault =
    columns.length === 0
      ? `none of ${labels([...header.cells.keys()]).join(', ')} is known to hold the ${what}`
      : `${labels(columns).join(' and ')} could each hold the ${what}`;
  throw InputError.at(`row ${header.number}`, `${fault}; ${remedy}`);
}
