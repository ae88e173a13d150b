import { quoted } from '../../input/fields';
import { grouped } from '../../input/limits';
import { totalOf } from '../../input/quantities';
import type { Warning } from '../../solver/plan.schema';
import type { LineProblem } from './line-problem';

const PRODUCTS_NAMED = 100;

/** One warning for each product that has demand but is not on the line, at its first date. */
export function unknownProductWarnings(unknownDemand: LineProblem['unknownDemand']): Warning[] {
  const byProduct = new Map<string, LineProblem['unknownDemand']>();
  for (const entry of unknownDemand) {
    if (!byProduct.get(entry.productId)?.push(entry)) byProduct.set(entry.productId, [entry]);
  }
  const warnings: Warning[] = [...byProduct].slice(0, PRODUCTS_NAMED).map(([productId, entries]) => ({
    code: 'unknown-product',
    message: `The line has no product ${quoted(productId)}, so its demand of ${grouped(totalOf(entries, 'quantity'))} is not planned`,
    productId,
    date: entries[0]!.date,
  }));
  const unnamed = byProduct.size - warnings.length;
  if (unnamed > 0)
    warnings.push({
      code: 'unknown-product',
      message: `Demand for ${grouped(unnamed)} more products that the line does not have is not planned`,
    });
  return warnings;
}
