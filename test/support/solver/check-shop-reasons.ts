import type { Plan } from '../../../src/model/plan.schema';
import type { Run, ShopProblem } from '../../../src/model/shop.schema';
import { changeoversOf, runsIn } from './check-shop-plan';
import { leastCost } from './shop-brute-force';
import * as terms from './shop-terms';

const AMPLE = 1e6;

/** The plan's runs with the least more of a batch on a day, in each place that the machines have time for. */
function longerRuns(problem: ShopProblem, plan: Plan, batchId: string, day: number): Run[][][] {
  const runs = runsIn(plan);
  const [ofDay, { minRunTime }] = [runs[day]!, terms.batchesIn(problem).find(({ id }) => id === batchId)!];
  const at = ofDay.findIndex((run) => run.batchId === batchId);
  const days =
    at >= 0
      ? [ofDay.with(at, { batchId, runTime: ofDay[at]!.runTime + 1 })]
      : [...ofDay, undefined].map((_, place) =>
          ofDay.toSpliced(place, 0, { batchId, runTime: Math.max(1, minRunTime) }),
        );
  return days.map((changed) => runs.with(day, changed)).filter((all) => changeoversOf(problem, all));
}

/** One sentence for each `limitedBy` and shortage of a tiny problem's optimal plan that a brute force shows untrue. */
export function checkShopReasons(problem: ShopProblem, plan: Plan): string[] {
  const faults: string[] = [];
  const batches = terms.batchesIn(problem);
  const machineOf = (id: string): string => batches.find((batch) => batch.id === id)!.machine;
  const isPinned = (id: string, day: number): boolean =>
    terms.pinsOn(problem.days[day]!).some(({ batchId }) => machineOf(batchId) === machineOf(id));
  const holds = (code: string, batchId: string, day: number, productId?: string): boolean => {
    if (code === 'pin') return isPinned(batchId, day);
    const tries = longerRuns(problem, plan, batchId, day);
    const costs = (changed: Partial<ShopProblem> = {}): number[] =>
      tries.flatMap((runs) => leastCost({ ...problem, ...changed }, runs) ?? []);
    const unshared = { outletLimit: null, stockLimit: null };
    if (['max-run-time', 'min-run-time', 'no-hours'].includes(code)) return tries.length === 0;
    if (tries.length === 0) return false;
    if (code === 'cost' || code === 'changeover')
      return costs().length > 0 && costs().every((cost) => cost > plan.totalCost!);
    if (code === 'no-room') return costs().length === 0;
    if (code === 'outlet-limit' || code === 'stock-limit') return costs().length === 0 && costs(unshared).length > 0;
    const products = problem.products.map((each) =>
      each.id === productId ? each : { ...each, outletLimit: 0, stockLimit: AMPLE },
    );
    return code === 'product-room' && costs({ ...unshared, products }).length === 0;
  };

  plan.days.forEach(({ date, limitedBy, shortages = [], products }, day) => {
    const need = (isTrue: boolean, text: string): unknown => isTrue || faults.push(`${date}: ${text}`);
    need(limitedBy.length >= terms.machinesIn(problem).length, 'a machine has no reason');
    for (const { code, batchId, productId, date: on, message } of limitedBy) {
      const named = batchId === undefined ? batches : batches.filter(({ id }) => id === batchId);
      need(on !== undefined && named.some(({ id }) => holds(code, id, day, productId)), message);
    }
    const short = products.map(({ id, unmet, backlog = 0 }) => [id, unmet + backlog]).filter(([, size]) => size);
    need(short.join() === shortages.map(({ productId, quantity }) => [productId, quantity]).join(), 'the shortages');
    for (const { code, batchId = '', productId, message } of shortages) {
      const makers = batches.filter(({ rates }) => terms.own(rates, productId));
      if (code === 'no-batch') need(makers.length === 0, message);
      else {
        const worked = problem.days.findLastIndex(
          (given, at) => at <= day && terms.hoursOn(given, machineOf(batchId)) > 0,
        );
        need(makers.some(({ id }) => id === batchId) && holds(code, batchId, Math.max(0, worked)), message);
      }
    }
  });
  return faults;
}
