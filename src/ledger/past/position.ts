import { fromThousandths, toThousandths } from '../../input/quantities';
import type { Problem } from '../../solver/problem.schema';

/** How full an outlet limit is under horizon scope, in thousandths. */
export interface OutletFill {
  /** Since the last report of the room left, or since the line began. */
  sent: number;
  /** That report, with the limit of the time, so that a later change of the limit still changes the room. */
  reported?: { room: number; limit: number | null };
}

/** What a line carries from one day into the next, in thousandths. A product that is absent has its opening stock. */
export interface Position {
  stock: [productId: string, quantity: number][];
  outlets: [productId: string, fill: OutletFill][];
  allOutlets: OutletFill;
}

export const OPENING_POSITION: Position = { stock: [], outlets: [], allOutlets: { sent: 0 } };

/** The problem as it stands after the past days: their stock, and under horizon scope the outlet room that they left. */
export function startingFrom(position: Position, problem: Problem): Problem {
  const [stock, outlets] = [new Map(position.stock), new Map(position.outlets)];
  const fillsUp = problem.outletScope === 'horizon';
  return {
    ...problem,
    outletLimit: fillsUp ? roomLeft(problem.outletLimit ?? null, position.allOutlets) : problem.outletLimit,
    products: problem.products.map((product) => ({
      ...product,
      outletLimit: fillsUp ? roomLeft(product.outletLimit, outlets.get(product.id))! : product.outletLimit,
      openingStock: fromThousandths(stock.get(product.id) ?? toThousandths(product.openingStock ?? 0)),
    })),
  };
}

function roomLeft(limit: number | null, { sent, reported }: OutletFill = { sent: 0 }): number | null {
  const limitNow = limit === null ? null : toThousandths(limit);
  const raisedSince = limitNow !== null && reported?.limit != null ? limitNow - reported.limit : 0;
  const room = reported ? reported.room + raisedSince : limitNow;
  return room === null ? null : fromThousandths(Math.max(0, room - sent));
}
