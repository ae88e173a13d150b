import type { Basis } from './basis';
import { grown, type Rows } from './rows';

/** A row that has not been in the basis for this many solves is looked at only when all others hold. */
const IDLE_SOLVES = 8;
const STALE_SOLVES = 200;

/** An idle row is watched again if it is violated by this share of the worst. */
const NEARLY_WORST = 0.8;
const FEASIBILITY = 1e-9;
const RELATIVE_FEASIBILITY = 2e-14;

/** By how much a sum of this size may miss its limit. */
export function tolerance(size: number): number {
  return FEASIBILITY + RELATIVE_FEASIBILITY * Math.abs(size);
}

/** Partial pricing: finds the row with the largest violation / ‖a‖, without multiplying out every row each time. */
export class Pricing {
  /** Rows from this one on are cuts, which whoever added them can find again. */
  firstCut = Infinity;
  /** A cut that has been idle for this many solves is dropped. */
  staleSolves = STALE_SOLVES;
  /** The rows in use, the watched ones first. */
  private list = new Int32Array(128);
  private watched = 0;
  private listed = 0;
  private lastUsed = new Int32Array(128);
  /** The running totals of `x`, which give each plain sum at once. */
  private readonly sums: Float64Array;
  private known = 0;
  private solves = 0;

  constructor(
    private readonly rows: Rows,
    private readonly basis: Basis,
    private readonly x: Float64Array,
  ) {
    this.sums = new Float64Array(x.length + 1);
  }

  startSolve(): void {
    const { count } = this.rows;
    if (count > this.list.length) [this.list, this.lastUsed] = [grown(this.list, count), grown(this.lastUsed, count)];
    const { list, lastUsed } = this;
    for (; this.known < count; this.known++) lastUsed[(list[this.listed++] = this.known)] = this.solves;
    if (++this.solves % IDLE_SOLVES > 0) return;
    for (let at = this.listed - 1; at >= 0; at--) {
      const row = list[at]!;
      if (this.basis.slotOf[row]! >= 0) lastUsed[row] = this.solves;
      const idle = this.solves - lastUsed[row]!;
      if (at < this.watched && idle >= IDLE_SOLVES) this.swap(at, --this.watched);
      else if (at >= this.watched && idle >= this.staleSolves && row >= this.firstCut) this.swap(at, --this.listed);
    }
  }

  /** Stops looking at rows that have lost their limits. */
  forgetFreeRows(): void {
    const { low, high } = this.rows;
    this.watched = 0;
    for (let at = this.listed - 1; at >= 0; at--)
      if (low[this.list[at]!] === -Infinity && high[this.list[at]!] === Infinity) this.swap(at, --this.listed);
  }

  /** Call when a row leaves the basis. */
  used(row: number): void {
    this.lastUsed[row] = this.solves;
  }

  /** The row that `x` is furthest from, or -1 if all hold. */
  mostViolated(skipsIdleCuts: boolean): number {
    const { x, sums } = this;
    for (let variable = 0; variable < x.length; variable++) sums[variable + 1] = sums[variable]! + x[variable]!;
    const row = this.scan(0, this.watched, this.rows.count);
    return row >= 0 ? row : this.scan(this.watched, this.listed, skipsIdleCuts ? this.firstCut : this.rows.count);
  }

  isViolated(row: number): boolean {
    return this.excess(row, this.rows.activity(row, this.x)) > 0;
  }

  /** Rows that are about as violated as the worst so far are watched from now on. */
  private scan(from: number, to: number, firstSkipped: number): number {
    const { list, sums, rows, x } = this;
    const { start, end, low, high, scale, variables } = rows;
    const { slotOf } = this.basis;
    let worst = -1;
    let largest = 0;
    for (let at = from; at < to; at++) {
      const row = list[at]!;
      if (row >= firstSkipped || slotOf[row]! >= 0) continue;
      const activity = start[row]! < variables ? sums[end[row]!]! - sums[start[row]!]! : rows.activity(row, x);
      if (activity >= low[row]! && activity <= high[row]!) continue;
      const distance = this.excess(row, activity) * scale[row]!;
      if (distance <= largest * NEARLY_WORST) continue;
      if (distance > largest) {
        worst = row;
        largest = distance;
      }
      if (at < this.watched) continue;
      this.used(row);
      this.swap(at, this.watched++);
    }
    return worst;
  }

  private excess(row: number, activity: number): number {
    const { low, high } = this.rows;
    const excess = activity > high[row]! ? activity - high[row]! : low[row]! - activity;
    return excess > FEASIBILITY && excess > tolerance(Math.abs(this.sums[this.x.length]!)) ? excess : 0;
  }

  private swap(one: number, other: number): void {
    const row = this.list[one]!;
    this.list[one] = this.list[other]!;
    this.list[other] = row;
  }
}
