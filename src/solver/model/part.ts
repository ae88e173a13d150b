import { sum, type Model } from './model';

/** Days `from` up to but not including `end`. */
export interface Days {
  from: number;
  end: number;
}

/** Some days as a problem of their own, which opens with this stock. */
export function partOf(model: Model, { from, end }: Days, opening: Float64Array): Model {
  const grid = (all: Float64Array): Float64Array => all.slice(from * model.products, end * model.products);
  const [demand, longest] = [grid(model.demand), model.longest.slice(from, end)];
  return {
    ...model,
    days: end - from,
    opening,
    stockLimit: grid(model.stockLimit),
    demand,
    sharedStockLimit: model.sharedStockLimit.slice(from, end),
    outletsOpen: model.outletsOpen.slice(from, end),
    longest,
    totalDemand: sum(demand),
    totalSupply: sum(opening) + sum(model.rate) * sum(longest),
  };
}

/** The same within a plan: it opens with the plan's stock, and has the room at the outlets that the other days leave. */
export function partWithin(
  model: Model,
  days: Days,
  { stock, toOutlets }: { stock: Float64Array; toOutlets: Float64Array },
): Model {
  const { products } = model;
  const [first, end] = [days.from * products, days.end * products];
  const part = partOf(model, days, first ? stock.slice(first - products, first) : model.opening);
  if (!model.horizon) return part;
  const sold = new Float64Array(products);
  for (let cell = 0; cell < toOutlets.length; cell++)
    if (cell < first || cell >= end) sold[cell % products]! += toOutlets[cell]!;
  return {
    ...part,
    outletLimit: model.outletLimit.map((limit, product) => limit - sold[product]!),
    sharedOutletLimit: model.sharedOutletLimit - sum(sold),
  };
}
