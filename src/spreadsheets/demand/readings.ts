import { looksLikeDate } from '../cells/dates';
import { looksLikeNumber } from '../cells/numbers';
import { looksLikeTime, mayBeTime } from '../cells/periods';
import type { KnownProducts } from '../cells/product-ids';
import { fitsQuantity } from '../cells/quantity-words';
import { AMOUNT, fitsDate, fitsProduct, headerWords, namesMoney, QUANTITY, type Fit } from '../cells/words';
import { bestColumns, namedColumns, type Match } from '../header';
import type { DemandOptions } from '../sheet-options.schema';
import type { Cell, Row } from '../table';
import type { Understood } from '../understood.schema';

/** A column that a flag names, or that holds the line's own ids, beats every header word. */
const CERTAIN = 4;

export type Role = 'date' | 'product' | 'quantity';

/** One way to read one row as the header. */
export interface Reading {
  kind: Understood['layout'];
  score: number;
  named: boolean;
  columns: Partial<Record<Role, number[]>>;
}

interface Candidate {
  row: Row;
  below: Row[];
  options: DemandOptions;
  known: KnownProducts;
}

export function readingOf(candidate: Candidate): Reading | undefined {
  return datesAcross(candidate) ?? datesInColumn(candidate);
}

function match({ row, options, known }: Candidate, role: Role, fits: Fit): Match {
  const name = options[`${role}Column`];
  const mayBe = (cell: Cell | undefined): boolean => known.find(cell) === undefined && !namesMoney(cell);
  if (name === undefined) return bestColumns(row, fits, (column) => mayBe(row.cells.get(column)));
  const columns = namedColumns(row, name);
  return { columns, fit: columns.length > 0 ? CERTAIN : 0 };
}

function columnsHolding(rows: Row[], holds: (cell: Cell) => boolean): number[] {
  const columns = rows.flatMap((row) => [...row.cells].filter(([, cell]) => holds(cell)).map(([column]) => column));
  return [...new Set(columns)].sort((a, b) => a - b);
}

function productMatch(candidate: Candidate): Match {
  const { row, below, known, options } = candidate;
  const byHeader = match(candidate, 'product', fitsProduct);
  if (options.productColumn !== undefined) return byHeader;
  const holding = columnsHolding(below, (cell) => known.find(cell) !== undefined);
  const headed = bestColumns(row, fitsProduct, (column) => holding.includes(column)).columns;
  // The quantity 7 is no evidence of the product "7", so a number counts only under a product's header.
  const columns = headed.length > 0 ? headed : columnsHolding(below, (cell) => isKnownText(cell, known));
  return columns.length > 0 ? { columns, fit: CERTAIN } : byHeader;
}

function isKnownText(cell: Cell, known: KnownProducts): boolean {
  return known.find(cell) !== undefined && !looksLikeNumber(cell);
}

function datesAcross(candidate: Candidate): Reading | undefined {
  const { row, below, options, known } = candidate;
  if (options.dateColumn !== undefined || options.quantityColumn !== undefined) return undefined;
  const dated = [...row.cells].filter(([, cell]) => mayBeTime(cell) && !known.find(cell));
  const [firstDate] = dated[0] ?? [];
  if (firstDate === undefined) return undefined;
  const labels = [...row.cells].filter(([column]) => column < firstDate).map(([, cell]) => cell);
  if (labels.some((cell) => known.find(cell))) return undefined;
  // A list may have a further column for a month.
  const fits = (fit: Fit): boolean => labels.some((cell) => fit(headerWords(cell), cell) > 1);
  if (fits(fitsDate) && fits(fitsQuantity) && !dated.some(([, cell]) => looksLikeDate(cell))) return undefined;

  const left = columnsHolding(below, () => true).filter((column) => column < firstDate);
  // With dates down the side, this row is a title, or holds product ids that happen to look like dates.
  const isDate = labels.some((cell) => fitsDate(headerWords(cell)) > 0) ? mayBeTime : looksLikeDate;
  const side = below.flatMap((next) => next.cells.get(left[0]!) ?? []);
  if (side.filter((cell) => isDate(cell) && !known.find(cell)).length * 2 >= side.length) return undefined;
  const under = below.slice(0, 3).flatMap((next) => dated.flatMap(([column]) => next.cells.get(column) ?? []));
  const firstValue = under.find((cell) => looksLikeNumber(cell) || looksLikeTime(cell));
  if (under.length > 0 && (firstValue === undefined || !looksLikeNumber(firstValue))) return undefined;

  const headed = labels.length > 0 && match(candidate, 'product', fitsProduct).fit > 0;
  // Five-digit quantities look like serials, so serials need a corner that says this is a header.
  const plainCorner = labels.every((cell) => fitsDate(headerWords(cell)) > 0);
  if (!headed && !plainCorner && !dated.some(([, cell]) => looksLikeTime(cell))) return undefined;

  const product = productMatch(candidate);
  const named = product.fit > 0 || options.productColumn !== undefined;
  const score = Math.min(dated.length, 3) + (headed ? 5 : product.fit > 0 && dated.length > 1 ? 3 : 0);
  return {
    kind: 'dates-across',
    score,
    named: named || dated.length > 1,
    columns: { product: named ? product.columns : left },
  };
}

