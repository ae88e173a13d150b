import { isPlainObject, quoted } from '../input/fields';
import { InputError } from '../input/input-error';
import { LIMITS } from '../input/limits';
import { fieldPath } from '../input/parse';
import { toThousandths } from '../input/quantities';
import { LEAST_RATE, type Problem, type Product } from '../model/problem.schema';
import type { ShopProblem } from '../model/shop.schema';
import { refuseInexact, toSteps } from '../model/steps';
import { sum, type Model } from './model/model';
import { isPlain, parseProblem } from './problem-kind';

const PRODUCT_FIELDS = new Set<string>(['id', 'rate', 'outletLimit', 'stockLimit', 'openingStock']);

/**
 * `parseProblem` and `toModel` in one. The schema takes longer over the products and their demand than a one-day solve
 * takes in all, so it is spared them, and asked only to name the faults once one has been met. A shop gets no model.
 */
export function readProblem(
  input: unknown,
): { problem: Problem; model: Model } | { problem: ShopProblem; model?: never } {
  try {
    const { products, days } = input as Problem;
    if (
      days.length <= LIMITS.days &&
      products.length * days.length <= LIMITS.productDays &&
      arePlainProducts(products)
    ) {
      const light = { products: products.slice(0, 1), days: days.map((day) => ({ ...day, demand: {} })) };
      const problem = { ...parseProblem({ ...(input as Problem), ...light }), products, days };
      if (isPlain(problem)) return { problem, model: toModel(problem) };
    }
  } catch {
    // The schema names this fault together with all others.
  }
  const problem = parseProblem(input);
  return isPlain(problem) ? { problem, model: toModel(problem) } : { problem };
}

/** True only for products that the schema accepts. */
function arePlainProducts(products: Product[]): boolean {
  if (!Array.isArray(products) || products.length > LIMITS.products) return false;
  const ids = new Set<string>();
  for (const product of products) {
    const { id, rate, outletLimit, stockLimit, openingStock = 0 } = product;
    if (typeof id !== 'string' || id === '' || id.length > LIMITS.idLength || Array.isArray(product)) return false;
    if (!(
      isQuantity(rate) &&
      rate >= LEAST_RATE &&
      isQuantity(outletLimit) &&
      isQuantity(stockLimit) &&
      isQuantity(openingStock)
    ))
      return false;
    for (const field in product) if (!PRODUCT_FIELDS.has(field)) return false;
    ids.add(id);
  }
  return ids.size === products.length;
}

function isQuantity(value: unknown): value is number {
  return typeof value === 'number' && value >= 0 && value <= LIMITS.quantity;
}

export function toModel(problem: Problem): Model {
  const products = problem.products.length;
  const days = problem.days.length;
  const column = (): Float64Array => new Float64Array(products);
  const [rate, opening, outletLimit, ownStockLimit] = [column(), column(), column(), column()];
  problem.products.forEach((product, at) => {
    rate[at] = toThousandths(product.rate);
    opening[at] = toThousandths(product.openingStock ?? 0);
    outletLimit[at] = toThousandths(product.outletLimit);
    ownStockLimit[at] = toThousandths(product.stockLimit);
  });
  const demand = demandGrid(problem);
  const shared = Float64Array.of(toThousandths(problem.outletLimit ?? 0), toThousandths(problem.stockLimit ?? 0));
  const step = toSteps([rate, opening, outletLimit, ownStockLimit, demand, shared]);

  const stockLimit = new Float64Array(days * products);
  const sharedStockLimit = new Float64Array(days);
  const longest = new Float64Array(days);
  const left = opening.slice();
  for (let day = 0; day < days; day++) {
    let totalLeft = 0;
    let most = problem.days[day]!.maxRunTime;
    for (let product = 0, cell = day * products; product < products; product++, cell++) {
      totalLeft += left[product] = Math.max(0, left[product]! - demand[cell]!);
      stockLimit[cell] = Math.max(ownStockLimit[product]!, left[product]!);
      most = Math.min(most, (demand[cell]! + outletLimit[product]! + stockLimit[cell]!) / rate[product]!);
    }
    sharedStockLimit[day] = problem.stockLimit == null ? Infinity : Math.max(shared[1]!, totalLeft);
    longest[day] = Math.floor(most);
  }

  const totalDemand = sum(demand);
  const totalSupply = sum(opening) + sum(rate) * sum(longest);
  refuseInexact('the demand of all days', totalDemand * step);
  refuseInexact('opening stock and the most that all days could make', totalSupply * step);
  return {
    products,
    days,
    step,
    horizon: problem.outletScope === 'horizon' && days > 1,
    demandFirst: problem.objective === 'demand',
    rate,
    opening,
    outletLimit,
    stockLimit,
    demand,
    sharedOutletLimit: problem.outletLimit == null ? Infinity : shared[0]!,
    sharedStockLimit,
    outletsOpen: problem.days.map((day) => day.outletsOpen !== false),
    longest,
    totalDemand,
    totalSupply,
  };
}

function demandGrid({ products, days }: Problem): Float64Array {
  const grid = new Float64Array(days.length * products.length);
  let places: Map<string, number> | undefined;
  days.forEach(({ demand }, day) => {
    if (!isPlainObject(demand)) throw InputError.at(`days[${day}].demand`, 'must be an object');
    const ids = Object.keys(demand);
    for (let at = 0; at < ids.length; at++) {
      const id = ids[at]!;
      // Demand mostly lists the products in their own order, which needs no look-up.
      const product =
        products[at]?.id === id ? at : (places ??= new Map(products.map(({ id }, place) => [id, place]))).get(id);
      if (product === undefined)
        throw InputError.at(fieldPath(['days', day, 'demand', id]), `${quoted(id)} is not one of the products`);
      const amount = demand[id];
      if (!isQuantity(amount)) throw InputError.at(fieldPath(['days', day, 'demand', id]), 'must be a quantity');
      grid[day * products.length + product] = toThousandths(amount);
    }
  });
  return grid;
}
