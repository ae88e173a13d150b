import type { Model } from '../model/model';

/** Prices for the limits that tie products, or days, together. Any that are not negative give a valid cut. */
export interface Prices {
  /** What a delivery is worth: 1, or 0 to ask only whether the run times fit. */
  worth: number;
  /** By day, of the shared stock limit. */
  stock: Float64Array;
  /** By day, of the shared outlet limit. Under horizon scope it is the same on all days. */
  outlets: Float64Array;
  /** Under horizon scope, by product, of its own outlet limit. */
  ownOutlets?: Float64Array;
}

export interface Verdict {
  /** Undefined if that could not be decided in time. */
  fits: boolean | undefined;
  /** If the run times fit: what `outletSales` lets them deliver. */
  delivered: number;
  /** Whether it is proven that the run times can deliver no more. */
  best: boolean;
  /** The prices that prove it, if a shared limit costs deliveries. */
  prices?: Prices;
  /** Prices, each of which shows that the run times do not fit. None if a product's own limits are the reason. */
  overflows: Prices[];
}

/** The shared limits to lift, each with a day on which it binds, or -1 if that could not be decided in time. */
export interface SharedLimits {
  outlets?: number;
  stock?: number;
}

/** Takes a day, and the products whose own limits are lifted because they have no room for the longer run. */
export type Probe = (day: number, lifted: readonly number[]) => SharedLimits;

/**
 * Answers for all products together, once the run times are given. They must be multiples of `finestRunTime`. No answer
 * depends on an earlier one.
 */
export interface Oracle {
  /** Whether the run times fit. */
  test(runTimes: Float64Array): Verdict;
  /** Also the most that they deliver. */
  evaluate(runTimes: Float64Array): Verdict;
  /** Prepares to ask, day by day, what stops run times that fit from being one unit longer. */
  probe(runTimes: Float64Array): Probe;
  /** The grid of the last verdict, if that fitted or was `best`. */
  outletSales(): Float64Array;
}

export function refusal(overflows: Prices[] = []): Verdict {
  return { fits: false, delivered: 0, best: false, overflows };
}

export function undecided(prices?: Prices): Verdict {
  return { fits: undefined, delivered: 0, best: false, prices, overflows: [] };
}

export function zeroPrices(worth: number, days: number): Prices {
  const both = new Float64Array(2 * days);
  return { worth, stock: both.subarray(0, days), outlets: both.subarray(days) };
}

/** Adds the limits that prices rest on to those that are `known`. */
export function withPriced(known: SharedLimits, prices: Prices): SharedLimits {
  const [outlets, stock] = [prices.outlets.findLastIndex(Boolean), prices.stock.findIndex(Boolean)];
  return { ...(outlets >= 0 && { outlets }), ...(stock >= 0 && { stock }), ...known };
}

/** Adds every other shared limit that the model has, as undecided. */
export function withUndecided(known: SharedLimits, model: Model): SharedLimits {
  const [outlets, stock] = [model.sharedOutletLimit < Infinity, model.sharedStockLimit[0]! < Infinity];
  return { ...(outlets && { outlets: -1 }), ...(stock && { stock: -1 }), ...known };
}

/** Of a double's 53 bits, four are left for sums of several quantities. */
const USABLE_BITS = 49;
const MOST_FRACTION_BITS = 24;

/** The smallest power of two whose multiples, as run times, keep every quantity exact in a double. */
export function finestRunTime({ totalSupply, totalDemand }: Model): number {
  return (
    2 ** -Math.max(0, Math.min(MOST_FRACTION_BITS, Math.floor(USABLE_BITS - Math.log2(1 + totalSupply + totalDemand))))
  );
}
