// Rules 6 and 7, given the run times and outlet sales that fit. With R_D = 0, a product's reserve is
//
//   R_d = max(0, R_d+1 + demand_d+1 − produced_d+1),
//
// and stock above it can be sold without losing a delivery.
import { positive, sum, type Model } from './model/model';

/** Where the output goes, as grids. */
export interface Distribution {
  delivered: Float64Array;
  toOutlets: Float64Array;
  stock: Float64Array;
}

/** The grid of what each product must still hold at the end of each day for later demand. */
function reserves({ products, days, demand, rate }: Model, runTimes: Float64Array): Float64Array {
  const reserve = new Float64Array(days * products);
  for (let day = days - 1; day > 0; day--) {
    for (let product = 0, cell = day * products; product < products; product++, cell++)
      reserve[cell - products] = positive(reserve[cell]! + demand[cell]! - rate[product]! * runTimes[day]!);
  }
  return reserve;
}

/**
 * Turns outlet sales that keep the limits into a distribution that also keeps the priorities: demand first, then
 * outlets before stock. No stock rises and no delivery is lost on the way.
 */
export function distribute(model: Model, runTimes: Float64Array, outletSales: Float64Array): Distribution {
  const toOutlets = outletSales.slice();
  const result = {
    toOutlets,
    delivered: new Float64Array(toOutlets.length),
    stock: new Float64Array(toOutlets.length),
  };
  const reserve = reserves(model, runTimes);
  serveDemandFirst(model, runTimes, result);
  // Under horizon scope, room that a later day gives back is room for an earlier one.
  while (sellSpareUnits(model, runTimes, reserve, result) && model.horizon);
  return result;
}

function serveDemandFirst(model: Model, runTimes: Float64Array, { delivered, toOutlets, stock }: Distribution): void {
  const { products, days, demand, rate, opening } = model;
  for (let day = 0, cell = 0; day < days; day++) {
    for (let product = 0; product < products; product++, cell++) {
      const onHand = (day ? stock[cell - products]! : opening[product]!) + rate[product]! * runTimes[day]!;
      const wanted = demand[cell]!;
      const left = onHand > wanted ? onHand - wanted : 0;
      const sold = toOutlets[cell]!;
      delivered[cell] = onHand - left;
      if (sold > left) toOutlets[cell] = left;
      else stock[cell] = left - sold;
    }
  }
}

/** What the outlets can still take: of each product, and of all together. */
interface Room {
  own: Float64Array;
  shared: number;
}

/** Returns whether it gave back outlet room. */
function sellSpareUnits(model: Model, runTimes: Float64Array, reserve: Float64Array, result: Distribution): boolean {
  const { products, days, horizon } = model;
  const room = { own: new Float64Array(products), shared: 0 };
  let gaveBack = false;
  for (let day = 0; day < days; day++) {
    const sales = horizon ? result.toOutlets : result.toOutlets.subarray(day * products, (day + 1) * products);
    if (day === 0 || !horizon) setRoom(model, sales, room);
    if (day > 0 && followYesterday(model, day, runTimes[day]!, reserve, result, room)) gaveBack = true;
    if (model.outletsOpen[day]) sellAboveReserve(products, day, reserve, result, room);
  }
  return gaveBack;
}

function setRoom({ products, outletLimit, sharedOutletLimit }: Model, sales: Float64Array, room: Room): void {
  const { own } = room;
  own.set(outletLimit);
  let shared = sharedOutletLimit;
  for (let cell = 0, count = sales.length; cell < count; cell++) {
    const sold = sales[cell]!;
    if (sold === 0) continue;
    own[cell % products]! -= sold;
    shared -= sold;
  }
  room.shared = shared;
}

/** Earlier sales have left less stock, so a day's own sales may have to shrink. Returns whether they did. */
function followYesterday(
  { products, demand, rate }: Model,
  day: number,
  runTime: number,
  reserve: Float64Array,
  { delivered, toOutlets, stock }: Distribution,
  room: Room,
): boolean {
  let allFreed = 0;
  for (let product = 0, cell = day * products; product < products; product++, cell++) {
    const onHand = stock[cell - products]! + rate[product]! * runTime;
    delivered[cell] = Math.min(onHand, demand[cell]!);
    const left = onHand - delivered[cell]!;
    const sold = Math.max(0, left - stock[cell]!, Math.min(toOutlets[cell]!, left - reserve[cell]!));
    room.own[product]! += toOutlets[cell]! - sold;
    allFreed += toOutlets[cell]! - sold;
    toOutlets[cell] = sold;
    stock[cell] = left - sold;
  }
  room.shared += allFreed;
  return allFreed > 0;
}

/** From the last product, so that the first ones give way, as in the paper's Algorithm 3. */
function sellAboveReserve(
  products: number,
  day: number,
  reserve: Float64Array,
  { toOutlets, stock }: Distribution,
  room: Room,
): void {
  const { own } = room;
  let { shared } = room;
  for (let product = products - 1, cell = day * products + product; product >= 0 && shared > 0; product--, cell--) {
    const spare = stock[cell]! - reserve[cell]!;
    if (spare <= 0) continue;
    const more = Math.min(spare, own[product]!, shared);
    toOutlets[cell]! += more;
    stock[cell]! -= more;
    own[product]! -= more;
    shared -= more;
  }
  room.shared = shared;
}

/** The last guard before a plan leaves the solver: rules 1 to 7, in whole steps. A breach is a fault of the solver. */
export function assertValid(model: Model, runTimes: Float64Array, { delivered, toOutlets, stock }: Distribution): void {
  const { products, days, demand, rate, opening, horizon } = model;
  const reserve = reserves(model, runTimes);
  const sold = new Float64Array(products);
  if (horizon) for (let cell = 0; cell < toOutlets.length; cell++) sold[cell % products]! += toOutlets[cell]!;
  for (let day = 0; day < days; day++) {
    const need = (holds: boolean, rule: number): void => {
      if (!holds) throw new Error(`The solver made a plan that breaks rule ${rule} on day ${day + 1}`);
    };
    const [first, runTime, open] = [day * products, runTimes[day]!, model.outletsOpen[day]!];
    if (!horizon) sold.set(toOutlets.subarray(first, first + products));
    const sharedRoom = model.sharedOutletLimit - sum(sold);
    need(Number.isInteger(runTime) && runTime >= 0 && runTime <= model.longest[day]!, 1);
    need(sharedRoom >= 0, 4);
    need(sum(stock.subarray(first, first + products)) <= model.sharedStockLimit[day]!, 5);
    for (let product = 0, cell = first; product < products; product++, cell++) {
      const served = delivered[cell]!;
      const sent = toOutlets[cell]!;
      const kept = stock[cell]!;
      const room = model.outletLimit[product]! - sold[product]!;
      const onHand = (day ? stock[cell - products]! : opening[product]!) + rate[product]! * runTime;
      // No call unless a rule is broken: this runs for every cell, mostly before it has been compiled.
      if (onHand !== served + sent + kept || sent % 1 !== 0 || kept % 1 !== 0) need(false, 2);
      if (served < 0 || served > demand[cell]!) need(false, 3);
      if (sent < 0 || room < 0 || (!open && sent !== 0)) need(false, 4);
      if (kept < 0 || kept > model.stockLimit[cell]!) need(false, 5);
      if (served !== demand[cell] && sent + kept !== 0) need(false, 6);
      if (kept > reserve[cell]! && open && room !== 0 && sharedRoom !== 0) need(false, 7);
    }
  }
}
