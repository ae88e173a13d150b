import { addDays } from '../input/dates';

// One day at the plant. All quantities are whole thousandths, or whole steps of any other one size.

/** What is left of the orders of one date. */
export interface Order {
  date: string;
  quantity: number;
}

/** What a product carries from one day to the next. */
export interface Position {
  stock: number;
  /** Oldest first. */
  waiting: readonly Order[];
}

/** A product's morning, and what happens to it that day. */
export interface ProductFacts extends Position {
  maxDelayDays: number;
  produced: number;
  received: number;
  demand: number;
  /** The outlets get this much, or what the customers leave if that is less. */
  wantedToOutlets: number;
}

/** A product's day, and its position that evening. */
export interface LivedDay extends Position {
  produced: number;
  received: number;
  delivered: number;
  /** The part of `delivered` that was ordered for this date. */
  onTime: number;
  unmet: number;
  /** The sum of `waiting`. */
  backlog: number;
  toOutlets: number;
}

const NO_ORDERS: readonly Order[] = [];

/**
 * The day `date`, as a function to call for each product. Stock, output and receipts serve the orders, oldest first;
 * then the outlets; the rest is kept. An order that cannot wait until `nextDate` is unmet. No limit is enforced, since
 * a day that has happened may have broken one.
 */
export function dayAtPlant(date: string, nextDate: string = addDays(date, 1)): (facts: ProductFacts) => LivedDay {
  const oldestKept = new Map<number, string>();
  const canWait = (order: Order, maxDelayDays: number): boolean => {
    if (!oldestKept.has(maxDelayDays)) oldestKept.set(maxDelayDays, addDays(nextDate, -maxDelayDays));
    return order.date >= oldestKept.get(maxDelayDays)!;
  };

  return ({ stock, waiting, maxDelayDays, produced, received, demand, wantedToOutlets }) => {
    const onHand = stock + produced + received;
    let [left, unmet, backlog, onTime] = [onHand, 0, 0, 0];
    let stillWaiting: Order[] | undefined;
    for (let at = 0; at <= waiting.length; at++) {
      const order = waiting[at] ?? { date, quantity: demand };
      const given = Math.min(left, order.quantity);
      const quantity = order.quantity - given;
      left -= given;
      if (at === waiting.length) onTime = given;
      if (quantity === 0) continue;
      if (canWait(order, maxDelayDays)) {
        (stillWaiting ??= []).push({ date: order.date, quantity });
        backlog += quantity;
      } else unmet += quantity;
    }
    const toOutlets = Math.min(left, wantedToOutlets);
    return {
      produced,
      received,
      delivered: onHand - left,
      onTime,
      unmet,
      backlog,
      toOutlets,
      stock: left - toOutlets,
      waiting: stillWaiting ?? NO_ORDERS,
    };
  };
}
