import { fromThousandths } from '../../input/quantities';

/**
 * A problem in whole steps: whole units if all its quantities are whole, else thousandths.
 * A grid holds one number for each day and product, at `day * products + product`.
 */
export interface Model {
  products: number;
  days: number;
  /** Thousandths in one step. */
  step: number;
  /** Whether the outlet limits hold for all days together. With one day the scopes are the same, and this is false. */
  horizon: boolean;
  demandFirst: boolean;
  rate: Float64Array;
  opening: Float64Array;
  outletLimit: Float64Array;
  /** A grid, raised where opening stock is above the limit. */
  stockLimit: Float64Array;
  /** A grid. */
  demand: Float64Array;
  /** Infinity where there is none. */
  sharedOutletLimit: number;
  /** By day, raised like `stockLimit`. Infinity where there is none. */
  sharedStockLimit: Float64Array;
  outletsOpen: boolean[];
  /** By day: `maxRunTime`, or less where one product alone could not place a longer day's output. */
  longest: Float64Array;
  totalDemand: number;
  /** Opening stock and the output of `longest`: no plan moves more. */
  totalSupply: number;
}

/** The two objectives, with deliveries in the model's steps. */
export interface Totals {
  runTime: number;
  delivered: number;
}

/** The run times that each day may take, once the pins are settled. `least` always fits. */
export interface Range {
  least: Float64Array;
  most: Float64Array;
}

const LONG_HORIZON = 64;

/** Whether there are so many days that cutting planes alone seldom end in a proof. */
export function isLong({ days }: Model): boolean {
  return days >= LONG_HORIZON;
}

export function toQuantity(model: Model, steps: number): number {
  return fromThousandths(steps * model.step);
}

/** A cell's stock limit, cut down where it is far above all supply, so that sums with it stay exact. */
export function mostInStock({ stockLimit, totalSupply }: Model, cell: number): number {
  return Math.min(stockLimit[cell]!, totalSupply);
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0, count = values.length; at < count; at++) total += values[at]!;
  return total;
}

/** The run time up to and including each day. */
export function cumulative(runTimes: Float64Array): Float64Array {
  let total = 0;
  return runTimes.map((runTime) => (total += runTime));
}

const { abs } = Math;

/** max(0, value), exactly, without the branch that a loop over the grid would mispredict half of the time. */
export function positive(value: number): number {
  return (value + abs(value)) * 0.5;
}
