import { addDays, datesFrom } from '../../input/dates';
import { fromThousandths, type Quantities } from '../../input/quantities';
import { objectiveOf } from '../../model/defaults';
import type { ShopDay, ShopProblem } from '../../model/shop.schema';
import type { DayDemand } from '../facts/day-demand';
import { Calendar, lastHorizonDay } from '../line/calendar';
import { ProductIds } from '../line/product-ids';
import type { LineSettings } from '../line/settings.schema';

export interface LineProblem {
  problem: ShopProblem;
  /** Demand on the covered dates for products that the line does not have. */
  unknownDemand: { date: string; productId: string; quantity: number }[];
  unknownReceipts?: LineProblem['unknownDemand'];
}

/**
 * The problem that a line's settings and its demand pose from `firstDay` on, with the settings' own opening stock and
 * no pins. There is none while no order waits and no date within the horizon has demand.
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
  const waitingSince = settings.products.flatMap(({ backlog = [] }) => backlog.map(({ date }) => date));
  const lastOrder = [...updates.keys(), ...waitingSince].sort().at(-1);
  if (lastOrder === undefined) return undefined;
  const longestDelay = settings.products.reduce((longest, { maxDelayDays = 0 }) => Math.max(longest, maxDelayDays), 0);
  const lastDay = [firstDay, addDays(lastOrder, longestDelay), horizonEnd].sort()[1]!;

  const [ids, calendar] = [new ProductIds(settings.products), new Calendar(settings)];
  const [unknownDemand, unknownReceipts]: [LineProblem['unknownDemand'], LineProblem['unknownDemand']] = [[], []];
  const ofTheLine = (date: string, given: Quantities | undefined, unknown: typeof unknownDemand): Quantities => {
    const totals = ids.totals(given);
    for (const productId of [...totals.keys()].filter((id) => !ids.knows(id) && totals.get(id)! > 0).sort())
      unknown.push({ date, productId, quantity: fromThousandths(totals.get(productId)!) });
    const named = settings.products.filter(({ id }) => totals.has(id));
    return Object.fromEntries(named.map(({ id }) => [id, fromThousandths(totals.get(id)!)]));
  };

  const days = datesFrom(firstDay, lastDay).map((date): ShopDay => {
    const update = updates.get(date);
    const receipts = update?.receipts ? ofTheLine(date, update.receipts, unknownReceipts) : {};
    return {
      date,
      ...calendar.hoursOn(date, update?.maxRunTime),
      demand: ofTheLine(date, update?.demand, unknownDemand),
      ...(!calendar.outletsOpenOn(date) && { outletsOpen: false }),
      ...(Object.values(receipts).some((quantity) => quantity > 0) && { receipts }),
    };
  });
  return { problem: { ...plantOf(settings), days }, unknownDemand, unknownReceipts };
}

/** Every setting belongs to the problem, and with it to the digest and the diff, unless it is named here. */
function plantOf(settings: LineSettings): Omit<ShopProblem, 'days'> {
  const { name, timeUnit, timeZone, timestamps, startDate, horizonDays, frozenDays, ...weekAndPlant } = settings;
  const { maxRunTime, outletsClosedOn, calendar, machines, ...plant } = weekAndPlant;
  // These come first and in this order, so that a line's digest is the one that the first release gave it.
  const { outletLimit = null, stockLimit = null, outletScope = 'daily', objective, products, ...shop } = plant;
  return {
    outletLimit,
    stockLimit,
    outletScope,
    objective: objectiveOf(settings),
    products: products.map(({ aliases, ...product }) => product),
    ...shop,
  };
}
