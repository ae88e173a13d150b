import { quoted } from '../../input/fields';
import { InputError } from '../../input/input-error';
import { columnKind, identifies } from '../cells/kind-words';
import { columnLabel } from '../header';
import { optionName } from '../sheet-options.schema';
import { cellError, type Row } from '../table';
import { hasFigure, labelColumns, lacks, roughQuantity, type Body } from './body';
import { withoutFillers } from './fillers';
import { markOf, mayHaveMark, runningSums, type Sum } from './running-sums';

/** An empty column is the sign of a sum where at least this share of the rows that leave it empty are sums. */
const TELLING_SHARE = 0.75;

type Verdict = 'sum' | 'unclear' | 'order';

/**
 * Leaves out the sums that no label gives away. Arithmetic alone proves nothing, since an order may equal the sum of
 * others: a sum also has a mark, or lacks something that orders have, and does so throughout the file.
 */
export function withoutSubtotals(rows: Row[], body: Body): Row[] {
  const blanked = withoutFillers(rows, body);
  const isOrder = orderTest(blanked, body);
  return isOrder ? rows.filter((_, at) => isOrder(blanked[at]!, at)) : rows;
}

/** Undefined where no row can be a sum. */
function orderTest(rows: Row[], body: Body): ((row: Row, at: number) => boolean) | undefined {
  const { options, leftOut } = body;
  const { header } = body.layout;
  const filled = new Map<number, number>();
  const figureRows = rows.filter((row) => hasFigure(row, body));
  let hasMarks = false;
  for (const row of figureRows) {
    for (const column of labelColumns(row, body)) filled.set(column, (filled.get(column) ?? 0) + 1);
    hasMarks ||= mayHaveMark(row, body);
  }
  const blanksIn = (column: number): number => figureRows.length - filled.get(column)!;
  const signs = new Set([...filled.keys()].filter((column) => blanksIn(column) > 0 && mayBeSign(column, body)));
  if (signs.size === 0 && !hasMarks) return undefined;

  const judged = (order: Row[]): Map<Row, [Sum, Verdict]> =>
    judge(
      runningSums(order, body, (column) => signs.has(column)),
      figureRows.length,
      blanksIn,
      body,
    );
  const count = (verdicts: Map<Row, [Sum, Verdict]>): number =>
    [...verdicts.values()].filter(([, verdict]) => verdict === 'sum').length;
  // Some reports put each sum above its rows.
  const [below, above] = [judged(figureRows), judged(figureRows.toReversed())];
  const verdicts = count(above) > count(below) ? above : below;

  const sumShapes = new Set<string>();
  for (const [{ row, start, end, blanks }, verdict] of verdicts.values())
    if (verdict === 'sum' && end - start > 1 && blanks.some((column) => identifies(header.cells.get(column), true)))
      sumShapes.add(shapeOf(row, body));
  // A row that looks like the file's sums is no plain order, even where its figures do not add up.
  const isLikeSums = (row: Row): boolean =>
    sumShapes.size > 0 &&
    sumShapes.has(shapeOf(row, body)) &&
    !lacks(row, 'product', body) &&
    roughQuantity(row, body) !== 0;

  return (row, at) => {
    const [sum, found] = verdicts.get(row) ?? [undefined, markedVerdict(row, rows[at - 1], body)];
    const verdict = found === 'order' && isLikeSums(row) ? (sum ? 'sum' : 'unclear') : found;
    if (verdict === 'order') return true;
    const isWhole = !lacks(row, 'date', body) && !lacks(row, 'product', body);
    const wanted =
      options.subtotals ?? (lacks(row, 'date', body) && options.skip?.includes('undated') ? 'skip' : undefined);
    if (wanted === 'count' && (isWhole || verdict === 'unclear')) return true;
    if (verdict === 'unclear' && wanted === undefined) throw question(row, sum, body);
    leftOut.add('subtotals, which repeat other rows', row.number, roughQuantity(row, body));
    return false;
  };
}

const shapeOf = (row: Row, body: Body): string => labelColumns(row, body).join();

