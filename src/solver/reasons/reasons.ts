import { grouped } from '../../input/limits';
import type { Model, Totals } from '../model/model';
import type { Probe, SharedLimits, Verdict } from '../oracle/oracle';
import type { Reason } from '../../model/plan.schema';
import type { Problem } from '../../model/problem.schema';
import type { Candidate } from '../search/incumbent';
import { dayName } from '../wording';
import { fullProducts, type FullProducts } from './full-products';

const PRODUCTS_NAMED = 5;

/** For each day, every limit that keeps it from running one unit longer: lifting all that are named makes that fit. */
export function reasonsFor(
  problem: Problem,
  model: Model,
  { best, bounds }: { best: Candidate; bounds: Totals },
  probe: Probe,
  evaluate?: (runTimes: Float64Array) => Verdict,
): Reason[][] {
  const full = fullProducts(model, best.runTimes);
  const shared = full.map(({ products }, day) => probe(day, products));
  const proven = best.runTime === bounds.runTime && best.delivered === bounds.delivered;
  const deliversLess = (day: number): boolean => {
    const verdict = evaluate?.(best.runTimes.with(day, best.runTimes[day]! + 1));
    return verdict?.fits === true && verdict.best && verdict.delivered < best.delivered;
  };

  return problem.days.map(({ date, maxRunTime, fixedRunTime }, day) => {
    const runTime = best.runTimes[day]!;
    const reasons: Reason[] = [];
    const add = (code: Reason['code'], message: string): Reason[] => (reasons.push({ code, message, date }), reasons);
    if (runTime >= maxRunTime)
      add(
        'max-run-time',
        maxRunTime ? `The day already runs its most, ${grouped(maxRunTime)}` : 'The day has no time to run',
      );
    if (fixedRunTime != null && runTime >= fixedRunTime) add('pin', `The day is pinned at ${grouped(fixedRunTime)}`);
    reasons.push(...productReasons(problem, full[day]!));
    const certain = reasons.length > 0 || Object.values(shared[day]!).some((on) => on >= 0);
    reasons.push(...sharedReasons(problem, shared[day]!));
    // A longer run that fitted would beat a proven plan that puts run time first.
    if (certain || (proven && !model.demandFirst && fixedRunTime == null)) return reasons;
    if (model.demandFirst && ((proven && fixedRunTime == null) || deliversLess(day)))
      return add(
        'deliveries',
        'A longer run would deliver less: its output takes room from stock that later demand needs',
      );
    return add('time-limit', 'The search reached its time limit: a longer run may fit');
  });
}

function productReasons({ products, days }: Problem, full: FullProducts): Reason[] {
  const reasons = full.products.slice(0, PRODUCTS_NAMED).map((product, at): Reason => {
    const [{ id }, { date, outletsOpen }] = [products[product]!, days[full.days[at]!]!];
    const why =
      outletsOpen === false ? 'its stock is full and the outlets are closed' : 'its stock and outlets are full';
    return {
      code: 'product-room',
      message: `${id} has nowhere to go on ${dayName(date)}: ${why}`,
      productId: id,
      date,
    };
  });
  const more = full.products.length - reasons.length;
  const who = more === 1 ? '1 more product has' : `${grouped(more)} more products have`;
  return more > 0 ? [...reasons, { code: 'product-room', message: `${who} nowhere to go` }] : reasons;
}

function sharedReasons({ days, outletScope }: Problem, { outlets, stock }: SharedLimits): Reason[] {
  const reason = (code: Reason['code'], what: string, day?: number): Reason[] => {
    if (day === undefined) return [];
    if (day < 0) return [{ code, message: `${what} may be full` }];
    if (code === 'outlet-limit' && outletScope === 'horizon') return [{ code, message: `${what} is used up` }];
    const { date } = days[day]!;
    return [{ code, message: `${what} is full on ${dayName(date)}`, date }];
  };
  return [
    ...reason('outlet-limit', 'The shared outlet room', outlets),
    ...reason('stock-limit', 'The shared stock', stock),
  ];
}
