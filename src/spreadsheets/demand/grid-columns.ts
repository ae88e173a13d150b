import { quoted } from '../../input/fields';
import { grouped } from '../../input/limits';
import { roundQuantity } from '../../input/quantities';
import { refuseErrorValue } from '../cells/errors';
import { readProductId } from '../cells/product-ids';
import { namesOverflow } from '../cells/quantity-words';
import { columnLabel } from '../header';
import { optionName } from '../sheet-options.schema';
import { cellAt, cellError, columnName, type PlacedCell, type Row } from '../table';
import { columnTotal, type Body } from './body';
import type { DateReader } from './date-reader';
import type { Dates } from './demand-sums';

export function gridHeaders({ layout, quantityColumns }: Body): PlacedCell[] {
  return [...quantityColumns].flatMap((column) => cellAt(layout.header, column) ?? []);
}

/** A grid's products by column. */
export function productColumns(body: Body): Map<number, string> {
  const labelled = gridHeaders(body).map((placed) => ({
    placed,
    label: body.known.find(placed.cell) ?? readProductId(placed),
  }));
  refuseRepeats(labelled, (id) => id);
  return new Map(labelled.map(({ placed, label }) => [placed.column, label]));
}

/** A grid's dates by column, without the columns that hold none or that sum others. */
export function dateColumns(rows: Row[], reader: DateReader, body: Body): Map<number, Dates> {
  const { layout, leftOut, options } = body;
  const labelled = gridHeaders(body).flatMap((placed) => {
    const label = reader.read(placed);
    if (label) return { placed, label };
    if (!options.skip?.includes('undated')) {
      refuseErrorValue(placed);
      throw cellError(
        placed,
        `${reader.fault(placed)}; to leave the column out, use ${optionName('skip', ['undated'])}`,
      );
    }
    leaveColumnOut(rows, placed.column, body);
    return [];
  });
  refuseRepeats(labelled, (dates) => dates[0]!);

  // Days, then weeks, then months: a longer period either sums the columns within it, or has what they leave of it.
  const columns = new Map<number, Dates>();
  const columnOf = new Map<string, number>();
  const lengthOf = (dates: Dates): number => Math.min(dates.length, 28);
  for (const length of [1, 7, 28]) {
    const level = labelled.filter(({ label }) => lengthOf(label) === length);
    for (const { placed, label: dates } of level) {
      const within = new Set(dates.flatMap((date) => columnOf.get(date) ?? []));
      const rest = within.size === 0 ? dates : dates.filter((date) => !columnOf.has(date));
      const name = columnLabel(layout.header, placed.column);
      if (rest.length === 0 || (within.size > 0 && isSum(rows, placed.column, [...within], body))) {
        leftOut.passedOver.push(`${name}: a total`);
        continue;
      }
      if (rest !== dates)
        leftOut.notes.push(`${name} was spread over its ${rest.length} days that have no column of their own`);
      columns.set(placed.column, rest);
    }
    for (const { placed } of level)
      for (const date of columns.get(placed.column) ?? []) columnOf.set(date, placed.column);
  }
  return columns;
}

/** A week at either end may count for the month next to it. */
function isSum(rows: Row[], column: number, within: number[], body: Body): boolean {
  const [total, ...parts] = [column, ...within].map((at) => columnTotal(rows, at, body));
  return [parts, parts.slice(1), parts.slice(0, -1), parts.slice(1, -1)].some(
    (some) => some.length > 0 && Math.abs(some.reduce((sum, part) => sum + part) - total!) < 0.5,
  );
}

/** Says how much a grid holds under headers that are no dates. */
export function undatedColumns(rows: Row[], columns: number[], body: Body): string[] {
  const { header } = body.layout;
  return columns.flatMap((column) => {
    if (namesOverflow(header.cells.get(column))) return leaveColumnOut(rows, column, body) ?? [];
    const total = grouped(roundQuantity(columnTotal(rows, column, body)));
    return `${columnLabel(header, column)}: not a date (it holds ${total} in all)`;
  });
}

function leaveColumnOut(rows: Row[], column: number, { layout, leftOut, numbers }: Body): undefined {
  const reason = `${columnLabel(layout.header, column)} has no date; to plan it, head it with one`;
  for (const { number, cells } of rows) {
    const quantity = numbers.guess(cells.get(column) ?? 0);
    if (quantity) leftOut.add(reason, number, quantity);
  }
}

/** A date or product that heads two columns is far likelier a slip than an order line. */
function refuseRepeats<Label>(headers: { placed: PlacedCell; label: Label }[], nameOf: (label: Label) => string): void {
  const columns = new Map<Label, number>();
  for (const { placed, label } of headers) {
    const earlier = columns.get(label);
    if (earlier !== undefined)
      throw cellError(placed, `${quoted(nameOf(label))} heads column ${columnName(earlier)} too`);
    columns.set(label, placed.column);
  }
}
