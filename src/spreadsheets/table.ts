import { InputError } from '../input/input-error';
import { RowCells, type Cells } from './row-cells';

/** A workbook's number stays a number. All else is text, and a workbook's date is `YYYY-MM-DD` text. */
export type Cell = string | number;

export interface Row {
  /** As a spreadsheet program shows it: from 1, with empty rows counted. */
  number: number;
  /** The cells that are not empty, by column, from 0. */
  cells: Cells<Cell>;
  /** How many fields a CSV row has, empty ones included. */
  width: number;
}

export interface PlacedCell {
  cell: Cell;
  row: number;
  column: number;
}

export type Source =
  { format: 'csv'; encoding: string; separator: string } | { format: 'xlsx'; sheet: string; dateSystem: DateSystem };

export type DateSystem = '1900' | '1904';

/** Each is copied into every row that it covers, so their number must have a bound. */
const MOST_MERGED_LABELS = 30;

/** The filled cells of one sheet. They lie in flat lists, so that memory follows their count and not their spread. */
export class Table {
  /** Rows that a workbook hides or filters out. */
  hiddenRows = 0;
  /** Columns in which a workbook shows numbers with a currency. */
  readonly moneyColumns = new Set<number>();
  /** Dates that a workbook shows without their day, as in "Jan 27". */
  readonly shownAsMonths = new Set<Cell>();
  private readonly cells: Cell[] = [];
  private readonly columns: number[] = [];
  private readonly rowStarts: number[] = [];
  private readonly rowNumbers: number[] = [];
  private readonly rowWidths: number[] = [];
  private readonly mergeEnds = new Map<number, Map<number, number>>();

  constructor(readonly source: Source) {}

  get rowCount(): number {
    return this.rowStarts.length;
  }

  /** Cells must come row by row, from left to right. */
  add(row: number, column: number, cell: Cell, rowWidth = 0): void {
    const value = typeof cell === 'string' ? trimmed(cell) : cell;
    if (value === '') return;
    if (this.rowNumbers[this.rowNumbers.length - 1] !== row) {
      this.rowStarts.push(this.cells.length);
      this.rowNumbers.push(row);
      this.rowWidths.push(rowWidth);
    } else if (column <= this.columns[this.columns.length - 1]!) throw new Error(`row ${row} is out of order`);
    this.cells.push(value);
    this.columns.push(column);
  }

  mergeDown(row: number, column: number, lastRow: number): void {
    if (lastRow > row)
      this.mergeEnds.set(row, (this.mergeEnds.get(row) ?? new Map<number, number>()).set(column, lastRow));
  }

  /** The rows from the `from`th on, with a label that is merged over several rows standing in each of them. */
  unmergedRows(from: number, isLabel: (column: number) => boolean): Row[] {
    let open: { column: number; cell: Cell; lastRow: number }[] = [];
    return Array.from(this.rows(from), (row) => {
      if (open.length > 0) open = open.filter(({ lastRow }) => lastRow >= row.number).slice(0, MOST_MERGED_LABELS);
      const filled =
        open.length > 0
          ? withCells(
              row,
              open.map(({ column, cell }) => [column, cell]),
            )
          : row;
      for (const [column, lastRow] of this.mergeEnds.get(row.number) ?? []) {
        const cell = row.cells.get(column);
        if (cell !== undefined && isLabel(column)) open.push({ column, cell, lastRow });
      }
      return filled;
    });
  }

  /** The filled cells of a column, from the `from`th row down. */
  *column(column: number, from = 0): Generator<Cell> {
    for (const { cells } of this.rows(from)) if (cells.has(column)) yield cells.get(column)!;
  }

  /** A copy in which each row has the cells that `rewrite` gives it. */
  rewritten(rewrite: (row: Row) => Iterable<[number, Cell]>): Table {
    const table = new Table(this.source);
    for (const row of this.rows())
      for (const [column, cell] of rewrite(row)) table.add(row.number, column, cell, row.width);
    const { hiddenRows, moneyColumns, shownAsMonths, mergeEnds } = this;
    return Object.assign(table, { hiddenRows, moneyColumns, shownAsMonths, mergeEnds });
  }

  /** The rows that are not empty, from the `from`th to before the `to`th of them. */
  *rows(from = 0, to = Infinity): Generator<Row> {
    for (let index = from; index < Math.min(to, this.rowCount); index++) {
      const end = this.rowStarts[index + 1] ?? this.cells.length;
      const cells = new RowCells(this.cells, this.columns, this.rowStarts[index]!, end);
      yield { number: this.rowNumbers[index]!, cells, width: this.rowWidths[index]! };
    }
  }
}

const UNSEEN = /[\s\u200b\u200e\u200f\u202a-\u202e\u2060]/;

/** Without the spaces around it, and the invisible marks that come along when text is copied from a web page. */
export function trimmed(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isUnseen(text, start)) start++;
  while (start < end && isUnseen(text, end - 1)) end--;
  return text.slice(start, end);
}

function isUnseen(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  // Plain ASCII is ruled out first, as this runs twice for every cell.
  return (code <= 32 || code >= 127) && UNSEEN.test(text[at]!);
}

/** The row, with these cells where it has none. */
export function withCells(row: Row, more: Iterable<readonly [number, Cell]>): Row {
  return rowOf(
    row,
    [...new Map([...more, ...row.cells])].sort(([a], [b]) => a - b),
  );
}

export function withoutCells(row: Row, columns: number[]): Row {
  return rowOf(
    row,
    [...row.cells].filter(([column]) => !columns.includes(column)),
  );
}

function rowOf(row: Row, cells: [number, Cell][]): Row {
  const [columns, values] = [cells.map(([column]) => column), cells.map(([, cell]) => cell)];
  return { ...row, cells: new RowCells(values, columns, 0, cells.length) };
}

export function cellAt(row: Row, column: number): PlacedCell | undefined {
  const cell = row.cells.get(column);
  return cell === undefined ? undefined : { cell, row: row.number, column };
}

/** Column 0 is A, and 26 is AA. */
export function columnName(column: number): string {
  return (column < 26 ? '' : columnName(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

export function columnNumber(letters: string): number {
  let column = 0;
  for (let at = 0; at < letters.length; at++) column = column * 26 + letters.charCodeAt(at) - 64;
  return column - 1;
}

export function placeName({ row, column }: { row: number; column: number }): string {
  return `row ${row}, column ${columnName(column)}`;
}

export function cellError(place: { row: number; column: number }, message: string): InputError {
  return InputError.at(placeName(place), message);
}
