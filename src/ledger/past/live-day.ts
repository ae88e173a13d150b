import { fromThousandths, toThousandths } from '../../input/quantities';
import { dayAtPlant, type LivedDay, type Order } from '../../model/day';
import type { PlannedRun } from '../../model/plan.schema';
import { dayOnMachines, mountedAtStart } from '../../model/runs';
import type { DayDemand } from '../facts/day-demand';
import type { Reported } from '../facts/report.schema';
import { ProductIds } from '../line/product-ids';
import type { LineSettings } from '../line/settings.schema';
import type { DayBasis, Flows } from './day-basis';
import { overtime, recentDoubts, unknownCounts, type Doubt } from './doubts';
import { holdingsOf, oldestFirst, openingPosition, type Holdings, type OutletFill, type Position } from './position';

/** `late` is the part of `delivered` that was ordered for an earlier date. */
export type ActualFlows = Flows & { late?: number };

/** What really happened on a day, as far as is known. Products come in the order of its basis. */
export interface DayOutcome {
  closed: boolean;
  runTimeReported: boolean;
  runTime: number;
  runs?: PlannedRun[];
  products: (ActualFlows & { counted: boolean })[];
}

export interface DayFacts {
  date: string;
  basis: DayBasis;
  demand: DayDemand | undefined;
  report: Reported | undefined;
}

const NO_FLOWS = { produced: 0, delivered: 0, unmet: 0, toOutlets: 0, stock: 0, counted: false };

/** The morning of the first day. Of a report on the day before, only the counts matter. */
export function firstMorning(settings: LineSettings, eve: string, report: Reported | undefined): Position {
  const ids = new ProductIds(settings.products);
  return {
    ...openingPosition(settings),
    stock: [...ids.totals(report?.stock)],
    doubts: recentDoubts(
      unknownCounts(eve, { stock: report?.stock }, (id) => ids.knows(id)),
      eve,
    ),
  };
}

/**
 * Carries the line through one past day: what was reported, and for the rest what was planned. Of the present settings
 * it takes only what `withSettings` watches: the products' ids and their opening stock.
 */
export function liveDay(
  before: Position,
  facts: DayFacts,
  settings: LineSettings,
): { outcome: DayOutcome; position: Position } {
  const { date, basis, report } = facts;
  const ids = new ProductIds(settings.products, basis.products);
  const held = holdingsOf(before, ids);
  const { runTime, runs, mounted, produced } = production(before, facts, ids);
  const [wanted, received] = [ids.totals(facts.demand?.demand), ids.totals(facts.demand?.receipts)];
  const [counts, backlogs] = [ids.totals(report?.stock), ids.totals(report?.backlog)];
  const plannedSales = sumByProduct(ids, basis.products, ({ planned }) => toThousandths(planned?.toOutlets ?? 0));
  const openingStock = new Map(settings.products.map(({ id, openingStock = 0 }) => [id, openingStock]));
  const [live, lived] = [dayAtPlant(date), new Set<string>()];
  const heldBefore = new Set(held.stock.keys());
  let { allOutlets } = before;

  const products = basis.products.map((product) => {
    const id = ids.of(product.id);
    // Two products that an alias has since made one share the first one's row.
    if (lived.has(id)) return NO_FLOWS;
    lived.add(id);
    const [waiting, demand] = [held.waiting.get(id) ?? [], wanted.get(id) ?? 0];
    const day = live({
      stock: held.stock.get(id) ?? toThousandths(openingStock.get(id) ?? product.openingStock),
      waiting,
      maxDelayDays: product.maxDelayDays ?? 0,
      produced: produced.get(id) ?? 0,
      received: received.get(id) ?? 0,
      demand,
      wantedToOutlets: plannedSales.get(id) ?? 0,
    });
    const backlog = backlogs.get(id);
    const stillWaiting =
      backlog === undefined ? day.waiting : newest(backlog, [...waiting, { date, quantity: demand }]);
    held.stock.set(id, day.stock);
    held.waiting.set(id, stillWaiting);
    if (basis.outletsFillUp) {
      held.outlets.set(id, afterSending(held.outlets.get(id), day.toOutlets));
      allOutlets = afterSending(allOutlets, day.toOutlets);
    }
    const shown = { ...day, stock: counts.get(id) ?? day.stock, backlog: backlog ?? day.backlog };
    return { ...flowsOf(shown), counted: counts.has(id) };
  });

  // These also hold for a product that the day did not have: it may be added, or added again, later.
  for (const [id, count] of counts) held.stock.set(id, count);
  for (const [id, quantity] of backlogs)
    if (!lived.has(id)) held.waiting.set(id, newest(quantity, [{ date, quantity }]));
  takeOutletRoom(held, facts, ids);
  if (report?.outletRoom?.total != null)
    allOutlets = asReported(toThousandths(report.outletRoom.total), basis.outletLimit);

  // A count of 0 is how stock under a wrong id is written off.
  const writtenOff = (id: string): boolean => heldBefore.has(id) && counts.get(id) === 0;
  const knows = (id: string): boolean => ids.knows(id) || lived.has(ids.of(id)) || writtenOff(id);
  const earlier = before.doubts.filter((doubt) => doubt.code !== 'unknown-product' || !writtenOff(doubt.productId));
  return {
    outcome: { closed: report !== undefined, runTimeReported: report?.runTime != null, runTime, runs, products },
    position: {
      stock: [...held.stock],
      outlets: [...held.outlets],
      allOutlets,
      waiting: [...held.waiting].filter(([, orders]) => orders.length > 0),
      mounted,
      doubts: recentDoubts([...earlier, ...doubtsOf(facts, knows)], date),
    },
  };
}