function mayBeSign(column: number, { layout }: Body): boolean {
  const kind = columnKind(layout.header.cells.get(column));
  return (
    column === layout.columns.product ||
    (layout.header.cells.has(column) && kind !== 'remark' && kind !== 'cancel-mark') ||
    column === layout.columns.date
  );
}

function judge(
  sums: Sum[],
  rowCount: number,
  blanksIn: (column: number) => number,
  body: Body,
): Map<Row, [Sum, Verdict]> {
  const { header, kind } = body.layout;
  const sumsBlankIn = new Map<number, number>();
  const byShape = new Map<string, Sum[]>();
  for (const column of new Set(sums.flatMap(({ blanks }) => blanks)))
    sumsBlankIn.set(column, sums.filter(({ row }) => !row.cells.has(column)).length);
  for (const sum of sums) {
    const shape = shapeOf(sum.row, body);
    if (byShape.get(shape)?.push(sum) === undefined) byShape.set(shape, [sum]);
  }
  const keys = new Set([...sumsBlankIn.keys()].filter((column) => identifies(header.cells.get(column), true)));

  const verdicts = new Map<Row, [Sum, Verdict]>();
  for (const alike of byShape.values()) {
    const ofSeveral = alike.filter(({ quantity, start, end }) => quantity !== 0 && end - start > 1).length;
    const coversAll = alike.reduce((covered, { start, end }) => covered + end - start, 0) >= rowCount - sums.length;
    const verdictOn = ({ row, quantity, start, end, blanks, marked }: Sum): Verdict => {
      if (quantity === 0) return marked ? 'sum' : 'order';
      const [noDate, noProduct, isOfSeveral] = [lacks(row, 'date', body), lacks(row, 'product', body), end - start > 1];
      const isBare = kind === 'list' ? noDate && noProduct : labelColumns(row, body).length === 0 && isOfSeveral;
      if (marked || isBare || (noProduct && isOfSeveral)) return 'sum';
      const hasKey = blanks.some((column) => keys.has(column));
      if (!blanks.some((column) => sumsBlankIn.get(column)! >= TELLING_SHARE * blanksIn(column)))
        return hasKey && isOfSeveral && ofSeveral > 1 && !noDate ? 'unclear' : 'order';
      if (ofSeveral > 1 || (coversAll && (alike.length > 1 || (isOfSeveral && (hasKey || noDate))))) return 'sum';
      return isOfSeveral || (hasKey && !noProduct) ? 'unclear' : 'order';
    };
    for (const sum of alike) verdicts.set(sum.row, [sum, verdictOn(sum)]);
  }
  return verdicts;
}

/** A row with a mark whose figures do not add up, as after rounding, or when rows were deleted from the export. */
function markedVerdict(row: Row, above: Row | undefined, body: Body): Verdict {
  const mark = above && row.cells.size > 2 ? markOf(row, body) : undefined;
  if (!above || !mark) return 'order';
  const lacksSomething = labelColumns(above, body).some((column) => !row.cells.has(column));
  if (mark.cell.startsWith('*')) return lacksSomething && !body.layout.header.cells.has(mark.column) ? 'sum' : 'order';
  const { date = -1, product = -1 } = body.layout.columns;
  return [date, product].every((column) => row.cells.get(column) === above.cells.get(column)) ? 'unclear' : 'order';
}

function question(row: Row, sum: Sum | undefined, body: Body): InputError {
  const remedy = `say whether such rows are subtotals or orders with ${optionName('subtotals', ['skip', 'count'])}`;
  const mark = markOf(row, body);
  if (mark)
    return cellError({ row: row.number, ...mark }, `${quoted(mark.cell)} may mark a sum of the rows above; ${remedy}`);
  const fault = sum
    ? `equals the sum of the rows next to it, and has nothing in ${columnLabel(body.layout.header, sum.blanks[0]!)}`
    : "has the empty cells of the file's subtotals, but is not the sum of the rows next to it";
  const undated = lacks(row, 'date', body) ? `, or leave it out with ${optionName('skip', ['undated'])}` : '';
  return InputError.at(`row ${row.number}`, `${fault}; ${remedy}${undated}`);
}
