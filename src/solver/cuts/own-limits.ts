// Feasibility cuts from one product alone. Over stretches of days that it starts with no stock, or with the opening stock,
//
//   Σ T_d ≤ ⌊(demand + the stock limits on the last days + outlet room − opening stock) / rate⌋,
//
// and rounding down is what makes this a Chvátal-Gomory cut.
import { positive, type Model } from '../model/model';
import type { Cut } from './cut';

/** Cuts for the `most` products that are furthest from placing their output even with no shared limit. */
export function ownLimitCuts(model: Model, runTimes: Float64Array, most: number): Cut[] {
  const overflowing = (sellEachDay: boolean): Cut[] => {
    const excess = excessRunTimes(model, runTimes, sellEachDay);
    const products: number[] = [];
    for (let product = 0; product < excess.length; product++) if (excess[product]! > 0) products.push(product);
    const worst = products.sort((a, b) => excess[b]! - excess[a]!).slice(0, most);
    return worst.flatMap((product) => cutsFor(model, runTimes, product, sellEachDay));
  };
  const cuts = model.horizon ? overflowing(false) : [];
  return cuts.length > 0 || (model.horizon && !model.outletsOpen.includes(false)) ? cuts : overflowing(true);
}

/**
 * By product, in units of run time, what overflows its stock: after selling all that it may on each day, or else beyond
 * what it may sell on all days together.
 */
function excessRunTimes(model: Model, runTimes: Float64Array, sellEachDay: boolean): Float64Array {
  const { products, days, rate, demand, stockLimit, outletLimit } = model;
  const stock = model.opening.slice();
  const excess = new Float64Array(products);
  for (let day = 0, cell = 0; day < days; day++) {
    const runTime = runTimes[day]!;
    const sells = sellEachDay && model.outletsOpen[day] ? 1 : 0;
    for (let product = 0; product < products; product++, cell++) {
      const level = stock[product]! + rate[product]! * runTime - demand[cell]! - sells * outletLimit[product]!;
      const over = positive(level - stockLimit[cell]!);
      stock[product] = positive(level) - over;
      excess[product]! += over;
    }
  }
  for (let product = 0; product < products; product++)
    excess[product] = (excess[product]! - (sellEachDay ? 0 : outletLimit[product]!)) / rate[product]!;
  return excess;
}

/** The stretches that end in an overflow can run only as long as their demand, stock room and outlets allow. */
function cutsFor(model: Model, runTimes: Float64Array, product: number, sellEachDay: boolean): Cut[] {
  const { products, days, demand, stockLimit } = model;
  const [rate, outlets] = [model.rate[product]!, model.outletLimit[product]!];
  const stretches: { from: number; to: number; room: number }[] = [];
  for (let day = 0, from = 0, stock = model.opening[product]!, placed = -stock; day < days; day++) {
    const cell = day * products + product;
    const taken = demand[cell]! + (sellEachDay && model.outletsOpen[day] ? outlets : 0);
    placed += taken;
    stock += rate * runTimes[day]! - taken;
    if (stock <= 0) [stock, placed, from] = [0, 0, day + 1];
    if (stock <= stockLimit[cell]!) continue;
    stock = stockLimit[cell]!;
    if (stretches.at(-1)?.from === from) stretches.pop();
    stretches.push({ from, to: day, room: placed + stock });
  }
  const cutOver = (parts: typeof stretches, room: number): Cut => {
    const slopes = new Float64Array(days);
    for (const { from, to } of parts) slopes.fill(-1, from, to + 1);
    return { loss: false, slopes, least: -Math.floor(parts.reduce((total, part) => total + part.room, room) / rate) };
  };
  return sellEachDay ? stretches.map((stretch) => cutOver([stretch], 0)) : [cutOver(stretches, outlets)];
}
