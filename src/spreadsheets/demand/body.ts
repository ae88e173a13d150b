import { isFigure, type Numbers } from '../cells/numbers';
import type { KnownProducts } from '../cells/product-ids';
import type { DemandOptions } from '../sheet-options.schema';
import type { PlacedCell, Row, Table } from '../table';
import type { Layout } from './layout';
import type { LeftOut } from './left-out';

/** The user's choices, and what is known of the line. */
export interface DemandReading extends DemandOptions {
  /** The line's ids and aliases. */
  knownProducts?: readonly string[];
  /** Dates before it are history, which is left out where a file has more dates than the limit. */
  firstOpenDay?: string;
}

/** A table below its header, as each step of the reading sees it. */
export interface Body {
  table: Table;
  layout: Layout;
  quantityColumns: ReadonlySet<number>;
  known: KnownProducts;
  options: DemandReading;
  numbers: Numbers;
  leftOut: LeftOut;
}

export function quantitiesOf({ number: row, cells }: Row, { layout, quantityColumns }: Body): PlacedCell[] {
  const quantities: PlacedCell[] = [];
  for (const column of layout.kind === 'list' ? quantityColumns : cells.keys()) {
    const cell = quantityColumns.has(column) ? cells.get(column) : undefined;
    if (cell !== undefined) quantities.push({ cell, row, column });
  }
  return quantities;
}

export function hasFigure(row: Row, body: Body): boolean {
  return quantitiesOf(row, body).some(({ cell }) => isFigure(cell));
}

/** A row's quantities together, for a report. What is no number counts as 0. */
export function roughQuantity(row: Row, body: Body): number {
  return quantitiesOf(row, body).reduce((sum, { cell }) => sum + (body.numbers.guess(cell) ?? 0), 0);
}

export function columnTotal(rows: Row[], column: number, { numbers }: Body): number {
  return rows.reduce((sum, { cells }) => sum + (numbers.guess(cells.get(column) ?? 0) ?? 0), 0);
}

/** The filled columns of a row that say what its quantities are. */
export function labelColumns({ cells }: Row, { quantityColumns }: Body): number[] {
  return cells.keys().filter((column) => !quantityColumns.has(column));
}

/** The header's columns that are neither the date, the product nor a quantity. */
export function otherColumns(body: Body): number[] {
  const taken = Object.values(body.layout.columns);
  return labelColumns(body.layout.header, body).filter((column) => !taken.includes(column));
}

/** Whether the layout has a column for the date or the product, and the row leaves it empty. */
export function lacks({ cells }: Row, role: 'date' | 'product', { layout }: Body): boolean {
  const column = layout.columns[role];
  return column !== undefined && !cells.has(column);
}
