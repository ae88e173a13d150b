import { quoted } from '../../input/fields';
import { InputError } from '../../input/input-error';
import { refuseErrorValue } from '../cells/errors';
import { isFigure, looksLikeNumber } from '../cells/numbers';
import { mayBeTime } from '../cells/periods';
import type { KnownProducts } from '../cells/product-ids';
import { namesOverflow, namesValue } from '../cells/quantity-words';
import { fitsProduct, headerWords, isAside, isTotal, mentionsTotal } from '../cells/words';
import { columnLabel } from '../header';
import { optionName } from '../sheet-options.schema';
import { cellAt, cellError, type PlacedCell, type Table } from '../table';
import type { Layout } from './layout';

const NOT_A_DATE = 'not a date';

export interface QuantityColumns {
  columns: ReadonlySet<number>;
  /** A grid's columns of numbers that no date heads, such as "Past due". */
  undated: number[];
  skipped: string[];
}

/** Which columns hold demand, and why each of the others does not. */
export function quantityColumns(table: Table, layout: Layout, known: KnownProducts): QuantityColumns {
  const { kind, header } = layout;
  const taken = Object.values(layout.columns);
  const others = [...header.cells.keys()].filter((column) => !taken.includes(column));
  if (kind === 'list') {
    const skipped = others.map((column) => `${columnLabel(header, column)}: not needed`);
    return { columns: new Set([layout.columns.quantity!]), undated: [], skipped };
  }

  const { firstNumbers, withText } = contents(table, layout);
  const firstDate = others.find((column) => mayBeTime(header.cells.get(column))) ?? Infinity;
  const reasonToSkip = (placed: PlacedCell): string | undefined => {
    const { cell, column } = placed;
    if (kind === 'dates-down' ? known.find(cell) !== undefined : mayBeTime(cell)) return undefined;
    refuseErrorValue(placed);
    const words = headerWords(cell);
    if (kind === 'dates-across' && namesOverflow(cell)) return NOT_A_DATE;
    if (kind === 'dates-down' ? isTotal(words) : mentionsTotal(words)) return 'a total';
    // Among products, "CW-100" is one more and no calendar week. "Unnamed: 0" is the index that pandas writes.
    const isCode = kind === 'dates-down' && /\d/.test(String(cell)) && words[0] !== 'unnamed';
    const isMoney =
      kind === 'dates-down' && words.length > 0 && words.every((word) => namesValue(word) || mentionsTotal([word]));
    if ((isAside(words) || isMoney) && !isCode) return 'not demand';
    // The only column must be the demand, so what it holds is refused cell by cell.
    if (withText.has(column) && !firstNumbers.has(column) && others.length > 1) return 'holds only text';
    if (kind === 'dates-down') return fitsProduct(words) > 0 ? 'not demand' : undefined;
    // A mistyped date must not pass for a remark: its whole column of demand would go missing.
    if (/\d/.test(String(cell)) && (column > firstDate || /^\d/.test(String(cell)))) return undefined;
    return NOT_A_DATE;
  };

  const columns = new Set<number>();
  const undated: number[] = [];
  const skipped: string[] = [];
  for (const column of others) {
    const reason = reasonToSkip(cellAt(header, column)!);
    if (reason === undefined) columns.add(column);
    else if (reason === NOT_A_DATE && firstNumbers.has(column)) undated.push(column);
    else skipped.push(`${columnLabel(header, column)}: ${reason}`);
  }
  for (const [column, placed] of firstNumbers) {
    if (header.cells.has(column) || taken.includes(column)) continue;
    if (column < Math.min(taken[0]!, ...others.slice(0, 1)))
      skipped.push(`${columnLabel(header, column)}: has no header`);
    else
      throw cellError(
        placed,
        `${quoted(String(placed.cell))} stands in a column that has no header in row ${header.number}`,
      );
  }

  // Dates, names and one column of numbers are a list whose headers are unknown, not one product's demand.
  const [only, second] = [...columns].map((column) => header.cells.get(column));
  const hasNames = others.some(
    (column) => !columns.has(column) && !isAside(headerWords(header.cells.get(column)!)) && withText.has(column),
  );
  if (kind === 'dates-down' && second === undefined && hasNames && known.find(only) === undefined) {
    const remedy = `name them with ${optionName('productColumn')} and ${optionName('quantityColumn')}`;
    throw InputError.at(`row ${header.number}`, `no header is a known word for product or quantity; ${remedy}`);
  }
  return { columns, undated, skipped };
}

function contents(table: Table, layout: Layout): { firstNumbers: Map<number, PlacedCell>; withText: Set<number> } {
  const firstNumbers = new Map<number, PlacedCell>();
  const withText = new Set<number>();
  for (const row of table.rows(layout.headerIndex + 1)) {
    for (const column of row.cells.keys()) {
      if (firstNumbers.has(column)) continue;
      const cell = row.cells.get(column)!;
      if (isFigure(cell)) firstNumbers.set(column, { cell, row: row.number, column });
      else if (!looksLikeNumber(cell)) withText.add(column);
    }
  }
  return { firstNumbers, withText };
}
