// Cutting planes need more steps the more days there are, and their first solutions lie far from the best plan. So a
// long horizon starts from a rough solution of the whole linear program, stays in a box around it while the first cuts
// are made, splits those cuts into blocks of days, and dives for plans.
import type { Clock } from '../model/clock';
import type { Model, Range, Totals } from '../model/model';
import type { Incumbent } from './incumbent';
import type { Master } from './master';
import { RoughStart } from './rough-start';
import type { Separator } from './separator';
import type { Stage } from './stage';

/** A plan whose total is within this share of its bound needs no rough start and no early dive. */
const WIDE_GAP = 0.003;
/** The share of the time left that a rough solution for the deliveries may take. */
const ROUGH_SHARE = 0.5;
/** The same for the boxes, so that there is time for a dive after them. */
const WALK_SHARE = 0.4;
/** A unit's output is worth this many deliveries where the run time comes first: enough to keep it near its most. */
const RUN_TIME_FIRST = 4;
/** The same where it comes second: only enough to choose among equals. */
const RUN_TIME_SECOND = 0.01;
/** The worths of output and of deliveries in the rough solutions that bound each total, alone and given the other. */
const BOUNDING_WORTHS: Record<keyof Totals, [runWorth: number, worth: number][]> = {
  runTime: [
    [0.1, 1],
    [1, 0],
    [1, 1],
  ],
  delivered: [
    [0, 1],
    [0.3, 1],
    [RUN_TIME_FIRST, 1],
  ],
};
/** Cuts within a box bound little outside it, so a few plain steps come first, in case time is short. */
const FIRST_STEPS = 8;

export class LongHorizon {
  private started = false;

  constructor(
    private readonly model: Model,
    private readonly range: Range,
    private readonly clock: Clock,
    private readonly master: Master,
    private readonly separator: Separator,
    private readonly incumbent: Incumbent,
    private readonly bounds: Totals,
  ) {}

  /**
   * Under `horizon` scope the windows say little, so rough solutions give the first bounds and plans. Returns whether
   * they were needed.
   */
  boundRoughly(stage: Stage, total: keyof Totals): boolean {
    const { master, clock } = this;
    stage.converge(this.incumbent.best.runTimes, 1, 1);
    if (!this.isWide(total) || clock.late()) return false;
    const rough = new RoughStart(this.model, this.range, clock);
    const worths = BOUNDING_WORTHS[total];
    worths.forEach(([runWorth, worth], at) => {
      if (clock.late()) return;
      const { runTimes, cut } = rough.solve(runWorth, worth, 1 / (worths.length - at));
      master.add(cut, -Infinity);
      this.separator.repair(master.rounded(runTimes));
    });
    return true;
  }

  /**
   * All of a stage that comes before branching, for a master with blocks. Many products make the loss smooth enough for
   * plain cutting planes. `isNear`: whether the best plan is thought to be near the incumbent.
   */
  cut(stage: Stage, total: keyof Totals, isNear: boolean, pace: number): void {
    const { incumbent } = this;
    let centre = incumbent.best.runTimes;
    if (total === 'delivered' && !this.started) {
      this.started = true;
      if (!isNear) stage.converge(centre, pace, FIRST_STEPS);
      if (!isNear && !this.clock.late()) centre = this.roughDeliveries();
      this.separator.drawBorders(centre);
    }
    if (total === 'delivered') this.clock.within(WALK_SHARE, () => (centre = stage.walk(centre)));
    else if (isNear || this.separator.countsLoss) stage.searchNear(centre);
    if (total === 'delivered' && this.isWide(total)) stage.dive(incumbent.best.runTimes);
    if (isNear) centre = incumbent.best.runTimes;
    if (!stage.converge(centre, pace, Infinity)) return;
    stage.strengthen(centre);
    stage.dive(incumbent.best.runTimes);
  }

  private roughDeliveries(): Float64Array {
    const { model, master, separator } = this;
    const rough = new RoughStart(model, this.range, this.clock);
    const { runTimes, cut, prices } = rough.solve(model.demandFirst ? RUN_TIME_SECOND : RUN_TIME_FIRST, 1, ROUGH_SHARE);
    master.add(cut, -Infinity);
    separator.expectPrices(prices);
    if (model.demandFirst) separator.repair(master.rounded(runTimes));
    return runTimes;
  }

  private isWide(total: keyof Totals): boolean {
    return this.incumbent.best[total] < (1 - WIDE_GAP) * this.bounds[total];
  }
}
