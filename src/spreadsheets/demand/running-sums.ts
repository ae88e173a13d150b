import { toThousandths } from '../../input/quantities';
import { identifies } from '../cells/kind-words';
import { isFigure } from '../cells/numbers';
import { namesValue } from '../cells/quantity-words';
import { headerWords, isTotal, mentionsTotal } from '../cells/words';
import type { Cell, Row } from '../table';
import { columnTotal, labelColumns, quantitiesOf, type Body } from './body';

/** A row that equals the sum of the rows before it, and names nothing that they do not all share. */
export interface Sum {
  row: Row;
  quantity: number;
  /** The rows that it sums, counted among those that are no sums. */
  start: number;
  end: number;
  /** The columns that it leaves empty and the row before it does not. */
  blanks: number[];
  marked: boolean;
}

const STARS = /^\*+$/;
const SIGMA = /^[Σ∑]$/;
const MAY_MARK = /^[*Σ∑]|tot|sum|som|ergebnis|gesamt|sult|cumul/i;

export function mayHaveMark(row: Row, body: Body): boolean {
  return labelColumns(row, body).some((column) => MAY_MARK.test(String(row.cells.get(column))));
}

/** A row's cell that says "sum": SAP's stars before the row, or a word such as "Total" beside the product. */
export function markOf(row: Row, body: Body): { column: number; cell: string } | undefined {
  const { date = -1, product = -1 } = body.layout.columns;
  for (const [at, column] of labelColumns(row, body).entries()) {
    const cell = row.cells.get(column)!;
    if (typeof cell !== 'string' || column === product || !MAY_MARK.test(cell)) continue;
    const isOfOwn = [date, product].some((own) => row.cells.has(own) && isTotalOf(cell, row.cells.get(own)!));
    if (STARS.test(cell) ? at === 0 : isOfOwn || SIGMA.test(cell) || isTotal(headerWords(cell)))
      return { column, cell };
  }
  return undefined;
}

/** One pass: each label column remembers since when it has not changed, and each sum marks where the next may start. */
export function runningSums(rows: Row[], body: Body, isSign: (column: number) => boolean): Sum[] {
  const sums: Sum[] = [];
  const details: Row[] = [];
  const totals = [0];
  const afterSums = new Map([[0, 0]]);
  const runs = new Map<number, { cell: Cell; start: number }>();

  const sumIn = (row: Row, quantity: number, above: Row): Sum | undefined => {
    const blanks = labelColumns(above, body).filter((column) => !row.cells.has(column) && isSign(column));
    const mark = markOf(row, body);
    let marked = mark !== undefined;
    let earliest = 0;
    const figures: number[] = [];
    for (const column of labelColumns(row, body)) {
      const [cell, run] = [row.cells.get(column)!, runs.get(column)];
      if (column === mark?.column) continue;
      if (isFigure(cell) && !isLabel(column, body)) figures.push(column);
      else if (run?.cell === cell) earliest = Math.max(earliest, run.start);
      else if (run && isTotalOf(cell, run.cell)) [marked, earliest] = [true, Math.max(earliest, run.start)];
      else return undefined;
    }
    if (!marked && blanks.length === 0) return undefined;

    const end = details.length;
    const before = totals[end]! - quantity;
    const groups = Object.values(body.layout.columns).map((column) => runs.get(column)?.start);
    // A report adds up its figures first and rounds them to two decimals after.
    const slack = (at: number): number =>
      end - at > 1 && totals[end]! % 1000 !== totals[at]! % 1000 ? 5 * (end - at + 1) : 0;
    const start = [afterSums.get(before), sums.at(-1)?.end, earliest, ...groups].find(
      (at) => at !== undefined && at >= earliest && at < end && Math.abs(totals[at]! - before) <= slack(at),
    );
    if (start === undefined) return undefined;
    const fits = (column: number): boolean =>
      runs.get(column)?.cell === row.cells.get(column) || isAggregate(row, column, details.slice(start), body);
    return marked || figures.every(fits) ? { row, quantity, start, end, blanks, marked } : undefined;
  };

  for (const row of rows) {
    const quantity = thousandthsOf(row, body);
    const above = details.at(-1);
    const sum = above && sumIn(row, quantity, above);
    if (sum) {
      sums.push(sum);
      afterSums.set(totals.at(-1)!, details.length);
      continue;
    }
    for (const column of labelColumns(row, body)) {
      const cell = row.cells.get(column)!;
      if (runs.get(column)?.cell !== cell) runs.set(column, { cell, start: details.length });
    }
    details.push(row);
    totals.push(totals.at(-1)! + quantity);
  }
  return sums;
}

function thousandthsOf(row: Row, body: Body): number {
  const readable = quantitiesOf(row, body).filter(({ cell }) => body.numbers.canRead(cell));
  // Where the decimal mark is open, this asks for it: the sums depend on it.
  const read = readable.map((placed) =>
    body.numbers.way ? body.numbers.guess(placed.cell) : body.numbers.read(placed),
  );
  return read.reduce((sum: number, quantity) => sum + toThousandths(quantity ?? 0), 0);
}

const labelKinds = new WeakMap<Body, Map<number, boolean>>();

/** Whether a column's numbers name something, as an order's does, and are not amounts to add up. */
function isLabel(column: number, body: Body): boolean {
  const { header, columns } = body.layout;
  const kinds = labelKinds.get(body) ?? labelKinds.set(body, new Map()).get(body)!;
  if (!kinds.has(column))
    kinds.set(
      column,
      column === columns.date || column === columns.product || identifies(header.cells.get(column), true),
    );
  return kinds.get(column)!;
}

/** "Acme Total" below the rows of Acme. */
function isTotalOf(cell: Cell, label: Cell): boolean {
  const [text, name] = [String(cell), String(label)];
  return MAY_MARK.test(text) && text.includes(name) && mentionsTotal(headerWords(text.replace(name, ' ')));
}

/** Any other whole number that is neither the column's sum nor the count of rows may be a new order's number. */
function isAggregate(row: Row, column: number, summed: Row[], body: Body): boolean {
  const value = body.numbers.guess(row.cells.get(column)!) ?? NaN;
  if (!Number.isInteger(value) || value === summed.length || namesValue(body.layout.header.cells.get(column)))
    return true;
  return Math.abs(columnTotal(summed, column, body) - value) < 1;
}
