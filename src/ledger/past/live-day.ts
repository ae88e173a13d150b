import { fromThousandths, quantityOf, toThousandths, type Quantities } from '../../input/quantities';
import type { DayReport } from '../facts/report.schema';
import type { DayBasis } from './day-basis';
import type { Flows } from '../../service/past-days/past-day.schema';
import type { OutletFill, Position } from './position';

/** What really happened on a day, as far as is known. Products come in the order of its basis. */
export interface DayOutcome {
  closed: boolean;
  runTimeReported: boolean;
  runTime: number;
  products: (Flows & { counted: boolean })[];
}

export interface DayFacts {
  basis: DayBasis;
  demand: Quantities | undefined;
  report: Omit<DayReport, 'lineId' | 'date'> | undefined;
  /** From today's settings, for a product that has had no day yet. */
  openingStock: ReadonlyMap<string, number>;
}

/** Carries the line through one past day: demand is served first, then the outlets up to what was planned, and the rest is kept. */
export function liveDay(
  before: Position,
  { basis, demand, report, openingStock }: DayFacts,
): { outcome: DayOutcome; position: Position } {
  const [stock, outlets] = [new Map(before.stock), new Map(before.outlets)];
  const runTimeReported = report?.runTime != null;
  const runTime = report?.runTime ?? basis.planned?.runTime ?? 0;
  let allOutlets = before.allOutlets;

  const products = basis.products.map((product) => {
    const { id, planned } = product;
    // With no run time reported the day is "as last planned", its demand included. Only its opening stock may differ.
    const wanted =
      planned && !runTimeReported
        ? toThousandths(planned.delivered + planned.unmet)
        : toThousandths(quantityOf(demand, id) ?? 0);
    const produced = toThousandths(product.rate) * runTime;
    const available = (stock.get(id) ?? toThousandths(openingStock.get(id) ?? product.openingStock)) + produced;
    const delivered = Math.min(wanted, available);
    const toOutlets = Math.min(toThousandths(planned?.toOutlets ?? 0), available - delivered);
    const count = quantityOf(report?.stock ?? undefined, id);
    const kept = count === undefined ? available - delivered - toOutlets : toThousandths(count);

    stock.set(id, kept);
    if (basis.outletsFillUp) {
      outlets.set(id, afterSending(outlets.get(id), toOutlets));
      allOutlets = afterSending(allOutlets, toOutlets);
    }
    return {
      produced: fromThousandths(produced),
      delivered: fromThousandths(delivered),
      unmet: fromThousandths(wanted - delivered),
      toOutlets: fromThousandths(toOutlets),
      stock: fromThousandths(kept),
      counted: count !== undefined,
    };
  });

  // A count also holds for a product that the day did not have: it may be added, or added again, later.
  for (const [id, count] of Object.entries(report?.stock ?? {})) stock.set(id, toThousandths(count));
  const limits = new Map(basis.products.map(({ id, outletLimit }) => [id, outletLimit]));
  for (const [id, room] of Object.entries(report?.outletRoom?.products ?? {}))
    outlets.set(id, asReported(room, limits.get(id)));
  if (report?.outletRoom?.total != null) allOutlets = asReported(report.outletRoom.total, basis.outletLimit);

  return {
    outcome: { closed: report !== undefined, runTimeReported, runTime, products },
    position: { stock: [...stock], outlets: [...outlets], allOutlets },
  };
}

function afterSending(fill: OutletFill | undefined, quantity: number): OutletFill {
  return { ...fill, sent: (fill?.sent ?? 0) + quantity };
}

function asReported(room: number, limit: number | null | undefined): OutletFill {
  return { sent: 0, reported: { room: toThousandths(room), limit: limit == null ? null : toThousandths(limit) } };
}
