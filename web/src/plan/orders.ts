import { roundQuantity } from '../../../src/input/quantities';
import type { PlanDay, ShopProblem } from '../api/shapes';
import { sum } from '../ui/format';

/** What became of a product's orders, on one day or over several. */
export interface Orders {
  demand: number;
  onTime: number;
  /** Delivered after its date. */
  late: number;
  lost: number;
  /** At the end of the day, or of the last one. */
  waiting: number;
}

/** Where no order can wait, what is short is lost, and the pages need only the one word. */
export function ordersWait({ products }: Pick<ShopProblem, 'products'>): boolean {
  return products.some(({ maxDelayDays, backlog }) => maxDelayDays || backlog?.length);
}

/** The oldest orders are served first, so a delivery is late as far as orders waited that morning. */
export function ordersOn(problem: ShopProblem, days: readonly PlanDay[], day: number, product: number): Orders {
  const { delivered, unmet: lost, backlog: waiting = 0 } = days[day]!.products[product]!;
  const waited =
    day > 0
      ? (days[day - 1]!.products[product]!.backlog ?? 0)
      : sum(problem.products[product]!.backlog ?? [], ({ quantity }) => quantity);
  const late = Math.min(delivered, waited);
  return {
    demand: roundQuantity(delivered + lost + waiting - waited),
    onTime: roundQuantity(delivered - late),
    late,
    lost,
    waiting,
  };
}

export function ordersOver(problem: ShopProblem, days: readonly PlanDay[], product: number): Orders {
  const daily = days.map((_, day) => ordersOn(problem, days, day, product));
  return { ...together(daily), waiting: daily.at(-1)!.waiting };
}

export function together(orders: readonly Orders[]): Orders {
  const total = (field: keyof Orders): number => sum(orders, (each) => each[field]);
  return {
    demand: total('demand'),
    onTime: total('onTime'),
    late: total('late'),
    lost: total('lost'),
    waiting: total('waiting'),
  };
}

/** The demand, and the orders that already waited on the first morning. */
export function allOrders({ onTime, late, lost, waiting }: Omit<Orders, 'demand'>): number {
  return roundQuantity(onTime + late + lost + waiting);
}
