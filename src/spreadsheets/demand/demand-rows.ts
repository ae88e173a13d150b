import { InputError } from '../../input/input-error';
import { isErrorValue } from '../cells/errors';
import { mayBeTime } from '../cells/periods';
import { fitsProduct, headerWords, isAverage, isRemark, isTotal, mentionsTotal } from '../cells/words';
import type { Cell, Row } from '../table';
import { hasFigure, quantitiesOf, type Body } from './body';
import { underHeadings, withLabelsFromAbove } from './fill-down';
import { withoutSubtotals } from './subtotals';

/** The rows below the header that are meant as demand, each with its own labels. The others are listed, or refused. */
export function demandRows(body: Body): Row[] {
  const { table, layout, quantityColumns, numbers, leftOut } = body;
  for (const row of table.rows(0, layout.headerIndex)) {
    if (isDemandAboveHeader(row, body))
      throw InputError.at(
        `row ${row.number}`,
        `looks like demand, but stands above the header in row ${layout.header.number}`,
      );
    leftOut.passOver(row, 'above the header');
  }

  const all = table.unmergedRows(layout.headerIndex + 1, (column) => !quantityColumns.has(column));
  const rows = withoutLabelledTotals(all, body);
  for (const row of rows) {
    if (numbers.way !== undefined) break;
    for (const quantity of quantitiesOf(row, body)) numbers.see(quantity);
  }
  return withoutRemarks(withLabelsFromAbove(withoutSubtotals(underHeadings(rows, body), body), body), body);
}

function isDemandAboveHeader(row: Row, body: Body): boolean {
  const { date, product } = body.layout.columns;
  const labelled = date === undefined ? body.known.find(row.cells.get(product!)) : mayBeTime(row.cells.get(date));
  return Boolean(labelled) && hasFigure(row, body);
}

function labelsOf({ cells }: Row, { layout }: Body): { date?: Cell; product?: Cell } {
  return { date: cells.get(layout.columns.date ?? -1), product: cells.get(layout.columns.product ?? -1) };
}

/** Beside quantities, anything with a digit is meant as a date, and a wrong one is refused later. */
function hasDate(row: Row, body: Body): boolean {
  const { date } = labelsOf(row, body);
  if (date === undefined) return body.layout.kind === 'dates-across';
  if (quantitiesOf(row, body).length === 0) return mayBeTime(date);
  return /\d/.test(String(date)) && !isTotalLabel(date);
}

function withoutLabelledTotals(rows: Row[], body: Body): Row[] {
  const productsSeen = new Set<string>();
  return rows.filter((row) => {
    const reason = reasonToSkip(row, body, productsSeen);
    const { product } = labelsOf(row, body);
    if (reason !== undefined) body.leftOut.passOver(row, reason);
    else if (product !== undefined) productsSeen.add(String(product));
    return reason === undefined;
  });
}

function reasonToSkip(row: Row, body: Body, productsSeen: Set<string>): string | undefined {
  const { layout, known } = body;
  const { product } = labelsOf(row, body);
  const isDated = hasDate(row, body);
  const isProduct = product !== undefined && (productsSeen.has(String(product)) || known.find(product) !== undefined);
  if (isDated && (layout.kind === 'dates-down' || isProduct)) return undefined;

  const { cells: headers } = layout.header;
  if (row.cells.size === headers.size && [...row.cells].every(([column, cell]) => headers.get(column) === cell))
    return 'the header again';
  // Beside a product, "Total Energies" is the customer of an order that has no date in its own row.
  const marksTotal = (cell: Cell): boolean =>
    isTotalLabel(cell) &&
    known.find(cell) === undefined &&
    (!isProduct || cell === labelsOf(row, body).date || isTotalOf(cell, productsSeen));
  if (isDated && product !== undefined ? isTotalOf(product, productsSeen) : row.cells.values().some(marksTotal))
    return 'a total';

  if (layout.kind !== 'dates-across' || product === undefined) return undefined;
  if (quantitiesOf(row, body).length > 0 && fitsProduct(headerWords(product)) > 1) throw secondTable(row);
  return isAverage(headerWords(product)) ? 'an average' : undefined;
}

function withoutRemarks(rows: Row[], body: Body): Row[] {
  let hasBegun = false;
  let otherHeader: Row | undefined;
  return rows.filter((row) => {
    if (holdsDemand(row, body)) {
      if (otherHeader) throw secondTable(otherHeader);
      return (hasBegun = true);
    }
    if (hasBegun && quantitiesOf(row, body).length > 0) otherHeader ??= row;
    body.leftOut.passOver(row, 'no demand in it');
    return false;
  });
}

function holdsDemand(row: Row, body: Body): boolean {
  const { layout, known } = body;
  const { date, product } = labelsOf(row, body);
  // A name alone is a product with no demand, unless the line's products show it to be a heading.
  if (layout.kind === 'dates-across' && product !== undefined)
    return row.cells.size > 1 || known.find(product) !== undefined || !(known.given || isRemark(product));
  const isLabelled = (layout.kind === 'dates-down' || product !== undefined) && hasDate(row, body);
  const isOrdered = known.find(product) !== undefined && quantitiesOf(row, body).length > 0;
  return isLabelled || isOrdered || hasFigure(row, body) || (date !== undefined && isErrorValue(date));
}

function secondTable(row: Row): InputError {
  return InputError.at(`row ${row.number}`, 'looks like the header of a second table; keep one table in a sheet');
}

function isTotalLabel(cell: Cell): boolean {
  return typeof cell === 'string' && /[a-z]{3}/i.test(cell) && mentionsTotal(headerWords(cell));
}

/** "Total", or a subtotal such as "P1 Total", "Total for P1" or "* P1" below the rows of P1. */
function isTotalOf(cell: Cell, productsSeen: Set<string>): boolean {
  if (isTotal(headerWords(cell)) || /^\*+$/.test(String(cell))) return true;
  const words = String(cell).split(' ');
  const isSubtotal = (label: string[], id: string[]): boolean =>
    productsSeen.has(id.join(' ')) &&
    (/^\*+$/.test(label[0]!) || isTotal(headerWords(label.join(' ').replace(/ (for|für|pour|para|-)$/, ''))));
  return [1, 2].some(
    (count) =>
      isSubtotal(words.slice(0, count), words.slice(count)) || isSubtotal(words.slice(-count), words.slice(0, -count)),
  );
}
