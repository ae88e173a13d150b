// The bounded dual simplex method for  max c·x  such that  low ≤ A·x ≤ high,  in the space of the variables. A basis B is
// n rows, each held at one of its limits b, so that x = B⁻¹·b and the duals are y = c·B⁻¹. A pivot brings in a violated
// row a: its weights are a·B⁻¹, and the ratio test finds the row whose dual reaches 0 first, which leaves. The value c·x
// falls, and is an upper bound throughout.
import { Basis } from './basis';
import { Pricing, tolerance } from './pricing';
import { DUAL_TOLERANCE, RatioTest } from './ratio-test';
import type { Rows } from './rows';
import { SafeSum } from './safe-sum';

/** `empty` and `below` (the cutoff) are proven. After `stopped`, `bound` holds but `x` means nothing. */
export type Outcome = 'solved' | 'empty' | 'below' | 'stopped';

/** A pivot below this may be no more than rounding noise, so a proof that the row cannot be met is tried first. */
const DOUBTFUL_PIVOT = 1e-6;
/** The relative error at which the inverse is no longer trusted, and is rebuilt. */
const DRIFT = 1e-7;
/** Errors in `x` and in the duals that are not worth a correction. */
const PRIMAL_NOISE = 1e-11;
const DUAL_NOISE = 1e-14;
/** A proven bound that is further than this above the value gets its duals refined. */
const LOOSE_PROOF = { absolute: 1e-8, relative: 1e-12 };
const PIVOT_LIMIT = { always: 1000, forAVariable: 20 };
const PIVOTS_BETWEEN_LOOKS = 32;

/**
 * Maximizes objective·x over `rows` by the dual simplex method. Rows may be added and their limits changed between
 * solves, and each solve starts from the last basis.
 */
export class Simplex {
  readonly x: Float64Array;
  readonly objective: Float64Array;
  readonly basis: Basis;
  /** By slot: at least 0 where the row is held at its high limit, at most 0 at its low one. */
  readonly duals: Float64Array;
  /** By slot: 1 if the row is held at its high limit, -1 at its low one. */
  readonly side: Float64Array;
  /** Proven by the last solve: no solution is better. */
  bound = Infinity;
  /** The row that the last `empty` outcome could not meet, and the sign of its weight. */
  private unmet = { row: 0, sign: 0 };
  private readonly heldAt: Float64Array;
  /** Holds `x`, `duals`, `side` and `heldAt`. */
  private readonly vectors: Float64Array;
  private saved?: { basis: Basis; vectors: Float64Array };
  private readonly ratioTest: RatioTest;
  private readonly sum: SafeSum;
  readonly pricing: Pricing;

  constructor(
    readonly rows: Rows,
    private readonly late: () => boolean,
  ) {
    const size = rows.variables;
    this.vectors = new Float64Array(4 * size);
    const vector = (at: number): Float64Array => this.vectors.subarray(at * size, (at + 1) * size);
    [this.x, this.duals, this.side, this.heldAt] = [vector(0), vector(1), vector(2), vector(3)];
    this.objective = new Float64Array(size);
    this.basis = new Basis(rows);
    this.pricing = new Pricing(rows, this.basis, this.x);
    this.ratioTest = new RatioTest(rows, this.basis, this.duals, this.side);
    this.sum = new SafeSum(rows);
  }

  /** Call after changing `objective`. */
  restart(): void {
    this.basis.reset();
    this.duals.set(this.objective);
    this.side.fill(-1);
    this.x.fill(0);
    this.heldAt.fill(0);
  }

  /** With `trialPivots`, only the bound is wanted, and soon: it stops after that many, and passes over the idle cuts. */
  solve(cutoff = -Infinity, trialPivots?: number): Outcome {
    const isTrial = trialPivots !== undefined;
    const mostPivots = trialPivots ?? PIVOT_LIMIT.always + PIVOT_LIMIT.forAVariable * this.x.length;
    this.basis.admitRows();
    this.pricing.startSolve();
    this.ratioTest.reset();
    this.holdRows();
    let repairs = 0;
    let last = Infinity;
    for (let pivots = 0; pivots < mostPivots; pivots++) {
      if ((pivots + 1) % PIVOTS_BETWEEN_LOOKS === 0 && this.late()) break;
      const { value } = this;
      if (value < cutoff && this.prove() < cutoff) return 'below';
      // In exact arithmetic the value never rises.
      if (value <= last + DRIFT * (1 + Math.abs(value))) {
        last = value;
        const row = this.pricing.mostViolated(isTrial);
        const result = row >= 0 && this.pivot(row);
        if (result === 'done') continue;
        if (result === 'empty') return result;
        if (row < 0 && isTrial) break;
        if (row < 0 && (this.refine() || repairs > 0)) return this.prove() < cutoff ? 'below' : 'solved';
      }
      if (++repairs > 2) break;
      if (repairs === 1) this.rebuild();
      else this.restart();
      this.holdRows();
      last = Infinity;
    }
    return this.prove() < cutoff ? 'below' : 'stopped';
  }

  /** Remembers the present basis and solution, for `restore`. */
  save(): void {
    this.saved ??= { basis: new Basis(this.rows), vectors: this.vectors.slice() };
    this.saved.basis.copy(this.basis);
    this.saved.vectors.set(this.vectors);
  }

  restore(): void {
    const { basis, vectors } = this.saved!;
    this.basis.copy(basis);
    this.vectors.set(vectors);
  }

