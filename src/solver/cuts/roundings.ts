// A product's overflow over a stretch of days is Σ_d over_d, where
//
//   level_d = stock_d−1 + rate · T_d − uses_d,   over_d = max(0, level_d − limit_d),   stock_d = max(0, level_d) − over_d.
//
// As a function of the whole cumulative run times C it is L♮-convex. So its convex closure is its Lovász extension: round
// every C_d down, then up one at a time by falling fraction, and take the plane through those D + 1 values. That plane is
// below the overflow at every whole point, and no such plane is higher at the point that was rounded.
import { mostInStock, positive, type Model } from '../model/model';
import type { Span } from './blocks';
import { Kinks } from './kinks';

/** A stretch of days in which each product may deliver, and on some days sell. What it cannot place overflows. */
export interface Stretch {
  span: Span;
  from: number;
  to: number;
  /** By day, 1 where the outlets count. */
  sells: Uint8Array;
  /** Stock that crosses a border on a day counts as placed if its worth, less `carried` on that day, reaches `level`. */
  level: number;
  carried: Float64Array;
}

/** A running total this close below a whole number counts as it, and fractions are compared in these parts. */
const NEARLY_WHOLE = 1e-7;
const FRACTION_PARTS = 1e6;

/** The chain of roundings of a point, and the products' overflow along it. */
export class Roundings {
  /** The days' own run times at the start of the chain. */
  readonly base: Float64Array;
  readonly fraction: Float64Array;
  /** The days in the order in which they are rounded up. */
  readonly order: Int32Array;
  /** By day, what rounding it up adds to the overflow that was last measured. */
  readonly steps: Float64Array;
  /** Grids with each product's days side by side, at `product * days + day`. */
  private readonly demand: Float64Array;
  private readonly stockLimit: Float64Array;
  /** By day, its place in `order`. */
  private readonly rank: Int32Array;
  private readonly kinks: Kinks;
  private readonly emptyOn: Int32Array;
  private emptyKnown = false;

  constructor(private readonly model: Model) {
    const { products, days } = model;
    [this.demand, this.stockLimit] = [new Float64Array(products * days), new Float64Array(products * days)];
    for (let product = 0, at = 0; product < products; product++) {
      for (let cell = product; cell < products * days; cell += products, at++) {
        this.demand[at] = model.demand[cell]!;
        this.stockLimit[at] = model.stockLimit[cell]!;
      }
    }
    const byDay = (): Float64Array => new Float64Array(days + 1);
    [this.base, this.fraction, this.steps] = [byDay(), byDay(), byDay()];
    [this.rank, this.emptyOn] = [new Int32Array(days), new Int32Array(days)];
    this.kinks = new Kinks(this.rank, this.steps);
    this.order = new Int32Array(days).map((_, day) => day);
  }

  /** The run times need not be whole. Days with the same fraction keep their last order. */
  moveTo(runTimes: Float64Array): void {
    const { fraction, order } = this;
    for (let day = 0, rest = 0; day < order.length; day++) {
      rest += runTimes[day]!;
      rest -= this.base[day] = Math.floor(rest + NEARLY_WHOLE);
      fraction[day] = Math.round(rest * FRACTION_PARTS);
    }
    for (let end = 1; end < order.length; end++) {
      const day = order[end]!;
      let at = end;
      for (; at > 0 && fraction[order[at - 1]!]! < fraction[day]!; at--) order[at] = order[at - 1]!;
      order[at] = day;
    }
    for (let at = 0; at < order.length; at++) this.rank[order[at]!] = at;
    this.emptyKnown = false;
  }

  /** A day so early that each product, selling all that it may, starts some day from then up to this one with no stock. */
  lookBack(day: number): number {
    if (day === 0 || this.emptyKnown) return this.emptyOn[day]!;
    const { demand, base, emptyOn } = this;
    const { products, days, rate, opening, outletLimit, outletsOpen } = this.model;
    for (let on = 0; on < days; on++) emptyOn[on] = on;
    for (let product = 0; product < products; product++) {
      for (let on = 0, since = 0, level = opening[product]!; on + 1 < days; on++) {
        level = positive(level) + rate[product]! * base[on]! - demand[product * days + on]!;
        if (outletsOpen[on]) level -= outletLimit[product]!;
        // With one unit of run time to spare, the stock is empty at every rounding.
        if (level <= -rate[product]!) since = on + 1;
        else if (since < emptyOn[on + 1]!) emptyOn[on + 1] = since;
      }
    }
    this.emptyKnown = true;
    return emptyOn[day]!;
  }

  /** Returns the products' overflow at the base, and sets `steps`. All of it is whole numbers. */
  measure(products: readonly number[], stretch: Stretch): number {
    this.steps.fill(0, Math.max(0, stretch.from - 1), stretch.to + 1);
    const { opens, closes } = stretch.span;
    let total = 0;
    for (let at = 0; at < products.length; at++) {
      const product = products[at]!;
      const from = Math.max(stretch.from, opens.firstDay[product]!);
      const to = Math.min(stretch.to, closes.firstDay[product]! - 1);
      if (from <= to) total += this.measureProduct(product, from, to, stretch);
    }
    return total;
  }

  /**
   * No rounding moves a day's stock by more than one unit's output. So a day that is further than that past empty or full
   * ends a piece that is independent of the next, and a piece with no day nearer than that is linear.
   */
  private measureProduct(product: number, from: number, to: number, stretch: Stretch): number {
    const { model, demand, stockLimit, base, steps, kinks } = this;
    const { span, sells, level: least, carried } = stretch;
    const rate = model.rate[product]!;
    const outlets = model.outletLimit[product]!;
    const keeps = to + 1 === span.closes.firstDay[product] && span.closes.worth[product]! - carried[to + 1]! >= least;
    let held = 0;
    if (from === 0) held = model.opening[product]!;
    // The block takes all the stock that could come in, and hands back what it has no better use for.
    else if (from === span.opens.firstDay[product] && span.opens.worth[product]! - carried[from]! < least)
      held = mostInStock(model, (from - 1) * model.products + product);
    let total = 0;
    let before = from - 1;
    for (let day = from, at = product * model.days + from; day <= to; day++, at++) {
      const level = held + rate * base[day]! - demand[at]! - sells[day]! * outlets;
      if (level <= -rate) {
        // Nothing overflows after the last kink, so this day need not be one.
        if (kinks.count > 0) kinks.roundUp(before, rate);
        held = 0;
        before = day;
        continue;
      }
      const limit = day < to || keeps ? stockLimit[at]! : 0;
      if (level < limit + rate) {
        held = level >= rate && level <= limit - rate ? level : kinks.add(day, level, limit);
        if (level > limit) total += level - limit;
        continue;
      }
      if (kinks.count > 0) {
        kinks.add(day, level, limit);
        kinks.roundUp(before, rate);
      } else {
        steps[day]! += rate;
        if (before >= 0) steps[before]! -= rate;
      }
      total += level - limit;
      held = limit;
      before = day;
    }
    if (kinks.count > 0) kinks.roundUp(before, rate);
    return total;
  }
}
