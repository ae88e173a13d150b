// Days a to b, merged into one day that starts with no stock (or with the opening stock), can run T in all only if, with
// e_i = max(0, rate_i · T − demand_i), n open days, own limits UO_i and UI_i, and shared limits O and I,
//
//   e_i ≤ n · UO_i + UI_i,    Σ e_i ≤ n · O + I,    Σ max(0, e_i − UI_i) ≤ n · O,    Σ max(0, e_i − n · UO_i) ≤ I.
//
// For one day these are also sufficient. In the code the three sums are `spare`, `mustSell` and `mustKeep`.
import type { Model } from '../model/model';

/** Days `from` to `to` run at most `most` in all. */
export interface Window {
  from: number;
  to: number;
  most: number;
}

export interface Windows {
  /** Those that shorter ones do not imply. */
  tight: Window[];
  /** The most run time up to each day that they all allow. */
  upTo: Float64Array;
}

/** Products × windows looked at, at most. Longer windows than that allows are left to the oracle's cuts. */
const MOST_WORK = 3e7;

/** The paper's one-day method on every window of days, merged into one. */
export function windows(model: Model, most: Float64Array, late: () => boolean): Windows {
  const { products, days, demand } = model;
  const longest = Math.ceil(MOST_WORK / (products * days));
  const tight: Window[] = [];
  const limit = new Float64Array(days * days).fill(Infinity);
  const wanted = new Float64Array(products);
  for (let from = days - 1; from >= 0; from--) {
    const reach = late() ? 0 : longest;
    for (let product = 0; product < products; product++) wanted[product] = from ? 0 : -model.opening[product]!;
    const row = from * days;
    /** A window, followed by the best split of the days after it, limits every longer window from the same day. */
    const extend = (to: number, most: number): void => {
      limit[row + to] = most;
      for (let end = to + 1, rest = (to + 1) * days; end < days; end++)
        if (most + limit[rest + end]! < limit[row + end]!) limit[row + end] = most + limit[rest + end]!;
    };
    extend(from, most[from]!);
    for (let to = from, openDays = 0; to < Math.min(days, from + reach); to++) {
      for (let product = 0; product < products; product++) wanted[product]! += demand[to * products + product]!;
      if (model.outletsOpen[to]) openDays = model.horizon ? 1 : openDays + 1;
      const own = longestRun(model, wanted, openDays, to, limit[row + to]!);
      if (own === limit[row + to]) continue;
      tight.push({ from, to, most: own });
      extend(to, own);
    }
  }
  return { tight, upTo: limit.slice(0, days) };
}

/**
 * The longest run, up to `runTime`, whose output beyond `wanted` fits in `openDays` of outlets and the stock of day `to`.
 * Each shared condition is convex in the run time, so Newton's steps from above end on the answer.
 */
export function longestRun(model: Model, wanted: Float64Array, openDays: number, to: number, runTime: number): number {
  const { products, rate, outletLimit, stockLimit } = model;
  const first = to * products;
  const outlets = openDays && openDays * model.sharedOutletLimit;
  const stock = model.sharedStockLimit[to]!;
  const stepBack = (over: number, slope: number): number => (over > 0 ? Math.ceil(over / slope) : 0);
  for (;;) {
    let [spare, mustSell, mustKeep, spareSlope, sellSlope, keepSlope, back] = [0, 0, 0, 0, 0, 0, 0];
    for (let product = 0; product < products; product++) {
      const each = rate[product]!;
      const extra = each * runTime - wanted[product]!;
      if (extra <= 0) continue;
      spare += extra;
      spareSlope += each;
      const sell = extra - stockLimit[first + product]!;
      const keep = extra - openDays * outletLimit[product]!;
      if (keep > 0) {
        mustKeep += keep;
        keepSlope += each;
      }
      if (sell > 0) {
        mustSell += sell;
        sellSlope += each;
        const over = keep - stockLimit[first + product]!;
        if (over > back * each) back = Math.ceil(over / each);
      }
    }
    back = Math.max(
      back,
      stepBack(spare - outlets - stock, spareSlope),
      stepBack(mustSell - outlets, sellSlope),
      stepBack(mustKeep - stock, keepSlope),
    );
    if (back === 0) return runTime;
    runTime -= back;
  }
}
