import { shortfall, type Cut } from '../cuts/cut';
import { valueCut } from '../cuts/value-cut';
import type { Clock } from '../model/clock';
import { sum, type Model, type Range } from '../model/model';
import type { Prices } from '../oracle/oracle';
import { FirstOrder } from './first-order';

const MOST_ROUNDS = 30;
/** A solve ends once its two sides agree to this share for two rounds running. */
const CLOSE = 0.0003;

/** Rough solutions of the linear program, for horizons too long for cutting planes to get near the best on their own. */
export class RoughStart {
  private readonly method: FirstOrder;

  constructor(
    private readonly model: Model,
    private readonly range: Range,
    private readonly clock: Clock,
  ) {
    this.method = new FirstOrder(model, range);
  }

  /**
   * Goes on from the last solution, for a share of the time left, to the most `runWorth` × the output of the run time +
   * `worth` × the deliveries. `worth` is 0 or 1. Returns the run times, and the cut that bounds that sum best.
   */
  solve(
    runWorth: number,
    worth: number,
    share: number,
  ): { runTimes: Float64Array; cut: Cut; prices: Omit<Prices, 'worth'> } {
    const { model, range, clock, method } = this;
    const output = runWorth * sum(model.rate);
    const scale = 1 / (runWorth + worth);
    let best: { cut: Cut; bound: number } | undefined;
    clock.within(share, () => {
      for (let round = 0, calm = 0, before = 0; round < MOST_ROUNDS && calm < 2 && !(best && clock.late()); round++) {
        method.round(runWorth * scale, worth * scale, clock.late);
        const { grid, prices } = method.values(scale);
        const cut = valueCut(model, { worth, ...prices }, grid);
        const corner = range.most.map((most, day) => (cut.slopes[day]! + output > 0 ? most : range.least[day]!));
        const bound = worth * model.totalDemand + output * sum(corner) - shortfall(cut, corner);
        const runTime = sum(method.runTimes);
        calm =
          best && Math.abs(best.bound - bound) <= CLOSE * bound && Math.abs(runTime - before) <= 2 * CLOSE * runTime
            ? calm + 1
            : 0;
        before = runTime;
        if (!best || bound < best.bound) best = { cut, bound };
      }
    });
    return { runTimes: method.runTimes, cut: best!.cut, prices: method.values(scale).prices };
  }
}
