import { toThousandths } from '../../../src/input/quantities';
import { hoursOf, machineOf } from '../../../src/model/defaults';
import type { Solved } from '../api/queries';
import type { PlanDay, ProductDay, ShopProblem } from '../api/shapes';
import { amount, sum } from '../ui/format';
import { ordersOver, type Orders } from './orders';

export interface Day extends PlanDay {
  /** Of all machines together. */
  maxRunTime: number;
  outletsOpen: boolean;
  pinned: boolean;
  frozen: boolean;
  /** Largest shortage first. */
  short: ProductDay[];
}

export interface Shortage extends Orders {
  /** The product's place in the problem, and in each day of the plan. */
  product: number;
  id: string;
  dates: string[];
}

/** What customers lack at the end of a day, whether they still wait for it or not. */
export function missing({ unmet, backlog = 0 }: ProductDay): number {
  return unmet + backlog;
}

/** Such as "300 late, 40 lost". What is 0 is left out. */
export function inParts(parts: Record<string, number | undefined>): string {
  return Object.entries(parts)
    .flatMap(([word, quantity]) => (quantity ? `${amount(quantity)} ${word}` : []))
    .join(', ');
}

export function daysOf({ plan, problem, pinnedDates, frozenDates }: Solved): Day[] {
  const machines = [...new Set(problem.batches?.map(machineOf) ?? [''])];
  return plan.days.map((day, index) => ({
    ...day,
    maxRunTime: sum(machines, (machine) => hoursOf(problem.days[index]!, machine)),
    outletsOpen: problem.days[index]!.outletsOpen ?? true,
    pinned: pinnedDates.includes(day.date),
    frozen: frozenDates.includes(day.date),
    short: day.products.filter((each) => missing(each) > 0).sort((a, b) => missing(b) - missing(a)),
  }));
}

/** The products that go short, the soonest first, since those leave the least time to act. */
export function shortagesOf({ plan, problem }: Solved): Shortage[] {
  const shortages = problem.products.flatMap(({ id }, product) => {
    const dates = plan.days.filter((day) => missing(day.products[product]!) > 0).map((day) => day.date);
    return dates.length === 0 ? [] : { product, id, dates, ...ordersOver(problem, plan.days, product) };
  });
  return shortages.sort((a, b) => a.dates[0]!.localeCompare(b.dates[0]!) || b.lost - a.lost || b.late - a.late);
}

/** The most that fits: the products' own limits together, or the shared limit where that is lower. */
export function limitOf(
  problem: ShopProblem,
  field: 'stockLimit' | 'outletLimit',
  product: number | undefined,
): number {
  const own = product === undefined ? sum(problem.products, (each) => each[field]) : problem.products[product]![field];
  return Math.min(own, problem[field] ?? Infinity);
}

export function flowOf(days: readonly PlanDay[], field: 'stock' | 'toOutlets', product: number | undefined): number[] {
  return days.map((day) =>
    product === undefined ? sum(day.products, (each) => each[field]) : day.products[product]![field],
  );
}

export function runningTotal(values: readonly number[]): number[] {
  let total = 0;
  return values.map((value) => (total += toThousandths(value)) / 1000);
}
