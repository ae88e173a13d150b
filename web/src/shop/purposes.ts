import { fromThousandths, quantityOf, toThousandths } from '../../../src/input/quantities';
import { dayAtPlant, type Position } from '../../../src/model/day';
import type { Solved } from '../api/queries';
import type { TimedRun } from './timetable';

/** What a run makes of one product, and what the plan would lack without it. */
export interface Purpose {
  productId: string;
  made: number;
  /** The most that customers would lack on top of what they do, and the first day that they would. */
  orders?: { quantity: number; from: string };
  /** The first day on which stock would fall further below its safety level. */
  safetyFrom?: string;
}

/**
 * Lives through the plan again without the run, with the other runs as they are. From the run's day on nothing goes to
 * the outlets, or a run that only feeds them would seem to serve customers.
 */
export function purposesOf({ plan, problem }: Solved, date: string, { batch, runTime }: TimedRun): Purpose[] {
  const plantDays = plan.days.map((day, at) => dayAtPlant(day.date, plan.days[at + 1]?.date));
  const places = new Map(problem.products.map(({ id }, product) => [id, product]));

  const purposes = Object.entries(batch.rates).map(([productId, rate]): Purpose => {
    const product = places.get(productId)!;
    const { openingStock = 0, backlog = [], maxDelayDays = 0, safetyStock = 0 } = problem.products[product]!;
    const made = toThousandths(rate) * runTime;
    const purpose: Purpose = { productId, made: fromThousandths(made) };
    let position: Position = {
      stock: toThousandths(openingStock),
      waiting: backlog
        .map((order) => ({ ...order, quantity: toThousandths(order.quantity) }))
        .sort((a, b) => a.date.localeCompare(b.date)),
    };
    let undelivered = 0;
    plan.days.forEach((day, at) => {
      const planned = day.products[product]!;
      const lived = plantDays[at]!({
        ...position,
        maxDelayDays,
        produced: toThousandths(planned.produced) - (day.date === date ? made : 0),
        received: toThousandths(planned.received ?? 0),
        demand: toThousandths(quantityOf(problem.days[at]!.demand, productId) ?? 0),
        wantedToOutlets: day.date < date ? toThousandths(planned.toOutlets) : 0,
      });
      position = lived;
      undelivered += toThousandths(planned.delivered) - lived.delivered;
      if (fromThousandths(undelivered) > (purpose.orders?.quantity ?? 0))
        purpose.orders = { quantity: fromThousandths(undelivered), from: purpose.orders?.from ?? day.date };
      if (lived.stock < toThousandths(Math.min(safetyStock, planned.stock))) purpose.safetyFrom ??= day.date;
    });
    return purpose;
  });
  const urgency = ({ orders, safetyFrom }: Purpose): string =>
    orders ? `0 ${orders.from}` : safetyFrom ? `1 ${safetyFrom}` : '2';
  return purposes.sort((a, b) => urgency(a).localeCompare(urgency(b)));
}
