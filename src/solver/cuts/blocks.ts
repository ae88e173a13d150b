// A long horizon is cut into blocks of days, and the sales lost into one part for each block:
//
//   θ_k = lost in block k + Σ_i r_i,k × stock coming in − Σ_i r_i,k+1 × stock going out,    so that Σ_k θ_k = lost.
//
// That holds for any values r. A cut on θ_k lets the block buy its opening stock at r and sell its closing stock at r,
// so it needs only the block's own days (multi-cut Benders, on a Lagrangian decomposition). It loses nothing where r is
// what a unit is truly worth at the border, so each product crosses on a day on which its worth is plain.
import { isLong, positive, type Model } from '../model/model';

export interface Border {
  /** The later block has the shared limits from this day on. */
  day: number;
  /** By product: its first day in the later block, and r, the worth of a unit that it brings to that day. */
  firstDay: Int32Array;
  worth: Uint8Array;
}

/** The days from one border up to a later one. */
export interface Span {
  opens: Border;
  closes: Border;
}

const BLOCK_DAYS = 8;
/** With more products, hardly a border is free for all of them. */
const MOST_PRODUCTS = 100;
/** Under `horizon` scope many cuts span all days, and with more days than this the blocks only cost the master pivots. */
const MOST_HORIZON_DAYS = 200;
/** A product crosses at most this many days from the border. */
export const REACH = 3;
/** The risk that a crossing costs something: for each day from the border, and for each priced day that comes between. */
const RISK_PER_DAY = 0.02;
const RISK_PER_PRICE = 3;
/** In units of run time: the margin at which the risk that the search uses it up is a half. */
const EVEN_MARGIN = 2;

/** The most blocks that a problem is cut into. */
export function blockCount(model: Model): number {
  const pays = model.products <= MOST_PRODUCTS && !(model.horizon && model.days > MOST_HORIZON_DAYS);
  return isLong(model) && pays ? Math.floor(model.days / BLOCK_DAYS) : 0;
}

export function borderOn(day: number, products: number): Border {
  return { day, firstDay: new Int32Array(products).fill(day), worth: new Uint8Array(products) };
}

/**
 * The borders, both ends included, that are least likely to cost anything for plans near this one. `pressure` is by day
 * how often a shared limit has had a price of late, from 0 to 1.
 */
export function bordersNear(
  model: Model,
  plan: { runTimes: Float64Array; outletSales: Float64Array },
  pressure: Float64Array,
): Border[] {
  const { products, days } = model;
  const candidates = Array.from({ length: days + 1 - 4 * REACH }, (_, at) => ({
    ...borderOn(2 * REACH + at, products),
    risk: 0,
  }));
  for (let product = 0; product < products; product++) {
    const margins = marginsOf(model, product, plan.runTimes, plan.outletSales);
    for (const border of candidates) border.risk += cross(border, product, margins, pressure);
  }
  const borders = [borderOn(0, products), borderOn(days, products)];
  for (const border of candidates.sort((a, b) => a.risk - b.risk))
    if (borders.length <= blockCount(model) && borders.every(({ day }) => Math.abs(day - border.day) >= 2 * REACH))
      borders.push(border);
  return borders.sort((a, b) => a.day - b.day);
}

/** By day, in units of run time: what a product has to spare, or below 0 what it is short of. */
function marginsOf(model: Model, product: number, runTimes: Float64Array, outletSales: Float64Array): Float64Array {
  const { products, days, demand } = model;
  const rate = model.rate[product]!;
  const reserve = new Float64Array(days);
  for (let day = days - 1; day > 0; day--)
    reserve[day - 1] = positive(reserve[day]! + demand[day * products + product]! - rate * runTimes[day]!);
  const margins = new Float64Array(days);
  for (let day = 0, cell = product, stock = model.opening[product]!; day < days; day++, cell += products) {
    const left = stock + rate * runTimes[day]! - demand[cell]!;
    stock = Math.min(model.stockLimit[cell]!, positive(left - outletSales[cell]!));
    margins[day] = (left < 0 ? left : left - Math.min(stock, reserve[day]!)) / rate;
  }
  return margins;
}

/**
 * Chooses where a product crosses, and returns the risk of that. A unit is worth 1 on a day on which the product is short,
 * and 0 on one on which it has units to spare, for as long as the search does not use the margin up.
 */
function cross(border: Border, product: number, margins: Float64Array, pressure: Float64Array): number {
  // A product that is holding stock at the border has the worth of the next such day, unless a price comes between.
  let [next, least] = [border.day, 0];
  for (; next + 1 < margins.length && margins[next] === 0; next++)
    least += 2 * RISK_PER_DAY + RISK_PER_PRICE * pressure[next]!;
  least += 1 / (1 + Math.abs(margins[next]!) / EVEN_MARGIN);
  border.worth[product] = margins[next]! < 0 ? 1 : 0;
  for (let day = border.day - REACH; day < border.day + REACH; day++) {
    const short = margins[day]! < 0;
    // A product that is short ends the day with no stock, so it may cross before that day or after it.
    const firstDay = short && day < border.day ? day + 1 : day;
    let risk = 1 / (1 + Math.abs(margins[day]!) / EVEN_MARGIN);
    for (let on = Math.min(firstDay, border.day); on < Math.max(firstDay, border.day); on++)
      risk += RISK_PER_DAY + RISK_PER_PRICE * pressure[on]!;
    if (risk >= least) continue;
    least = risk;
    border.firstDay[product] = firstDay;
    border.worth[product] = short ? 1 : 0;
  }
  return least;
}
