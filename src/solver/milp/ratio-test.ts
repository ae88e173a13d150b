// A dual step of length t changes each dual y_k by −t · weight_k. The ratio |y_k| / |weight_k| is the step at which y_k
// reaches 0. Passing it flips that row to its other limit, which takes |weight_k| · (high_k − low_k) off the violation
// (the bound-flipping ratio test).
import type { Basis } from './basis';
import type { Rows } from './rows';

const SMALLEST_PIVOT = 1e-9;
export const DUAL_TOLERANCE = 1e-11;
const PRIMAL_TOLERANCE = 1e-9;
/** Among tied rows, one whose weight is below this part of the largest would be an unstable pivot. */
const STABLE_SHARE = 1e-4;
/** Its multiples spread evenly over 0 to 1, so they serve as random numbers that are the same in every run. */
const GOLDEN_RATIO = 0.6180339887;

/** Chooses the slot that makes way for a violated row in the dual simplex method. */
export class RatioTest {
  /** After `choose`: the first `flips` of these slots must move to their other limits. */
  readonly slots: Int32Array;
  flips = 0;
  /** After `choose`: whether the row stays violated even if every slot that can moves to its other limit. */
  exhausted = false;
  private readonly ratios: Float64Array;
  /** By slot, the size of its dual under a vanishing change of the objective. They keep degenerate pivots from cycling. */
  private readonly tieDuals: Float64Array;
  private draws = 0;

  constructor(
    private readonly rows: Rows,
    private readonly basis: Basis,
    private readonly duals: Float64Array,
    private readonly side: Float64Array,
  ) {
    this.slots = new Int32Array(rows.variables);
    this.ratios = new Float64Array(rows.variables);
    this.tieDuals = new Float64Array(rows.variables);
  }

  /**
   * Harris's test with long steps, for the row last expressed, which is `excess` past the limit that `sign` names. It takes
   * the slots whose duals reach 0 about first. While flipping them all would leave some excess, it looks further.
   */
  choose(sign: number, excess: number): number {
    const { weights, weighted, weightCount, rowIn } = this.basis;
    const { duals, side, slots, ratios } = this;
    const { low, high } = this.rows;
    let count = 0;
    let longest = Infinity;
    for (let at = 0; at < weightCount; at++) {
      const slot = weighted[at]!;
      const rate = sign * side[slot]! * weights[slot]!;
      if (rate <= SMALLEST_PIVOT || low[rowIn[slot]!] === high[rowIn[slot]!]) continue;
      slots[count++] = slot;
      ratios[slot] = Math.max(0, side[slot]! * duals[slot]!) / rate;
      longest = Math.min(longest, ratios[slot] + DUAL_TOLERANCE / rate);
    }
    for (this.flips = 0; ;) {
      let best = -1;
      let further = Infinity;
      let end = this.flips;
      for (let at = end; at < count; at++) {
        const slot = slots[at]!;
        const rate = Math.abs(weights[slot]!);
        if (ratios[slot]! > longest) {
          further = Math.min(further, ratios[slot]! + DUAL_TOLERANCE / rate);
          continue;
        }
        excess -= rate * (high[rowIn[slot]!]! - low[rowIn[slot]!]!);
        if (best < 0 || rate > Math.abs(weights[best]!)) best = slot;
        slots[at] = slots[end]!;
        slots[end++] = slot;
      }
      this.exhausted = excess > PRIMAL_TOLERANCE;
      if (!this.exhausted || !(further < Infinity))
        return this.flips === 0 && best >= 0 && Math.abs(duals[best]!) <= DUAL_TOLERANCE
          ? this.breakTie(sign, end, best)
          : best;
      this.flips = end;
      longest = further;
    }
  }

  /** The same test on `tieDuals`, among the first `count` slots whose weights are not far below the largest. */
  private breakTie(sign: number, count: number, largest: number): number {
    const { weights, weighted, weightCount } = this.basis;
    const { tieDuals, slots, side } = this;
    const least = STABLE_SHARE * Math.abs(weights[largest]!);
    let best = largest;
    let step = Infinity;
    for (let at = 0; at < count; at++) {
      const slot = slots[at]!;
      const rate = Math.abs(weights[slot]!);
      if (!(tieDuals[slot]! > 0)) tieDuals[slot] = 1 + ((++this.draws * GOLDEN_RATIO) % 1);
      if (rate < least || tieDuals[slot]! >= step * rate) continue;
      best = slot;
      step = tieDuals[slot]! / rate;
    }
    for (let at = 0; at < weightCount; at++)
      tieDuals[weighted[at]!]! -= step * sign * side[weighted[at]!]! * weights[weighted[at]!]!;
    tieDuals[best] = step;
    return best;
  }

  /** Call at the start of a solve. */
  reset(): void {
    this.tieDuals.fill(0);
  }
}
