import { fromThousandths, toThousandths } from '../../input/quantities';
import type { Order } from '../../model/day';
import { machineOf } from '../../model/defaults';
import { ProductIds } from '../line/product-ids';
import type { LineSettings } from '../line/settings.schema';
import type { Doubt } from './doubts';

/** How full an outlet limit is under horizon scope, in thousandths. */
export interface OutletFill {
  /** Since the last report of the room left, or since the line began. */
  sent: number;
  /** That report, with the limit of the time, so that a later change of the limit still changes the room. */
  reported?: { room: number; limit: number | null };
}

/** What a line carries from one day into the next, in thousandths. What is absent is as the settings open with it. */
export interface Position {
  stock: [productId: string, quantity: number][];
  outlets: [productId: string, fill: OutletFill][];
  allOutlets: OutletFill;
  waiting: [productId: string, orders: readonly Order[]][];
  mounted: [machine: string, batchId: string][];
  doubts: Doubt[];
}

const NOTHING: Position = { stock: [], outlets: [], allOutlets: { sent: 0 }, waiting: [], mounted: [], doubts: [] };

/** The first release stored only stock and outlets. */
export function readPosition(json: string): Position {
  return { ...NOTHING, ...(JSON.parse(json) as Partial<Position>) };
}

/** The morning of the first day, before any count. */
export function openingPosition({ products }: LineSettings): Position {
  const waiting = products.flatMap(({ id, backlog = [] }): Position['waiting'] => {
    const orders = backlog.map(({ date, quantity }) => ({ date, quantity: toThousandths(quantity) }));
    return orders.some(({ quantity }) => quantity > 0) ? [[id, oldestFirst(orders)]] : [];
  });
  return { ...NOTHING, waiting };
}

/** A position by each product's own id. */
export interface Holdings {
  stock: Map<string, number>;
  outlets: Map<string, OutletFill>;
  waiting: Map<string, readonly Order[]>;
}

export function holdingsOf({ stock, outlets, waiting }: Position, ids: ProductIds): Holdings {
  const gathered = <Value>(
    entries: [string, Value][],
    both: (one: Value, other: Value) => Value,
  ): Map<string, Value> => {
    const map = new Map<string, Value>();
    for (const [given, value] of entries) {
      const id = ids.of(given);
      map.set(id, map.has(id) ? both(map.get(id)!, value) : value);
    }
    return map;
  };
  return {
    stock: gathered(stock, (one, other) => one + other),
    outlets: gathered(outlets, (one, other) => ({ ...other, ...one, sent: one.sent + other.sent })),
    waiting: gathered(waiting, (one, other) => oldestFirst([...one, ...other])),
  };
}

/** The settings of a line that would begin at this position: its stock, waiting orders, moulds and outlet room. */
export function settingsAt(position: Position, settings: LineSettings): LineSettings {
  const { stock, outlets, waiting } = holdingsOf(position, new ProductIds(settings.products));
  const mounted = new Map(position.mounted);
  const fillsUp = settings.outletScope === 'horizon';
  const batches = settings.batches?.map(({ mounted: atFirst, ...batch }) => {
    const last = mounted.get(machineOf(batch));
    return (last === undefined ? atFirst : last === batch.id) ? { ...batch, mounted: true } : batch;
  });
  return {
    ...settings,
    outletLimit: fillsUp ? roomLeft(settings.outletLimit ?? null, position.allOutlets) : settings.outletLimit,
    products: settings.products.map(({ backlog, ...product }) => {
      const orders = waiting
        .get(product.id)
        ?.map(({ date, quantity }) => ({ date, quantity: fromThousandths(quantity) }));
      return {
        ...product,
        outletLimit: fillsUp ? roomLeft(product.outletLimit, outlets.get(product.id))! : product.outletLimit,
        openingStock: fromThousandths(stock.get(product.id) ?? toThousandths(product.openingStock ?? 0)),
        ...(orders && { backlog: orders }),
      };
    }),
    ...(batches && { batches }),
  };
}

/** One order for each date that has any. */
export function oldestFirst(orders: readonly Order[]): Order[] {
  const byDate = new Map<string, number>();
  for (const { date, quantity } of orders) if (quantity > 0) byDate.set(date, (byDate.get(date) ?? 0) + quantity);
  return [...byDate.keys()].sort().map((date) => ({ date, quantity: byDate.get(date)! }));
}

function roomLeft(limit: number | null, { sent, reported }: OutletFill = { sent: 0 }): number | null {
  const limitNow = limit === null ? null : toThousandths(limit);
  const raisedSince = limitNow !== null && reported?.limit != null ? limitNow - reported.limit : 0;
  const room = reported ? reported.room + raisedSince : limitNow;
  return room === null ? null : fromThousandths(Math.max(0, room - sent));
}
