import type { Goal, Program } from './program';

const STEPS_BETWEEN_CHECKS = 40;
/** Restart when the residual has fallen to this share, or to the second and is rising, or after that share of all steps. */
const RESTART = { enough: 0.2, stalled: 0.8, long: 0.36 };

/**
 * A lower bound on min c·x with Ax ≤ b (or = b) and x in a box, by the primal-dual hybrid gradient method:
 *
 *     x' = clamp(x − τ (c + Aᵀy)),   y' = clamp(y + σ (A (2x' − x) − b))
 *
 * with Pock and Chambolle's step for each row and column, and reflected Halpern steps with restarts (Lu and Yang).
 * The method only suggests y. The bound is −b·y + min over the box of (c + Aᵀy)·x, which is true for any y.
 */
export class Relaxation {
  bound = -Infinity;
  /** The goal at the last point, with its breaches of the rows priced: near the highest bound that there is to find. */
  estimate = Infinity;
  steps = 0;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly columnSteps: Float64Array;
  private readonly rowSteps: Float64Array;
  /** Each as the current point, the point after a plain step from it, and the point of the last restart. */
  private readonly x: [Float64Array, Float64Array, Float64Array];
  private readonly y: [Float64Array, Float64Array, Float64Array];
  private readonly priced: Float64Array;
  private readonly reflected: Float64Array;
  private primalWeight = 1;
  private sinceRestart = 0;
  private residuals = { first: Infinity, last: Infinity };

  /** `scales` gives the usual size of each column's values. */
  constructor(
    private readonly program: Program,
    private readonly goal: Goal,
    scales: Float64Array,
  ) {
    const { variables, least, most, starts, columns, weights, limits } = program;
    const [byColumn, byRow] = [() => new Float64Array(variables.length), () => new Float64Array(limits.length)];
    this.lower = byColumn().map((_, column) => least[variables[column]!]!);
    this.upper = byColumn().map((_, column) => most[variables[column]!]!);
    [this.priced, this.reflected, this.columnSteps, this.rowSteps] = [byColumn(), byColumn(), byColumn(), byRow()];
    this.x = [this.lower.slice(), this.lower.slice(), this.lower.slice()];
    this.y = [byRow(), byRow(), byRow()];
    for (let row = 0; row < limits.length; row++) {
      let [largest, total] = [0, 0];
      for (let at = starts[row]!; at < starts[row + 1]!; at++) {
        const size = Math.abs(weights[at]!) * scales[columns[at]!]!;
        [largest, total] = [Math.max(largest, size), total + size];
      }
      for (let at = starts[row]!; at < starts[row + 1]!; at++)
        this.columnSteps[columns[at]!]! += Math.abs(weights[at]!) / largest;
      this.rowSteps[row] = total ? 1 / (largest * total) : 0;
    }
    let [costs, sizes] = [0, 0];
    this.columnSteps.forEach((total, column) => {
      const step = (this.columnSteps[column] = total ? scales[column]! / total : scales[column]! ** 2);
      costs += step * goal.weights[column]! ** 2;
    });
    limits.forEach((limit, row) => program.isEquation[row] && (sizes += this.rowSteps[row]! * limit ** 2));
    if (costs > 0 && sizes > 0) this.primalWeight = Math.sqrt(costs / sizes);
  }

  get workOfStep(): number {
    return this.program.columns.length + 2 * this.lower.length + 50;
  }

  /** The point that the method has come to, by column. */
  get point(): Float64Array {
    return this.x[1];
  }

  /** Takes a few dozen steps, or fewer if it is late. */
  advance(late: () => boolean): void {
    for (let step = 0; step < STEPS_BETWEEN_CHECKS && !(this.workOfStep > 1e5 && late()); step++) this.step();
    this.measure();
    this.restartIfDue();
  }

