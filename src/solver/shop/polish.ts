import { inflowOf } from '../../model/check';
import { changesOver, type SomeSlots } from '../../model/shop';
import { MOST_HELPED_CELLS } from './effort';
import { beats, sameCostWithin, type Solution } from './incumbent';
import type { Tools } from './tools';

// The annealing sells by a rule of thumb. With rule 6's choices kept as a plan has them, HiGHS soon does better.

/** In simplex iterations × rows. */
const RUNS_WORK = 3e6;

/** The same runs, with cheaper sales where the shared limits or a cost of stock leave room for doubt. */
export async function withBestSales({ shop, appraiser, exact }: Tools, plan: Solution): Promise<Solution> {
  if (shop.demand.length > MOST_HELPED_CELLS) return plan;
  const inflow = inflowOf(shop, plan.schedule);
  let least = shop.costs.changeover * plan.changeovers;
  for (let product = 0; product < shop.products; product++) least += appraiser.alone.cost(product, inflow);
  if (plan.cost <= least + sameCostWithin(least) && shop.costs.stock === 0) return plan;
  const solution = await exact.withBestSales(plan);
  return solution && beats(shop, solution, plan) ? solution : plan;
}

/** Other run times too, where no machine has a choice of batches. */
export async function withBestRuns(
  { shop, exact }: Tools,
  pins: SomeSlots,
  start: Solution,
): Promise<Solution | undefined> {
  if (changesOver(shop) || shop.demand.length > MOST_HELPED_CELLS) return undefined;
  const question = { pins, start, keepsOther: !shop.costFirst, waitsAsStart: true, work: RUNS_WORK };
  return (await exact.solve({ objective: 'cost', ...question })).solution;
}
