// A store holds only some days' output, so a stretch of a few weeks is nearly a problem of its own, and one that the
// search solves in milliseconds. On a long horizon that gives
//
//   plans    solve a stretch from the best plan's stock, with the days at its two ends pinned (fix and optimize);
//   bounds   Σ_a≤d≤b T_d ≤ the most that days a to b can run from an empty store, since stock only takes up room.
//
// One search tree would have to close the gaps of all stretches together, which takes the product of their trees.
import { distribute } from '../distribution';
import { Clock } from '../model/clock';
import { isLong, sum, type Model, type Range } from '../model/model';
import { partOf, partWithin, type Days } from '../model/part';
import type { Oracle } from '../oracle/oracle';
import { oracleFor } from '../oracle/oracle-for';
import type { Incumbent, Outcome, Preferences, Solution } from './incumbent';
import type { Master } from './master';
import type { Stage } from './stage';

/** A stretch's free days, the pinned ones around them, and the distance from one stretch to the next. */
const DAYS = { free: 20, pinnedBefore: 4, pinnedAfter: 8, apart: 12 };
/** How often the search of one stretch may look at its clock. */
const LOOKS = { plan: 3000, bound: 20_000 };
const MOST_PASSES = 3;
const MOST_ROUNDS = 10;
/** With more, one pass takes most of the time, and plain cutting planes do as well. */
const MOST_PRODUCTS = 100;
/** With less time, the stretches would leave too little for the bounds. */
const LEAST_MS_A_DAY = 20;
/** In units of run time. */
const LEAST_GAIN = 0.01;

/** What a search takes. */
export type Task = [Model, Oracle, Range, Preferences, Clock, Solution];

/** The search, which is handed in because it is also what calls this. */
export interface Searches {
  bestPlan(...task: Task): Outcome;
  mostRunTime(...task: Task): Outcome;
}

export function paysToStretch(model: Model, msLeft: number): boolean {
  return isLong(model) && model.products <= MOST_PRODUCTS && msLeft >= LEAST_MS_A_DAY * model.days;
}

export class Stretches {
  private readonly tried = new Set<string>();

  constructor(
    private readonly model: Model,
    private readonly range: Range,
    private readonly preferred: Preferences,
    private readonly clock: Clock,
    private readonly incumbent: Incumbent,
    private readonly searches: Searches,
  ) {}

  /** Plans overlapping stretches afresh, from the first day to the last, until a pass gains nothing. */
  improve(): void {
    const { model, incumbent, clock } = this;
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const { runTime, delivered } = incumbent.best;
      const shift = pass % 2 ? DAYS.apart / 2 : 0;
      for (let from = -shift, end = 0; end < model.days && !clock.late(); from += DAYS.apart) {
        end = Math.min(model.days, from + DAYS.free);
        this.replan({ from: Math.max(0, from), end });
      }
      if (incumbent.best.runTime === runTime && incumbent.best.delivered === delivered) return;
    }
  }

  /** Gives the master a row for each stretch on which it runs longer than whole run times can. `stage` is the run time's. */
  limitRunTime(master: Master, stage: Stage): void {
    for (let round = 0, cut = true; cut && round < MOST_ROUNDS && !this.clock.late(); round++) {
      master.withoutSummedWindows(() => stage.converge(this.incumbent.best.runTimes, 1, Infinity));
      cut = false;
      for (const days of master.bindingStretches()) {
        const relaxed = sum(master.lp.x.subarray(days.from, days.end));
        const most = relaxed > this.runTimeOn(days) + LEAST_GAIN ? this.mostRunTime(days) : undefined;
        if (most === undefined) continue;
        master.lp.rows.addSum(days.from, days.end - 1, -Infinity, most);
        cut ||= most < relaxed - LEAST_GAIN;
      }
    }
  }

  private replan(free: Days): void {
    const { model } = this;
    const { runTimes, outletSales } = this.incumbent.best;
    const days = {
      from: Math.max(0, free.from - DAYS.pinnedBefore),
      end: Math.min(model.days, free.end + DAYS.pinnedAfter),
    };
    if (!this.isNew(`${free.from}: ${runTimes.subarray(days.from, days.end).join()}`)) return;
    const pinned = (limits: Float64Array): Float64Array => {
      const all = runTimes.slice();
      all.set(limits.subarray(free.from, free.end), free.from);
      return all;
    };
    const part = partWithin(model, days, distribute(model, runTimes, outletSales));
    const task = this.task(part, days, { least: pinned(this.range.least), most: pinned(this.range.most) }, LOOKS.plan);
    if (task) this.splice(days, this.searches.bestPlan(...task).best);
  }

  /** A proven bound, unless the stretch has had one, or is not worth a search of its own. */
  private mostRunTime(days: Days): number | undefined {
    const { model } = this;
    const length = days.end - days.from;
    if (length === 1 || length === model.days || !this.isNew(`${days.from} to ${days.end}`)) return undefined;
    const part = partOf(model, days, days.from ? new Float64Array(model.products) : model.opening);
    const task = this.task(part, days, this.range, LOOKS.bound);
    if (!task) return undefined;
    const { best, bounds } = this.searches.mostRunTime(...task);
    if (best.runTime > this.runTimeOn(days)) this.splice(days, best);
    return bounds.runTime;
  }

  /** Starts from the best plan's run times. Its clock counts looks, so that the result does not depend on the machine. */
  private task(part: Model, { from, end }: Days, range: Range, mostLooks: number): Task | undefined {
    let looks = 0;
    const clock = new Clock(mostLooks, () => (this.clock.late() ? Infinity : looks++));
    const oracle = oracleFor(part, clock.late);
    const runTimes = this.incumbent.best.runTimes.slice(from, end);
    const { fits, delivered } = oracle.evaluate(runTimes);
    if (!fits) return undefined;
    const start = { runTimes, runTime: sum(runTimes), delivered, outletSales: oracle.outletSales() };
    const within = { least: range.least.slice(from, end), most: range.most.slice(from, end) };
    return [part, oracle, within, this.preferred.slice(from, end), clock, start];
  }

  /** The whole horizon's oracle decides whether that fits and is better. */
  private splice({ from }: Days, { runTimes }: Solution): void {
    const spliced = this.incumbent.best.runTimes.slice();
    spliced.set(runTimes, from);
    this.incumbent.consider(spliced);
  }

  private runTimeOn({ from, end }: Days): number {
    return sum(this.incumbent.best.runTimes.subarray(from, end));
  }

  private isNew(key: string): boolean {
    return this.tried.size < this.tried.add(key).size;
  }
}
