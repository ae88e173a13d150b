import { toThousandths } from '../../../src/input/quantities';
import type { Solved } from '../api/queries';
import type { PlanDay, ShopProblem, ProductDay } from '../api/shapes';
import { sum } from '../ui/format';

export interface Day extends PlanDay {
  maxRunTime: number;
  outletsOpen: boolean;
  pinned: boolean;
  frozen: boolean;
  /** Largest shortage first. */
  short: ProductDay[];
}

export interface Shortage {
  /** The product's place in the problem, and in each day of the plan. */
  product: number;
  id: string;
  unmet: number;
  demand: number;
  dates: string[];
}

export function daysOf({ plan, problem, pinnedDates, frozenDates }: Solved): Day[] {
  return plan.days.map((day, index) => ({
    ...day,
    maxRunTime: problem.days[index]!.maxRunTime,
    outletsOpen: problem.days[index]!.outletsOpen ?? true,
    pinned: pinnedDates.includes(day.date),
    frozen: frozenDates.includes(day.date),
    short: day.products.filter(({ unmet }) => unmet > 0).sort((a, b) => b.unmet - a.unmet),
  }));
}

/** The products that go short, the soonest first, since those leave the least time to act. */
export function shortagesOf({ plan, problem }: Solved): Shortage[] {
  const shortages = problem.products.flatMap(({ id }, product) => {
    const dates = plan.days.filter((day) => day.products[product]!.unmet > 0).map((day) => day.date);
    if (dates.length === 0) return [];
    const unmet = sum(plan.days, (day) => day.products[product]!.unmet);
    return { product, id, dates, unmet, demand: unmet + sum(plan.days, (day) => day.products[product]!.delivered) };
  });
  return shortages.sort((a, b) => a.dates[0]!.localeCompare(b.dates[0]!) || b.unmet - a.unmet);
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
