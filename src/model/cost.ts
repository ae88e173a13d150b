import type { CostRates } from './defaults';
import type { Shop } from './shop';
import type { Variables } from './variables';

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

/** The same cost for all products, with the changeovers, as a constant and a weight for each variable. */
export function linearCost(shop: Shop, v: Variables): { constant: number; weights: Float64Array } {
  const { days } = shop;
  const { late, low, stock, changeover } = shop.costs;
  const weights = new Float64Array(v.count).fill(changeover, v.change, v.change + shop.batches.length * days);
  let constant = 0;
  shop.value.forEach((value, product) => {
    constant += value * low * shop.safetyStock[product]! * days;
    for (let day = 0, cell = product * days; day < days; day++, cell++) {
      weights[v.unmet + cell] = value * (1 + late * (days - day));
      weights[v.backlog + cell] = value * (late + (day === days - 1 ? 1 : 0));
      weights[v.safe + cell] = value * (stock - low);
      weights[v.spare + cell] = value * stock;
    }
  });
  return { constant, weights };
}

/** Costs are not whole, so two count as equal within this. */
export function costTolerance(cost: number): number {
  return 0.001 + 1e-6 * cost;
}
