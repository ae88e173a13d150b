// Lagrangian cuts. Give the shared stock limits the prices λ_d ≥ 0, the shared outlet limits μ_d ≥ 0, and under `horizon`
// scope the products' own ν_i ≥ 0. Let P_d = λ_1 + … + λ_d−1, and let a delivery be worth w. Each product is then on its
// own, and a unit is worth
//
//   w − P_d  if delivered on day d,     −μ_d − ν_i − P_d  if sold on it,     −P_D+1  if left at the end.
//
// The levels are the distinct values of these, and a level's height is the distance to the next one down. Filling the
// best uses first is optimal, so for every valid plan
//
//   w · lost ≥ w · (demand − opening stock − output) − Σ price × limit + Σ_levels height × Σ_i overflow_i(level),
//
// where overflow is what a product cannot place in the uses at or above the level. roundings.ts bounds it by a plane.
// On a block of days (blocks.ts), stock that crosses a border on day d is one more use, worth r − P_d.
import { mostInStock, sum, type Model } from '../model/model';
import type { Prices } from '../oracle/oracle';
import { borderOn, REACH, type Span } from './blocks';
import type { Cut } from './cut';
import { Roundings } from './roundings';

export class PricedCuts {
  /** The run times at which the next cuts are deepest. */
  readonly point: Float64Array;
  private readonly roundings: Roundings;
  private readonly everyProduct: number[];
  private readonly allDays: Span;
  /** By span: the part of the cut that no price changes. */
  private readonly balances = new WeakMap<Span, { shortfall: number; rates: Float64Array }>();
  /** By day, the stock prices of all days before it. */
  private readonly carried: Float64Array;
  private readonly outletPrices: Float64Array;
  private readonly sells: Uint8Array;
  /** The cut in hand is `atBase` + Σ `slopes` × (run time − base). */
  private readonly slopes: Float64Array;
  private atBase = 0;
  /** The sizes of its intermediate results, at the longest run times. Each is off by half an epsilon at most. */
  private size = 0;
  /** Whether all its prices are whole, which makes it exact. */
  private whole = true;

  constructor(private readonly model: Model) {
    this.point = new Float64Array(model.days);
    this.roundings = new Roundings(model);
    this.everyProduct = [...model.rate.keys()];
    this.allDays = { opens: borderOn(0, model.products), closes: borderOn(model.days, model.products) };
    this.carried = new Float64Array(model.days + 1);
    this.outletPrices = new Float64Array(model.days);
    this.sells = new Uint8Array(model.days);
    this.slopes = new Float64Array(model.days + 1);
  }

  /** Sets the run times, whole or not, at which the next cuts are deepest. */
  moveTo(runTimes: Float64Array): this {
    this.roundings.moveTo(runTimes);
    this.point.set(runTimes.subarray(0, this.point.length));
    return this;
  }

  /** A cut on part of the days takes a delivery to be worth 1, and has no prices that hold for all days together. */
  cut(prices: Prices, span = this.allDays): Cut {
    const { model, slopes, carried } = this;
    const { base } = this.roundings;
    const { worth, stock, outlets, ownOutlets } = prices;
    const [first, end] = this.daysOf(span);
    const { shortfall, rates } = this.balanceOf(span);
    this.atBase = this.size = 0;
    // Lost sales are the demand, less the supply, plus what is not delivered.
    let unsupplied = shortfall;
    for (let day = first; day < end; day++) {
      slopes[day] = -worth * rates[day - first]!;
      unsupplied -= rates[day - first]! * base[day]!;
    }
    this.add(worth * unsupplied);
    this.whole = true;
    carried[first] = 0;
    for (let day = first; day < end; day++) {
      const isOwn = day >= span.opens.day && day < span.closes.day;
      carried[day + 1] = carried[day]! + (isOwn ? stock[day]! : 0);
      this.outletPrices[day] = isOwn ? outlets[day]! : 0;
      if (isOwn) this.charge(stock[day]!, model.sharedStockLimit[day]!);
      if (isOwn && (day === 0 || !model.horizon)) this.charge(outlets[day]!, model.sharedOutletLimit);
    }
    ownOutlets?.forEach((price, product) => this.charge(price, model.outletLimit[product]!));
    this.byOwnPrice(ownOutlets).forEach((products, ownPrice) => this.addLevels(span, worth, ownPrice, products));

    const cut: Cut = { loss: worth > 0, slopes: new Float64Array(model.days), least: this.atBase };
    for (let day = first; day < end; day++) {
      cut.slopes[day] = 0 - slopes[day]!;
      this.size += Math.abs(slopes[day]! * base[day]!) + Math.abs((cut.least -= slopes[day]! * base[day]!));
    }
    if (!this.whole || this.size > Number.MAX_SAFE_INTEGER) cut.least -= this.size * Number.EPSILON;
    return cut;
  }

