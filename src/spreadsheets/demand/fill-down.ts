import { grouped } from '../../input/limits';
import { columnKind, identifies } from '../cells/kind-words';
import { mayBeTime } from '../cells/periods';
import { fitsDate, headerWords, isAside, phraseOf } from '../cells/words';
import { withCells, type Cell, type Row } from '../table';
import { hasFigure, labelColumns, lacks, otherColumns, type Body } from './body';

/** Each is copied into every line of its order, so their number must have a bound. */
const MOST_LABELS = 100;

function inheriting(row: Row, from: Row, columns: number[]): Row {
  const cells = columns.slice(0, MOST_LABELS).map((column) => [column, from.cells.get(column)] as const);
  return withCells(
    row,
    cells.filter((entry): entry is [number, Cell] => entry[1] !== undefined),
  );
}

/** A grouped report names each product or each date once, in a row of its own. No row of it then has both. */
export function underHeadings(rows: Row[], body: Body): Row[] {
  const { kind, columns } = body.layout;
  if (kind !== 'list') return rows;
  const isDated = (row: Row): boolean => mayBeTime(row.cells.get(columns.date!));
  const hasProduct = (row: Row): boolean => !lacks(row, 'product', body);
  if (rows.some((row) => hasProduct(row) && isDated(row))) return rows;
  const first = rows.find((row) => hasProduct(row) || isDated(row));
  if (!first) return rows;
  const [isHeading, isLine] = hasProduct(first) ? [hasProduct, isDated] : [isDated, hasProduct];
  if (!rows.some((row) => isLine(row) && hasFigure(row, body))) return rows;

  let heading = first;
  return rows.flatMap((row, at) => {
    if (isLine(row)) return inheriting(row, heading, labelColumns(heading, body));
    if (!isHeading(row)) return row;
    const next = rows[at + 1];
    const isOwnSum = [columns.date!, columns.product!].every(
      (column) => row.cells.get(column) === heading.cells.get(column),
    );
    heading = row;
    // With no lines below it, a quantity is its own, and must not vanish.
    if (!isOwnSum && hasFigure(row, body) && !(next && isLine(next))) return row;
    body.leftOut.passOver(row, 'the heading or the sum of a group');
    return [];
  });
}

/** Gives a row the date, product and status that only the first row of its order or group has. */
export function withLabelsFromAbove(rows: Row[], body: Body): Row[] {
  const { layout, options, leftOut } = body;
  const isShort = (row: Row): boolean => lacks(row, 'date', body) || lacks(row, 'product', body);
  const ofOrders = layout.kind === 'list' ? withOrderLabels(rows, body) : rows;
  let above: Row | undefined;
  const filled = ofOrders.map((row) => {
    if (!above || !isShort(row) || !hasFigure(row, body)) return isShort(row) ? row : (above = row);
    const [first = -1] = labelColumns(row, body);
    // In a grid, a product's further rows each have a label of their own: a measure or a customer.
    if (!options.fillDown && !(layout.kind === 'dates-across' && first > layout.columns.product!)) return row;
    const { date = -1, product = -1 } = layout.columns;
    return (above = inheriting(row, above, [
      date,
      product,
      ...labelColumns(above, body).filter((column) => column < first),
    ]));
  });

  const changed = filled.filter((row, at) => row !== rows[at] && isShort(rows[at]!) && !isShort(row));
  if (changed.length > 0) {
    const which = `${grouped(changed.length)}, first row ${changed[0]!.number}`;
    leftOut.notes.push(`rows with no date or product of their own took that of the row above (${which})`);
  }
  return filled;
}

/**
 * An order's further lines either repeat its number or leave it out, with all else that belongs to the whole order. An
 * empty date alone shows nothing: it may be an order that has none yet.
 */
function withOrderLabels(rows: Row[], body: Body): Row[] {
  const { header, columns } = body.layout;
  const key = orderColumn(body);
  if (key === undefined) return rows;
  const isNumbered = identifies(header.cells.get(key), false);
  const canLeaveOut = rows.every((row) => row.cells.has(key) || lacks(row, 'date', body) || !hasFigure(row, body));

  const firstLines = new Map<Row, Row>();
  const [inFirstLines, inFurtherLines] = [new Map<number, number>(), new Set<number>()];
  let first: Row | undefined;
  let orders = 0;
  for (const row of rows) {
    const number = row.cells.get(key);
    const goesOn = number === undefined ? canLeaveOut : isNumbered && number === first?.cells.get(key);
    if (first && goesOn && !lacks(row, 'product', body) && hasFigure(row, body)) {
      firstLines.set(row, first);
      for (const column of row.cells.keys()) inFurtherLines.add(column);
    } else if (number !== undefined && !goesOn && row.cells.size > 1) {
      [first, orders] = [row, orders + 1];
      for (const column of labelColumns(row, body)) inFirstLines.set(column, (inFirstLines.get(column) ?? 0) + 1);
    }
  }

  const ofWholeOrder = [...inFirstLines.keys()].filter(
    (column) => !inFurtherLines.has(column) && !/\bline/.test(phraseOf(header.cells.get(column))),
  );
  const isStatus = (column: number): boolean =>
    inFirstLines.get(column) === orders && /status|payment/.test(columnKind(header.cells.get(column)) ?? '');
  if (!ofWholeOrder.some((column) => column === columns.date || isStatus(column))) return rows;
  return rows.map((row) => (firstLines.has(row) ? inheriting(row, firstLines.get(row)!, ofWholeOrder) : row));
}

/** The order's number, else the customer, else whatever label the table starts with. */
function orderColumn(body: Body): number | undefined {
  const { header, columns } = body.layout;
  const others = otherColumns(body);
  const isLeading = (column: number): boolean => {
    const [cell, words] = [header.cells.get(column), headerWords(header.cells.get(column)!)];
    return (
      column < Math.min(columns.date!, columns.product!) && !columnKind(cell) && !isAside(words) && !fitsDate(words)
    );
  };
  return (
    others.find((column) => identifies(header.cells.get(column), false)) ??
    others.find((column) => identifies(header.cells.get(column), true)) ??
    others.find(isLeading)
  );
}