/** A list, or dates down and products across. */
function datesInColumn(candidate: Candidate): Reading | undefined {
  const { row, below, options, known } = candidate;
  const cells = [...row.cells.values()];
  if (cells.some((cell) => looksLikeDate(cell) && !looksLikeNumber(cell) && !known.find(cell))) return undefined;
  const date = dateMatch(candidate);
  if (date.columns.length === 0 || [...row.cells.keys()].every((column) => column === date.columns[0]))
    return undefined;

  const quantity = match(candidate, 'quantity', fitsQuantity);
  const product = productMatch(candidate);
  const productsInHeader = cells.some((cell) => isKnownText(cell, known));
  const flagged = options.productColumn !== undefined || options.quantityColumn !== undefined;
  // "P1 qty" may head one product's column, but a bare "Qty" belongs to a list.
  const bareQuantity = quantity.columns.some((column) => {
    const [word = '', more] = headerWords(row.cells.get(column) ?? '');
    return more === undefined && (QUANTITY.has(word) || AMOUNT.has(word) || /(menge|bedarf)$/.test(word));
  });
  const wordedAsList = product.fit > 1 || bareQuantity || (product.fit > 0 && quantity.fit > 0);
  if (flagged || (wordedAsList && !productsInHeader)) {
    const score = 2 + date.fit + match(candidate, 'product', fitsProduct).fit + quantity.fit;
    return {
      kind: 'list',
      score,
      named: true,
      columns: { date: date.columns, product: product.columns, quantity: quantity.columns },
    };
  }
  const rightAboveDates = mayBeTime(below[0]?.cells.get(date.columns[0]!));
  const score = 1 + date.fit + (productsInHeader ? 5 : 0) + (rightAboveDates ? 1 : 0);
  return { kind: 'dates-down', score, named: date.fit > 0 || productsInHeader, columns: { date: date.columns } };
}

/** The columns with a word for date above dates, else those with a date right below. */
function dateMatch(candidate: Candidate): Match {
  const { below, known, options } = candidate;
  const byHeader = match(candidate, 'date', fitsDate);
  if (options.dateColumn !== undefined && byHeader.fit > 0) return byHeader;
  const dated = byHeader.columns.filter((column) => below.some((next) => mayBeTime(next.cells.get(column))));
  if (dated.length > 0) return { columns: dated, fit: byHeader.fit };
  // A date above a quantity is itself a header, as below a pivot table's "Column Labels".
  const headsQuantities = (column: number): boolean => {
    const next = below
      .slice(1)
      .find(({ cells }) => cells.has(column))
      ?.cells.get(column);
    return next !== undefined && looksLikeNumber(next) && !mayBeTime(next);
  };
  const unheaded = columnsHolding(below.slice(0, 1), (cell) => looksLikeTime(cell) && !known.find(cell)).filter(
    (column) => !headsQuantities(column),
  );
  // A column headed plainly "Date" stays one even if no date in it can be read, so that the error names its cell.
  const headsList = [fitsProduct, fitsQuantity].every((fits) => bestColumns(candidate.row, fits).fit > 1);
  return unheaded.length === 0 && byHeader.fit >= (headsList ? 2 : 3) ? byHeader : { columns: unheaded, fit: 0 };
}
