import { addDays, datesFrom, weekdayOf } from '../../input/dates';
import { quantityOf, roundQuantity, type Quantities } from '../../input/quantities';
import type { Problem, ProblemDay } from '../../solver/problem.schema';
import type { LineSettings } from '../line/settings.schema';

export interface DayDemand {
  date: string;
  demand: Quantities;
  maxRunTime?: number | null;
}

export interface LineProblem {
  problem: Problem;
  /** Demand on the covered dates for products that the line does not have. */
  unknownDemand: { date: string; productId: string; quantity: number }[];
}

export function lastHorizonDay(settings: LineSettings, firstDay: string): string {
  return addDays(firstDay, settings.horizonDays - 1);
}

/**
 * The problem that a line's settings and its demand pose from `firstDay` on, with the settings' own opening stock and
 * no pins. There is none while no date within the horizon has demand.
 */
export function lineProblem(
  settings: LineSettings,
  firstDay: string,
  demand: readonly DayDemand[],
): LineProblem | undefined {
  const horizonEnd = lastHorizonDay(settings, firstDay);
  const updates = new Map(
    demand.filter(({ date }) => date >= firstDay && date <= horizonEnd).map((day) => [day.date, day]),
  );
  const lastDay = [...updates.keys()].sort().at(-1);
  if (lastDay === undefined) return undefined;

  const { products, maxRunTime, outletsClosedOn = [] } = settings;
  const known = new Set(products.map(({ id }) => id));
  const calendar = new Map(settings.calendar?.map((entry) => [entry.date, entry]));
  const unknownDemand: LineProblem['unknownDemand'] = [];

  const days = datesFrom(firstDay, lastDay).map((date): ProblemDay => {
    const [update, exception, weekday] = [updates.get(date), calendar.get(date), weekdayOf(date)];
    for (const productId of Object.keys(update?.demand ?? {})
      .filter((id) => !known.has(id))
      .sort()) {
      const quantity = roundQuantity(update!.demand[productId]!);
      if (quantity > 0) unknownDemand.push({ date, productId, quantity });
    }
    const outletsOpen = exception?.outletsOpen ?? !outletsClosedOn.includes(weekday);
    return {
      date,
      maxRunTime:
        exception?.maxRunTime ??
        update?.maxRunTime ??
        (typeof maxRunTime === 'number' ? maxRunTime : maxRunTime[weekday]),
      demand: Object.fromEntries(
        products.flatMap(({ id }) => {
          const quantity = quantityOf(update?.demand, id);
          return quantity === undefined ? [] : [[id, roundQuantity(quantity)]];
        }),
      ),
      ...(!outletsOpen && { outletsOpen }),
    };
  });

  const { outletLimit = null, stockLimit = null, outletScope = 'daily', objective = 'run-time' } = settings;
  return { problem: { outletLimit, stockLimit, outletScope, objective, products, days }, unknownDemand };
}
