import { inflowOf } from '../../model/check';
import type { Shop } from '../../model/shop';
import type { Appraiser } from './appraiser';
import type { Timetable } from './timetable';

/**
 * Each product's cost and overflow without the shared limits, kept up to date as a timetable changes.
 *
 *     cost(inflow + Δ) ≥ cost(inflow) + Σ_days slope_d × Δ_d
 *
 * A product's cost is all but convex in its inflow, so its slopes give the least that a move can cost, at one look-up
 * for each changed run. Each product that is then costed in full can only raise that figure. Most moves are bad, and
 * are refused after a product or two.
 */
export class AloneCosts {
  readonly inflow: Float64Array;
  /** Of the timetable as kept. */
  cost = 0;
  overflow = 0;
  /** With the move under trial. */
  triedCost = 0;
  triedOverflow = 0;
  /** In products × days costed. */
  work = 0;
  private overflowing = 0;
  private readonly costs: Float64Array;
  private readonly overflows: Float64Array;
  /** By product and day for a step, and by batch and day for a unit of run time. */
  private readonly slopes: Float64Array;
  private readonly runSlopes: Float64Array;
  /** By batch, the overflow of its products. */
  private readonly overflowsOf: Float64Array;
  private readonly makers: { batches: Int32Array; rates: Float64Array }[];
  /** By batch, its products, with those first that have refused moves of late. */
  private readonly turns: Int32Array[];
  /** The move's batches, and the products costed so far. Each is stamped with the move's number. */
  private readonly batches: Int32Array;
  private readonly tried: Int32Array;
  private readonly batchStamps: Int32Array;
  private readonly productStamps: Int32Array;
  private readonly dayValues: Float64Array;
  private triedCount = 0;
  private stamp = 0;

  constructor(
    private readonly shop: Shop,
    private readonly appraiser: Appraiser,
    private readonly table: Timetable,
  ) {
    const { products, days, batches } = shop;
    this.inflow = inflowOf(shop, table.slots);
    [this.costs, this.overflows] = [new Float64Array(products), new Float64Array(products)];
    [this.slopes, this.runSlopes] = [new Float64Array(products * days), new Float64Array(batches.length * days)];
    [this.overflowsOf, this.dayValues] = [new Float64Array(batches.length), new Float64Array(days)];
    [this.batches, this.batchStamps] = [new Int32Array(batches.length), new Int32Array(batches.length)];
    [this.tried, this.productStamps] = [new Int32Array(products), new Int32Array(products)];
    this.makers = appraiser.makers;
    this.turns = batches.map((batch) => batch.products.slice());
    for (let product = 0; product < products; product++) this.record(product);
  }

  /** Whether costWeight × cost + penalty × overflow is at most `allowed` with the move. If so, keep it or undo it. */
  tryMove(allowed: number, costWeight: number, penalty: number): boolean {
    const { table, batches, turns, productStamps } = this;
    const { alone, weights } = this.appraiser;
    const stamp = ++this.stamp;
    let { cost, overflow } = this;
    // The overflow of the products not yet costed, which the move might end.
    let mayEnd = 0;
    let count = 0;
    let longest = 0;
    for (let at = 0; at < table.changes; at++) {
      const batch = table.changedBatch[at]!;
      cost += table.changedTime[at]! * this.runSlopes[batch * this.shop.days + table.changedDay[at]!]!;
      if (this.batchStamps[batch] === stamp) continue;
      this.batchStamps[(batches[count++] = batch)] = stamp;
      mayEnd += this.overflowsOf[batch]!;
      if (turns[batch]!.length > longest) longest = turns[batch]!.length;
    }
    this.triedCount = 0;
    if (costWeight * cost + penalty * Math.max(0, overflow - mayEnd) > allowed) return false;

    for (let turn = 0; turn < longest; turn++) {
      for (let at = 0; at < count; at++) {
        const order = turns[batches[at]!]!;
        if (turn >= order.length || productStamps[order[turn]!] === stamp) continue;
        const product = (this.tried[this.triedCount++] = order[turn]!);
        productStamps[product] = stamp;
        cost -= this.move(product, 1);
        cost += alone.cost(product, this.inflow) - this.costs[product]!;
        overflow += alone.overflow * weights[product]! - this.overflows[product]!;
        mayEnd -= this.overflows[product]!;
        this.work += this.shop.days;
        if (costWeight * cost + penalty * Math.max(0, overflow - mayEnd) <= allowed) continue;
        order[turn] = order[turn >> 1]!;
        order[turn >> 1] = product;
        this.undoMove();
        return false;
      }
    }
    this.triedCost = cost;
    this.triedOverflow = overflow = Math.max(0, overflow);
    if (costWeight * cost + penalty * overflow <= allowed) return true;
    this.undoMove();
    return false;
  }

  undoMove(): void {
    for (let at = 0; at < this.triedCount; at++) this.move(this.tried[at]!, -1);
  }

  keepMove(): void {
    for (let at = 0; at < this.triedCount; at++) this.record(this.tried[at]!);
  }

  /** Adds the move to a product's inflow, or takes it back. Returns what it costs by the slopes. */
  private move(product: number, sign: number): number {
    const { changes, changedBatch, changedDay, changedTime } = this.table;
    const { batches, rates } = this.makers[product]!;
    let cost = 0;
    for (let maker = 0; maker < batches.length; maker++) {
      if (this.batchStamps[batches[maker]!] !== this.stamp) continue;
      for (let at = 0; at < changes; at++) {
        if (changedBatch[at] !== batches[maker]) continue;
        const cell = product * this.shop.days + changedDay[at]!;
        const made = rates[maker]! * changedTime[at]!;
        this.inflow[cell]! += sign * made;
        cost += this.slopes[cell]! * made;
      }
    }
    return cost;
  }

  private record(product: number): void {
    const { slopes, runSlopes, dayValues } = this;
    const { alone, weights } = this.appraiser;
    const { batches, rates } = this.makers[product]!;
    const { days } = this.shop;
    const cost = alone.slopes(product, this.inflow, dayValues);
    const overflow = alone.overflow * weights[product]!;
    const more = overflow - this.overflows[product]!;
    this.work += 2 * days;
    this.cost += cost - this.costs[product]!;
    this.overflowing += (overflow > 0 ? 1 : 0) - (this.overflows[product]! > 0 ? 1 : 0);
    // Sums of differences do not come back to 0 exactly.
    this.overflow = this.overflowing > 0 ? this.overflow + more : 0;
    this.costs[product] = cost;
    this.overflows[product] = overflow;
    for (let maker = 0; maker < batches.length && more !== 0; maker++) this.overflowsOf[batches[maker]!]! += more;
    for (let day = 0; day < days; day++) {
      const rise = dayValues[day]! - slopes[product * days + day]!;
      if (rise === 0) continue;
      slopes[product * days + day] = dayValues[day]!;
      for (let maker = 0; maker < batches.length; maker++)
        runSlopes[batches[maker]! * days + day]! += rates[maker]! * rise;
    }
  }
}
