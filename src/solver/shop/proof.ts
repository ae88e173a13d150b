import { costTolerance } from '../../model/cost';
import type { Schedule, SomeSlots } from '../../model/shop';
import { quickBounds, relaxationOf, type Bounds } from './bounds';
import { sameCostWithin, type Totals } from './incumbent';
import type { Objective } from './program';
import { Stretches } from './stretches';
import type { Tools } from './tools';

/** The linear program is not set up for more products × days than this, which would take over 300 MiB. */
const MOST_CELLS = 250_000;
const LEAST_STEPS = 200;
const MOST_STEPS = 6000;
/** Steps × the size of the matrix. The second objective's bound says less, and gets less. */
const MOST_WORK = { first: 8e8, second: 4e7 };
/** It ends when its bound is this near to the best that it can get, as a share of all orders or of the run time. */
const NEAR = 3e-4;
/** Far above the error of a bound on whole run times, and far below a unit. */
const RUN_TIME_TOLERANCE = 1e-3;

/** What is proven so far. */
export class Proof {
  readonly bounds: Bounds;

  /** With `costStep`, every plan's cost is a whole multiple of it. */
  constructor(
    private readonly tools: Tools,
    private readonly pins: SomeSlots,
    private readonly costStep?: number,
  ) {
    this.bounds = quickBounds(tools.shop, pins);
  }

  closes(objective: Objective, { cost, runTime }: Totals): boolean {
    if (objective === 'runTime') return runTime >= this.bounds.runTime;
    return cost - this.bounds.cost <= (this.costStep ?? costTolerance(cost)) / 2;
  }

  /** A bound that a known plan beats shows a numerical fault, and is not taken. */
  tighten(objective: Objective, bound: number, best: Totals): void {
    const { bounds, costStep } = this;
    if (objective === 'runTime') {
      const most = Math.floor(bound + RUN_TIME_TOLERANCE);
      if (most >= best.runTime) bounds.runTime = Math.min(bounds.runTime, most);
    } else if (bound <= best.cost + costTolerance(best.cost)) {
      const least = costStep ? Math.ceil((bound - sameCostWithin(best.cost)) / costStep) * costStep : bound;
      bounds.cost = Math.max(bounds.cost, least);
    }
  }

  /** For a line with one batch, bounds each stretch of days. Returns the longest runs that the products' own limits allow. */
  boundStretches(best: Totals, stops: () => boolean): Schedule | undefined {
    const stretches = new Stretches(this.tools.shop, this.pins, stops);
    this.tighten('runTime', stretches.bound, best);
    this.tools.cuts.push(stretches.cuts);
    return stretches.schedule;
  }

  /** Bounds an objective by the linear program. Under `run-time`, the cost is that of plans which run as long as `best`. */
  relax(objective: Objective, best: Totals, stops: () => boolean): void {
    const { shop, appraiser } = this.tools;
    if (shop.demand.length > MOST_CELLS || this.closes(objective, best) || stops()) return;
    const [sign, near] = objective === 'cost' ? [1, NEAR * appraiser.worth] : [-1, NEAR * best.runTime];
    const relaxation = relaxationOf(this.tools, this.pins, objective, sign > 0 && !shop.costFirst ? best.runTime : 0);
    const work = (objective === 'cost') === shop.costFirst ? MOST_WORK.first : MOST_WORK.second;
    const steps = Math.min(MOST_STEPS, work / relaxation.workOfStep);
    while (relaxation.steps < steps && !this.closes(objective, best) && !stops()) {
      relaxation.advance(stops);
      this.tighten(objective, sign * relaxation.bound, best);
      const mayClose = objective === 'cost' && relaxation.estimate >= best.cost - costTolerance(best.cost);
      if (relaxation.steps >= LEAST_STEPS && Math.abs(relaxation.estimate - relaxation.bound) < near && !mayClose)
        return;
    }
  }
}
