import type { CostRates } from './defaults';

/**
 * What one product adds to a plan's cost, in the unit of its quantities:
 *
 *     value × ( U_last + Σ_days ( late × U_d + low × max(0, safetyStock − stock_d) + stock × stock_d ) )
 *
 * U_d is its orders so far that are not delivered at the end of day d, whether they still wait or not.
 */
export function productCost(
  rates: CostRates,
  { value, safetyStock }: { value: number; safetyStock: number },
  days: readonly { unmet: number; backlog: number; stock: number }[],
): number {
  let [lost, undelivered, lateDays, lowDays, stockDays] = [0, 0, 0, 0, 0];
  for (const { unmet, backlog, stock } of days) {
    lost += unmet;
    lateDays += undelivered = lost + backlog;
    lowDays += Math.max(0, safetyStock - stock);
    stockDays += stock;
  }
  return value * (undelivered + rates.late * lateDays + rates.low * lowDays + rates.stock * stockDays);
}

/** Costs are not whole, so two count as equal within this. */
export function costTolerance(cost: number): number {
  return 0.001 + 1e-6 * cost;
}