  /** The rounding at which the last cut is lowest, and its value there. */
  bestRounding(): { runTimes: Float64Array; lost: number } {
    const { base, fraction, order } = this.roundings;
    let [lost, least, best] = [this.atBase, this.atBase, 0];
    for (let at = 0; at < order.length; at++) {
      lost += this.slopes[order[at]!]! - this.slopes[order[at]! + 1]!;
      // Days with the same fraction go up together, which keeps every window that the point keeps.
      const ends = fraction[order[at]!]! > (at + 1 < order.length ? fraction[order[at + 1]!]! : 0);
      if (ends && lost < least) [least, best] = [lost, at + 1];
    }
    const runTimes = base.slice();
    for (let at = 0; at < best; at++) {
      runTimes[order[at]!]!++;
      runTimes[order[at]! + 1]!--;
    }
    return { runTimes, lost: least };
  }

  private add(amount: number): void {
    this.size += Math.abs(amount) + Math.abs((this.atBase += amount));
  }

  private charge(price: number, limit: number): void {
    if (price === 0) return;
    this.add(-price * limit);
    this.whole &&= Number.isInteger(price);
  }

  /** The first day on which a product can be in the span, and the day after the last. */
  private daysOf({ opens, closes }: Span): [number, number] {
    return [Math.max(0, opens.day - REACH), Math.min(this.model.days, closes.day + REACH)];
  }

  /** The span's demand less the stock that comes in for nothing, and by day what a unit of run time makes for it. */
  private balanceOf(span: Span): { shortfall: number; rates: Float64Array } {
    const known = this.balances.get(span);
    if (known) return known;
    const { model } = this;
    const { products, demand, rate } = model;
    const [first, end] = this.daysOf(span);
    const balance = { shortfall: 0, rates: new Float64Array(end - first) };
    this.balances.set(span, balance);
    if (span === this.allDays) {
      balance.shortfall = model.totalDemand - sum(model.opening);
      balance.rates.fill(sum(rate));
      return balance;
    }
    for (let product = 0; product < products; product++) {
      const from = span.opens.firstDay[product]!;
      if (from === 0) balance.shortfall -= model.opening[product]!;
      else if (span.opens.worth[product] === 0)
        balance.shortfall -= mostInStock(model, (from - 1) * products + product);
      for (let day = from; day < span.closes.firstDay[product]!; day++) {
        balance.shortfall += demand[day * products + product]!;
        balance.rates[day - first]! += rate[product]!;
      }
    }
    return balance;
  }

  private byOwnPrice(ownOutlets?: Float64Array): Map<number, number[]> {
    if (!ownOutlets) return new Map([[0, this.everyProduct]]);
    const groups = new Map<number, number[]>();
    ownOutlets.forEach((price, product) => groups.get(price)?.push(product) ?? groups.set(price, [product]));
    return groups;
  }

  /** Values are net of the stock prices carried so far. The stock left at the end is worth nothing. */
  private addLevels(span: Span, worth: number, ownPrice: number, products: number[]): void {
    const { carried, outletPrices, sells, slopes, roundings } = this;
    const { outletsOpen, longest } = this.model;
    const [first, end] = this.daysOf(span);
    const lastToOpen = span.opens.day && span.opens.day + REACH;
    const firstToClose = span.closes.day < this.model.days ? span.closes.day - REACH : end;
    for (let level = worth, to = first; ;) {
      while (to + 1 < end && worth - carried[to + 1]! >= level) to++;
      let next = to + 1 < end ? worth - carried[to + 1]! : -Infinity;
      for (let day = firstToClose; day <= end; day++) if (-carried[day]! < level) next = Math.max(next, -carried[day]!);
      let from = to >= firstToClose ? firstToClose - 1 : to;
      for (let day = to; day >= first; day--) {
        const ofSale = -outletPrices[day]! - ownPrice - carried[day]!;
        sells[day] = outletsOpen[day] && ofSale >= level ? 1 : 0;
        if (day < lastToOpen && -carried[day]! < level) {
          next = Math.max(next, -carried[day]!);
          from = Math.min(from, day);
        }
        if (sells[day] || !outletsOpen[day]) continue;
        next = Math.max(next, ofSale);
        from = Math.min(from, day);
      }
      if (next === -Infinity) return;
      const height = level - next;
      from = Math.max(first, roundings.lookBack(from));
      this.add(height * roundings.measure(products, { span, from, to, sells, level, carried }));
      for (let day = to, slope = 0; day >= from; day--) {
        slope += roundings.steps[day]!;
        this.size += (Math.abs(height * slope) + Math.abs((slopes[day]! += height * slope))) * (longest[day]! + 1);
      }
      level = next;
    }
  }
}
