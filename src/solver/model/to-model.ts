import { InputError } from '../../input/input-error';
import { LIMITS } from '../../input/limits';
import { toThousandths } from '../../input/quantities';
import { fieldPath, isPlainObject, quoted } from '../../input/values';
import type { Problem, Product } from '../../model/problem.schema';
import { refuseInexact, toSteps } from '../../model/steps';
import { sum, type Model } from './model';

/** Puts a problem into grids of whole steps. It checks the demand, and takes all else as checked. */
export function toModel(problem: Problem): Model {
  const products = problem.products.length;
  const days = problem.days.length;
  const quantities = new Float64Array((4 + days) * products + 2);
  const part = (from: number, to: number): Float64Array => quantities.subarray(from * products, to * products);
  const [rate, opening, outletLimit, ownStockLimit] = [part(0, 1), part(1, 2), part(2, 3), part(3, 4)];
  const demand = part(4, 4 + days);
  const shared = quantities.subarray(-2);
  shared.set([problem.outletLimit ?? 0, problem.stockLimit ?? 0]);
  let whole = readProducts(problem.products, quantities) && shared.every(Number.isInteger);
  whole = readDemand(problem, demand) && whole;
  const step = whole ? 1000 : roundToSteps(quantities);

  const model: Model = {
    products,
    days,
    step,
    horizon: problem.outletScope === 'horizon' && days > 1,
    demandFirst: problem.objective === 'demand',
    rate,
    opening,
    outletLimit,
    stockLimit: new Float64Array(days * products),
    demand,
    sharedOutletLimit: problem.outletLimit == null ? Infinity : shared[0]!,
    sharedStockLimit: new Float64Array(days).fill(problem.stockLimit == null ? Infinity : shared[1]!),
    outletsOpen: problem.days.map((day) => day.outletsOpen !== false),
    longest: Float64Array.from(problem.days, (day) => day.maxRunTime),
    totalDemand: sum(demand),
    totalSupply: sum(opening),
  };
  for (let day = 0; day < days; day++) model.stockLimit.set(ownStockLimit, day * products);
  if (model.totalSupply > 0) raiseStockLimits(model);
  for (let day = 0; day < days; day++) model.longest[day] = longestAlone(model, day);
  model.totalSupply += sum(rate) * sum(model.longest);
  refuseInexact('the demand of all days', model.totalDemand * step);
  refuseInexact('opening stock and the most that all days could make', model.totalSupply * step);
  return model;
}

/** Writes the rates, opening stocks, outlet limits and stock limits, one list after the other. Returns whether all are whole. */
function readProducts(products: Product[], into: Float64Array): boolean {
  let fractions = 0;
  for (let at = 0, count = products.length; at < count; at++) {
    const { rate, openingStock = 0, outletLimit, stockLimit } = products[at]!;
    into[at] = rate;
    into[count + at] = openingStock;
    into[2 * count + at] = outletLimit;
    into[3 * count + at] = stockLimit;
    fractions += (rate % 1) + (openingStock % 1) + (outletLimit % 1) + (stockLimit % 1);
  }
  return fractions === 0;
}

/** Fills the grid. Returns whether all demand is whole. */
function readDemand({ products, days }: Problem, grid: Float64Array): boolean {
  const [count, most] = [products.length, LIMITS.quantity];
  let places: Map<string, number> | undefined;
  let whole = true;
  for (let day = 0; day < days.length; day++) {
    const { demand } = days[day]!;
    if (!isPlainObject(demand)) throw InputError.at(`days[${day}].demand`, 'must be an object');
    const ids = Object.keys(demand);
    for (let at = 0; at < ids.length; at++) {
      const id = ids[at]!;
      // Demand mostly lists the products in their own order, which needs no look-up.
      const product = at < count && products[at]!.id === id ? at : (places ??= placesOf(products)).get(id);
      if (product === undefined)
        throw InputError.at(fieldPath(['days', day, 'demand', id]), `${quoted(id)} is not one of the products`);
      const amount = demand[id];
      if (!(typeof amount === 'number' && amount >= 0 && amount <= most))
        throw InputError.at(fieldPath(['days', day, 'demand', id]), 'must be a quantity');
      grid[day * count + product] = amount;
      if (amount % 1 !== 0) whole = false;
    }
  }
  return whole;
}

function placesOf(products: Product[]): Map<string, number> {
  return new Map(products.map(({ id }, place) => [id, place]));
}

/** Rounds to thousandths in place, and counts in units if all are then whole. Returns the thousandths in a step. */
function roundToSteps(quantities: Float64Array): number {
  for (let at = 0; at < quantities.length; at++) quantities[at] = toThousandths(quantities[at]!);
  return toSteps([quantities]);
}

/** Rule 5: where opening stock is above a limit, the limit is what would be left if only demand drew the stock down. */
function raiseStockLimits({ products, days, opening, demand, stockLimit, sharedStockLimit }: Model): void {
  const left = opening.slice();
  for (let day = 0, totalLeft = Infinity; day < days && totalLeft > 0; day++) {
    totalLeft = 0;
    for (let product = 0, cell = day * products; product < products; product++, cell++) {
      const kept = (left[product]! -= demand[cell]!);
      if (kept <= 0) continue;
      totalLeft += kept;
      if (kept > stockLimit[cell]!) stockLimit[cell] = kept;
    }
    sharedStockLimit[day] = Math.max(sharedStockLimit[day]!, totalLeft);
  }
}

/** The longest run of a day whose output each product could place, starting with no stock and with no shared limit. */
function longestAlone({ products, rate, demand, outletLimit, stockLimit, longest }: Model, day: number): number {
  let most = longest[day]!;
  for (let product = 0, cell = day * products; product < products; product++, cell++) {
    const own = (demand[cell]! + outletLimit[product]! + stockLimit[cell]!) / rate[product]!;
    if (own < most) most = own;
  }
  return Math.floor(most);
}
