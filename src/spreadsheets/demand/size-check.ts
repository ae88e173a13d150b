import { LIMITS } from '../../input/limits';
import { isFigure } from '../cells/numbers';
import { looksLikeDate } from '../cells/dates';
import type { Cell, Table } from '../table';
import type { DemandReading } from './body';
import { refusePast } from './demand-sums';
import type { Layout } from './layout';

const MAY_BE_NO_PRODUCT = /tot|sum|som|ergebnis|gesamt|sult|\*|aver|avg|me[ad]|mittel|schnitt|moyenne/i;

/**
 * Refuses a file with too many products at the cost of one column, before all its cells are read. It counts only what
 * is surely a product, and `DemandSums` has the last word.
 */
export function refuseOversize(
  table: Table,
  { kind, header, headerIndex, columns }: Layout,
  options: DemandReading,
): void {
  const mayShrink = options.where ?? options.skip ?? options.from ?? options.to;
  if (mayShrink !== undefined || columns.product === undefined) return;
  const dateCount = kind === 'list' ? 0 : header.cells.values().filter(looksLikeDate).length;
  const mostProducts =
    dateCount > LIMITS.days ? LIMITS.products : Math.min(LIMITS.products, LIMITS.productDays / dateCount);
  if (table.rowCount <= mostProducts) return;

  const products = new Set<Cell>();
  for (const { cells } of table.rows(headerIndex + 1)) {
    const id = cells.get(columns.product);
    if (id === undefined || products.has(id) || MAY_BE_NO_PRODUCT.test(String(id))) continue;
    const quantity = cells.get(columns.quantity ?? cells.keys().at(-1)!);
    if (quantity === undefined || !isFigure(quantity)) continue;
    refusePast(products.add(id).size, LIMITS.products, 'products');
  }
  if (dateCount <= LIMITS.days) refusePast(products.size * dateCount, LIMITS.productDays, 'products × days');
}