  get value(): number {
    let total = 0;
    for (let variable = 0; variable < this.x.length; variable++) total += this.objective[variable]! * this.x[variable]!;
    return total;
  }

  /** The row's weight in the proof that the last solve gave: of `empty` if it was, else of its bound. */
  weightOf(row: number): number {
    const slot = this.basis.slotOf[row]!;
    if (this.bound > -Infinity) return slot < 0 ? 0 : this.duals[slot]!;
    if (row === this.unmet.row) return this.unmet.sign;
    return slot < 0 ? 0 : -this.unmet.sign * this.basis.weights[slot]!;
  }

  /** Puts each row of the basis at the limit that its dual calls for. */
  private holdRows(): void {
    const { low, high } = this.rows;
    const { duals, side } = this;
    for (let slot = 0; slot < duals.length; slot++) {
      const row = this.basis.rowIn[slot]!;
      if (high[row] === Infinity) side[slot] = -1;
      else if (low[row] === -Infinity) side[slot] = 1;
      else if (Math.abs(duals[slot]!) > DUAL_TOLERANCE) side[slot] = Math.sign(duals[slot]!);
      this.hold(slot, side[slot]! > 0 ? high[row]! : low[row]!);
    }
  }

  private hold(slot: number, value: number): void {
    if (value !== this.heldAt[slot]) this.basis.move(slot, value - this.heldAt[slot]!, this.x);
    this.heldAt[slot] = value;
  }

  /** Brings a violated row into the basis. It is `stuck` if no row can make way for it, and yet no proof of that holds. */
  private pivot(row: number): 'done' | 'empty' | 'stuck' {
    const { basis, duals, side, rows, ratioTest } = this;
    const { weights, weighted } = basis;
    const sign = rows.activity(row, this.x) > rows.high[row]! ? 1 : -1;
    const target = sign > 0 ? rows.high[row]! : rows.low[row]!;
    basis.express(row);
    const slot = ratioTest.choose(sign, sign * (rows.activity(row, this.x) - target));
    this.unmet = { row, sign };
    if ((ratioTest.exhausted || slot < 0 || Math.abs(weights[slot]!) < DOUBTFUL_PIVOT) && this.proveEmpty())
      return 'empty';
    if (slot < 0) return 'stuck';
    for (let at = 0; at < ratioTest.flips; at++) {
      const flipped = ratioTest.slots[at]!;
      this.hold(flipped, ((side[flipped] = -side[flipped]!) > 0 ? rows.high : rows.low)[basis.rowIn[flipped]!]!);
    }
    const step = Math.max(0, duals[slot]! / (sign * weights[slot]!)) * sign;
    for (let at = 0; at < basis.weightCount; at++) duals[weighted[at]!]! -= step * weights[weighted[at]!]!;
    basis.move(slot, (target - rows.activity(row, this.x)) / weights[slot]!, this.x);
    this.pricing.used(basis.rowIn[slot]!);
    basis.exchange(slot, row);
    duals[slot] = step;
    side[slot] = sign;
    this.heldAt[slot] = target;
    return 'done';
  }

  /** Corrects `x` for the rounding of the pivots. Returns false if that was too large to trust the inverse. */
  private refine(): boolean {
    let sound = true;
    for (let slot = 0; slot < this.x.length; slot++) {
      const error = this.heldAt[slot]! - this.rows.activity(this.basis.rowIn[slot]!, this.x);
      if (Math.abs(error) > PRIMAL_NOISE) this.basis.move(slot, error, this.x);
      if (Math.abs(error) > DRIFT + 100 * tolerance(this.heldAt[slot]!)) sound = false;
    }
    return sound;
  }

  private rebuild(): void {
    const { basis, duals, side, objective } = this;
    const sides = new Map([...basis.rowIn].map((row, slot) => [row, side[slot]!]));
    if (basis.rebuild()) {
      duals.fill(0);
      objective.forEach((gain, variable) => gain && basis.addVariable(variable, gain, duals));
      basis.rowIn.forEach((row, slot) => (side[slot] = sides.get(row)!));
      this.x.fill(0);
      this.heldAt.fill(0);
    } else this.restart();
  }

  private prove(): number {
    const { basis, duals, objective, sum } = this;
    const value = this.value;
    for (let attempt = 0; ; attempt++) {
      sum.clear();
      for (let slot = 0; slot < duals.length; slot++)
        if (basis.rowIn[slot]! >= duals.length) sum.add(basis.rowIn[slot]!, duals[slot]!);
      this.bound = sum.bound(objective);
      if (attempt > 0 || this.bound - value < LOOSE_PROOF.absolute + LOOSE_PROOF.relative * Math.abs(value))
        return this.bound;
      // The duals have drifted: one step of iterative refinement.
      for (let variable = 0; variable < duals.length; variable++) {
        const slot = basis.slotOf[variable]!;
        const error = objective[variable]! - sum.terms[variable]! - (slot < 0 ? 0 : duals[slot]!);
        if (Math.abs(error) > DUAL_NOISE) basis.addVariable(variable, error, duals);
      }
    }
  }

  private proveEmpty(): boolean {
    const { weights, weighted, weightCount, rowIn } = this.basis;
    const { row, sign } = this.unmet;
    this.sum.clear();
    this.sum.add(row, sign);
    for (const slot of weighted.subarray(0, weightCount))
      if (rowIn[slot]! >= weights.length) this.sum.add(rowIn[slot]!, -sign * weights[slot]!);
    const empty = this.sum.bound() < 0;
    if (empty) this.bound = -Infinity;
    return empty;
  }
}
