import type { Distribution } from './distribution';
import { sum, toQuantity, type Model } from './model/model';
import type { Plan, ProductDay, Reason } from '../model/plan.schema';
import type { Problem, Product } from '../model/problem.schema';
import type { Outcome } from './search/incumbent';
import { warningsFor } from './warnings';

export function toPlan(
  problem: Problem,
  model: Model,
  { best: { runTimes }, bounds, pinsInDoubt = false }: Outcome,
  distribution: Distribution,
  reasons: Reason[][],
): Plan {
  const { delivered, toOutlets } = distribution;
  const quantity = (steps: number): number => toQuantity(model, steps);
  const [totalRunTime, totalDelivered] = [sum(runTimes), sum(delivered)];
  return {
    status: totalRunTime === bounds.runTime && totalDelivered === bounds.delivered ? 'optimal' : 'feasible',
    totalRunTime,
    totalDelivered: quantity(totalDelivered),
    totalUnmet: quantity(model.totalDemand - totalDelivered),
    totalToOutlets: quantity(sum(toOutlets)),
    totalCost: quantity(model.totalDemand - totalDelivered),
    bounds: {
      runTime: bounds.runTime,
      delivered: quantity(bounds.delivered),
      cost: quantity(model.totalDemand - bounds.delivered),
    },
    warnings: warningsFor(problem, model, runTimes, pinsInDoubt),
    days: problem.days.map(({ date }, day) => ({
      date,
      runTime: runTimes[day]!,
      limitedBy: reasons[day]!,
      products: productDays(problem.products, model, distribution, day, runTimes[day]!),
    })),
  };
}

function productDays(
  products: Product[],
  { rate, demand, step }: Model,
  { delivered, toOutlets, stock }: Distribution,
  day: number,
  runTime: number,
): ProductDay[] {
  const inUnit = 1000 / step;
  const rows: ProductDay[] = [];
  for (let product = 0, count = products.length, cell = day * count; product < count; product++, cell++) {
    const served = delivered[cell]!;
    rows.push({
      id: products[product]!.id,
      produced: (rate[product]! * runTime) / inUnit,
      delivered: served / inUnit,
      unmet: (demand[cell]! - served) / inUnit,
      toOutlets: toOutlets[cell]! / inUnit,
      stock: stock[cell]! / inUnit,
    });
  }
  return rows;
}
