// A product's overflow over a stretch of days is Σ_d over_d, where
//
//   level_d = stock_d−1 + rate · T_d − uses_d,   over_d = max(0, level_d − limit_d),   stock_d = max(0, level_d) − over_d.
//
// As a function of the whole cumulative run times C it is L♮-convex. So its convex closure is its Lovász extension: round
// every C_d down, then up one at a time by falling fraction, and take the plane through those D + 1 values. That plane is
// below the overflow at every whole point, and no such plane is higher at the point that was rounded.
import { mostInStock, positive, type Model } from '../model/model';
import type { Span } from './blocks';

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
  /** The part of `order` that touches the stretch in hand. */
  private readonly moves: Int32Array;
  /** For the product in hand, by day. `stock` is at the start of the day. */
  private readonly surplus: Float64Array;
  private readonly stock: Float64Array;
  private readonly limit: Float64Array;
  private readonly over: Float64Array;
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
    [this.surplus, this.stock, this.limit, this.over] = [byDay(), byDay(), byDay(), byDay()];
    [this.moves, this.emptyOn] = [new Int32Array(days), new Int32Array(days)];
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
    const { order, moves, steps } = this;
    let count = 0;
    for (let at = 0; at < order.length; at++) {
      steps[at] = 0;
      if (order[at]! >= stretch.from - 1 && order[at]! <= stretch.to) moves[count++] = order[at]!;
    }
    const { opens, closes } = stretch.span;
    let total = 0;
    for (let at = 0; at < products.length; at++) {
      const product = products[at]!;
      const from = Math.max(stretch.from, opens.firstDay[product]!);
      const to = Math.min(stretch.to, closes.firstDay[product]! - 1);
      if (from > to) continue;
      total += this.startProduct(product, from, to, stretch);
      this.roundUp(this.model.rate[product]!, count, from, to);
    }
    return total;
  }

  private startProduct(product: number, from: number, to: number, stretch: Stretch): number {
    const { model, demand, stockLimit, base, surplus, stock, limit, over } = this;
    const { span, sells, level: least, carried } = stretch;
    const rate = model.rate[product]!;
    const outlets = model.outletLimit[product]!;
    const keeps = to + 1 === span.closes.firstDay[product] && span.closes.worth[product]! - carried[to + 1]! >= least;
    let held = 0;
    if (from === 0) held = model.opening[product]!;
    // The block takes all the stock that could come in, and hands back what it has no better use for.
    else if (from === span.opens.firstDay[product] && span.opens.worth[product]! - carried[from]! < least)
      held = mostInStock(model, (from - 1) * model.products + product);
    stock[from] = held;
    let total = 0;
    for (let day = from, at = product * model.days + from; day <= to; day++, at++) {
      const level = held + (surplus[day] = rate * base[day]! - demand[at]! - sells[day]! * outlets);
      total += over[day] = positive(level - (limit[day] = day < to || keeps ? stockLimit[at]! : 0));
      stock[day + 1] = held = positive(level) - over[day]!;
    }
    return total;
  }

  /** Rounding a day up moves one unit of run time to it from the next day. The change soon dies out. */
  private roundUp(rate: number, count: number, from: number, to: number): void {
    const { moves, steps, surplus, stock, limit, over } = this;
    for (let at = 0; at < count; at++) {
      const moved = moves[at]!;
      surplus[moved]! += rate;
      surplus[moved + 1]! -= rate;
      let day = moved < from ? from : moved;
      let held = stock[day]!;
      let step = 0;
      for (; day <= to; day++) {
        const level = held + surplus[day]!;
        const overflow = positive(level - limit[day]!);
        step += overflow - over[day]!;
        over[day] = overflow;
        held = positive(level) - overflow;
        if (day > moved && held === stock[day + 1]) break;
        stock[day + 1] = held;
      }
      steps[moved]! += step;
    }
  }
}