interface Production extends Pick<DayOutcome, 'runTime' | 'runs'>, Pick<Position, 'mounted'> {
  produced: Map<string, number>;
}

function production({ mounted }: Position, { basis, report }: DayFacts, ids: ProductIds): Production {
  const ranAs = report?.runTime != null ? report : basis.planned;
  const [runTime, told] = [ranAs?.runTime ?? 0, ranAs?.runs];
  const reported = ids.totals(report?.produced);
  if (!basis.batches || (!told && runTime > 0)) {
    const made = sumByProduct(ids, basis.products, ({ rate = 0 }) => toThousandths(rate) * runTime);
    return { runTime, mounted, produced: new Map([...made, ...reported]) };
  }
  const day = dayOnMachines(basis.batches, new Map([...mountedAtStart(basis.batches), ...mounted]), told ?? []);
  const made = sumByProduct(
    ids,
    [...day.produced].map(([id, quantity]) => ({ id, quantity })),
    ({ quantity }) => quantity,
  );
  const ran = new Set(day.runs.map(({ batchId }) => batchId));
  return {
    runTime,
    runs: day.runs,
    // A machine that has not run yet stays out, so that a corrected `mounted` setting still counts for it.
    mounted: [...new Map([...mounted, ...[...day.mounted].filter(([, batchId]) => ran.has(batchId))])],
    produced: new Map([...made, ...reported]),
  };
}

function sumByProduct<Row extends { id: string }>(
  ids: ProductIds,
  rows: readonly Row[],
  amountOf: (row: Row) => number,
): Map<string, number> {
  const sums = new Map<string, number>();
  for (const row of rows) sums.set(ids.of(row.id), (sums.get(ids.of(row.id)) ?? 0) + amountOf(row));
  return sums;
}

/** This much of the newest orders. What the books know no order for is as old as the oldest that they do know. */
function newest(quantity: number, orders: Order[]): Order[] {
  let left = quantity;
  return oldestFirst(
    orders.toReversed().map((order, at) => {
      const taken = at === orders.length - 1 ? left : Math.min(left, order.quantity);
      left -= taken;
      return { date: order.date, quantity: taken };
    }),
  );
}

function flowsOf({ produced, received, delivered, onTime, unmet, backlog, toOutlets, stock }: LivedDay): ActualFlows {
  return {
    produced: fromThousandths(produced),
    ...(received > 0 && { received: fromThousandths(received) }),
    delivered: fromThousandths(delivered),
    ...(delivered > onTime && { late: fromThousandths(delivered - onTime) }),
    unmet: fromThousandths(unmet),
    ...(backlog > 0 && { backlog: fromThousandths(backlog) }),
    toOutlets: fromThousandths(toOutlets),
    stock: fromThousandths(stock),
  };
}

function doubtsOf(
  { date, basis: { hours, batches }, demand, report }: DayFacts,
  knows: (id: string) => boolean,
): Doubt[] {
  if (!report) return [];
  // Overtime may have been entered after the day was planned.
  const day = hours && { ...hours, maxRunTime: Math.max(hours.maxRunTime, demand?.maxRunTime ?? 0) };
  return [...unknownCounts(date, report, knows), ...(day ? overtime(date, report, day, batches) : [])];
}

function takeOutletRoom({ outlets }: Holdings, { basis, report }: DayFacts, ids: ProductIds): void {
  const rooms = ids.totals(report?.outletRoom?.products);
  if (rooms.size === 0) return;
  const limits = new Map(basis.products.map(({ id, outletLimit }) => [ids.of(id), outletLimit]));
  for (const [id, room] of rooms) outlets.set(id, asReported(room, limits.get(id)));
}

function afterSending(fill: OutletFill | undefined, quantity: number): OutletFill {
  return { ...fill, sent: (fill?.sent ?? 0) + quantity };
}

function asReported(room: number, limit: number | null | undefined): OutletFill {
  return { sent: 0, reported: { room, limit: limit == null ? null : toThousandths(limit) } };
}
