import { costTolerance } from '../../../src/model/cost';
import { costsOf, objectiveOf } from '../../../src/model/defaults';
import type { PlanSummary, ShopProblem } from '../api/shapes';
import { amount, exact, withUnit } from '../ui/format';

/**
 * How far from the best an unproven plan can be. The second objective's bound holds only for plans as good on the
 * first, so the first open gap is the one to tell.
 */
export function gapInWords(plan: PlanSummary, settings: Omit<ShopProblem, 'days'>, unit: string | undefined): string {
  const { bounds, totalCost, totalDelivered, totalUnmet, totalRunTime } = plan;
  const runTime = bounds.runTime - totalRunTime;
  const cost =
    totalCost === undefined || bounds.cost === undefined ? bounds.delivered - totalDelivered : totalCost - bounds.cost;
  const weighs = weighsMoreThanDeliveries(settings);
  const costIsOpen = cost > (weighs ? costTolerance(totalCost ?? 0) : 0);
  if (runTime > 0 && (objectiveOf(settings) === 'run-time' || !costIsOpen))
    return `The best plan runs at most ${withUnit(runTime, unit)} longer`;
  if (!weighs) return `The best plan delivers at most ${amount(cost)} more`;

  const demand = totalDelivered + totalUnmet;
  // Rounded up, since it is an upper bound.
  const share = cost < demand ? ` (${exact(Math.ceil((cost / demand) * 1000) / 10)}% of demand)` : '';
  const units = Math.ceil(cost);
  return `No plan beats it by more than the cost of ${exact(units)} lost ${units === 1 ? 'unit' : 'units'}${share}`;
}

function weighsMoreThanDeliveries(settings: Omit<ShopProblem, 'days'>): boolean {
  const { late, stock } = costsOf(settings);
  return Boolean(settings.batches) || late > 0 || stock > 0 || settings.products.some(({ value = 1 }) => value !== 1);
}
