import type { Plan } from '../model/plan.schema';
import type { Problem } from '../model/problem.schema';
import { assertValid, distribute } from './distribution';
import { Clock } from './model/clock';
import { sum, toQuantity, type Model, type Range, type Totals } from './model/model';
import { PROGRESS_EVERY_MS, type Progress, type SolveOptions } from './options';
import { undecided, type Oracle } from './oracle/oracle';
import { oracleFor } from './oracle/oracle-for';
import { toPlan } from './plan';
import { reasonsFor } from './reasons/reasons';
import type { Audit } from './search/audit';
import type { Master } from './search/master';
import type { Outcome } from './search/incumbent';
import { probeOneDay, solveOneDay } from './search/one-day';
import { settlePins } from './search/pins';
import { Search } from './search/search';

/** Kept back from the search for each product and day, to check the plan and write it out. */
const FINISHING_MS = 0.0004;
/** The shares of the time limit by which the search must end, and the reasons be found. */
const SEARCH_SHARE = 0.96;
const REASONS_SHARE = 1.04;
/** Pins are rules and reasons are promised, so both may go on this much longer. */
const GRACE_MS = 60;

/** Plans a problem that has none of the shop's fields. `started` and `limit` are in milliseconds. */
export function solveOneBatch(
  problem: Problem,
  model: Model,
  started: number,
  limit: number,
  onProgress: SolveOptions['onProgress'],
  audit?: Audit<Master>,
): Plan {
  // Finishing takes about as long as reading did, which tells how fast this machine is just now.
  const finishing = Math.max(
    FINISHING_MS * model.demand.length,
    Math.min(performance.now() - started, 10 * FINISHING_MS * model.demand.length),
  );
  const endOf = (share: number): number => started + share * limit - finishing;
  const clock = new Clock(endOf(1) + GRACE_MS);
  const oracle = model.days > 1 ? oracleFor(model, clock.late) : undefined;
  const pins = pinsOf(problem);
  const solveSeveralDays = (oracle: Oracle): Outcome => {
    const { range, start, exact } = settlePins(model, oracle, pins, clock.late);
    if (!exact)
      return { pinsInDoubt: true, best: start, bounds: { runTime: sum(model.longest), delivered: model.totalDemand } };
    clock.deadline = endOf(SEARCH_SHARE);
    const preferred = problem.days.map(({ preferredRunTime }) => preferredRunTime ?? undefined);
    const search = new Search(model, oracle, range, preferred, clock, start, audit);
    if (onProgress) clock.onLook = reporter(model, search, started, onProgress);
    return search.run();
  };

  const outcome = oracle ? solveSeveralDays(oracle) : solveOneDay(model, pins[0]);
  const { best, bounds } = outcome;
  clock.deadline = endOf(REASONS_SHARE) + GRACE_MS;
  const distribution = distribute(model, best.runTimes, best.outletSales);
  assertValid(model, best.runTimes, distribution);
  const planned = { ...best, delivered: sum(distribution.delivered) };
  const probe = oracle?.probe(best.runTimes) ?? probeOneDay(model, best.runTime);
  const evaluate = oracle && ((runTimes: Float64Array) => (clock.late() ? undecided() : oracle.evaluate(runTimes)));
  const reasons = reasonsFor(problem, model, { best: planned, bounds }, probe, evaluate);
  return toPlan(problem, model, outcome, distribution, reasons);
}

/** The run times that each day may take once the pins are settled, with no limit on the time that takes. */
export function pinnedRange(problem: Problem, model: Model): Range {
  const never = (): boolean => false;
  return settlePins(model, oracleFor(model, never), pinsOf(problem), never).range;
}

function reporter(
  model: Model,
  search: Search,
  started: number,
  onProgress: (progress: Progress) => void,
): Clock['onLook'] {
  const inUnits = ({ runTime, delivered }: Totals): Totals => ({ runTime, delivered: toQuantity(model, delivered) });
  let reported = started;
  return (now) => {
    if (now < reported + PROGRESS_EVERY_MS) return;
    reported = now;
    const { best, bounds } = search.outcome;
    onProgress({ elapsedSeconds: (now - started) / 1000, ...inUnits(best), bounds: inUnits(bounds) });
  };
}

function pinsOf({ days }: Problem): (number | undefined)[] {
  return days.map(({ fixedRunTime }) => fixedRunTime ?? undefined);
}