  private step(): void {
    const { starts, columns, weights, limits, isEquation } = this.program;
    const { priced, reflected, lower, upper, columnSteps, rowSteps, primalWeight } = this;
    const [x, nextX, firstX] = this.x;
    const [y, nextY, firstY] = this.y;
    const costs = this.goal.weights;
    const pull = 1 / (++this.sinceRestart + 1);
    const primalStep = 0.99 / primalWeight;
    this.steps++;
    for (let column = 0; column < x.length; column++) {
      const free = x[column]! - primalStep * columnSteps[column]! * (costs[column]! + priced[column]!);
      const next = free < lower[column]! ? lower[column]! : free > upper[column]! ? upper[column]! : free;
      const far = (reflected[column] = 2 * next - x[column]!);
      nextX[column] = next;
      x[column] = far + pull * (firstX[column]! - far);
      priced[column] = 0;
    }
    for (let row = 0; row < y.length; row++) {
      const end = starts[row + 1]!;
      let excess = -limits[row]!;
      for (let at = starts[row]!; at < end; at++) excess += weights[at]! * reflected[columns[at]!]!;
      const free = y[row]! + primalWeight * rowSteps[row]! * excess;
      const far = 2 * (nextY[row] = free < 0 && !isEquation[row] ? 0 : free) - y[row]!;
      const price = (y[row] = far + pull * (firstY[row]! - far));
      for (let at = starts[row]!; at < end; at++) priced[columns[at]!]! += weights[at]! * price;
    }
  }

  private price(y: Float64Array, into: Float64Array): Float64Array {
    const { starts, columns, weights } = this.program;
    into.fill(0);
    for (let row = 0; row < y.length; row++)
      for (let at = starts[row]!; at < starts[row + 1]!; at++) into[columns[at]!]! += weights[at]! * y[row]!;
    return into;
  }

  private measure(): void {
    const { starts, columns, weights, limits, isEquation } = this.program;
    const [x, y, { constant, weights: costs }] = [this.x[1], this.y[1], this.goal];
    const priced = this.price(y, this.reflected);
    let [bound, estimate, size] = [constant, constant, Math.abs(constant)];
    for (let row = 0; row < y.length; row++) {
      let [excess, rowSize] = [-limits[row]!, Math.abs(limits[row]!)];
      for (let at = starts[row]!; at < starts[row + 1]!; at++) {
        excess += weights[at]! * x[columns[at]!]!;
        rowSize += Math.abs(weights[at]!) * this.upper[columns[at]!]!;
      }
      bound -= limits[row]! * y[row]!;
      size += rowSize * Math.abs(y[row]!);
      if (isEquation[row] || excess > 0) estimate += Math.abs(excess * y[row]!);
    }
    for (let column = 0; column < x.length; column++) {
      const reduced = costs[column]! + priced[column]!;
      bound += reduced * (reduced < 0 ? this.upper : this.lower)[column]!;
      estimate += costs[column]! * x[column]!;
      size += Math.abs(costs[column]!) * this.upper[column]!;
    }
    // No sum has more terms than there are rows and columns, and each adds at most an epsilon of the sizes as error.
    const safe = bound - size * (x.length + y.length + 8) * Number.EPSILON;
    if (safe > this.bound) this.bound = safe;
    this.estimate = estimate;
  }

  private restartIfDue(): void {
    const distance = (a: Float64Array, b: Float64Array, steps: Float64Array): number => {
      let total = 0;
      for (let at = 0; at < a.length; at++) if (steps[at]! > 0) total += (a[at]! - b[at]!) ** 2 / steps[at]!;
      return Math.sqrt(total);
    };
    const { x, y, residuals, columnSteps, rowSteps } = this;
    const root = Math.sqrt(this.primalWeight);
    const residual = Math.hypot(root * distance(x[0], x[1], columnSteps), distance(y[0], y[1], rowSteps) / root);
    const due =
      residual < RESTART.enough * residuals.first ||
      (residual < RESTART.stalled * residuals.first && residual > residuals.last) ||
      this.sinceRestart > RESTART.long * this.steps;
    residuals.last = residual;
    if (!due) return;
    const [primal, dual] = [distance(x[1], x[2], columnSteps), distance(y[1], y[2], rowSteps)];
    if (primal > 1e-10 && dual > 1e-10) this.primalWeight = Math.sqrt((this.primalWeight * dual) / primal);
    for (const point of [x, y]) for (const copy of [point[0], point[2]]) copy.set(point[1]);
    this.price(y[0], this.priced);
    [residuals.first, this.sinceRestart] = [residual, 0];
  }
}
