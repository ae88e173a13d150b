import type { Distribution } from './distribution';
import { sum, toQuantity, type Model } from './model/model';
import type { Plan, ProductDay, Reason } from '../model/plan.schema';
import type { Problem } from '../model/problem.schema';
import type { Outcome } from './search/incumbent';
import { warningsFor } from './warnings';

export function toPlan(
  problem: Problem,
  model: Model,
  { best: { runTimes }, bounds, pinsInDoubt = false }: Outcome,
  { delivered, toOutlets, stock }: Distribution,
  reasons: Reason[][],
): Plan {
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
      products: problem.products.map(({ id }, product): ProductDay => {
        const cell = day * model.products + product;
        return {
          id,
          produced: quantity(model.rate[product]! * runTimes[day]!),
          delivered: quantity(delivered[cell]!),
          unmet: quantity(model.demand[cell]! - delivered[cell]!),
          toOutlets: quantity(toOutlets[cell]!),
          stock: quantity(stock[cell]!),
        };
      }),
    })),
  };
}
