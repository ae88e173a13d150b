import { inflowOf, reservesOf } from '../../model/check';
import type { Schedule, Shop } from '../../model/shop';
import type { Flows } from '../../model/variables';

/** What follows from runs and sales that fit. */
export function flowsOf(shop: Shop, schedule: Schedule, toOutlets: Float64Array): Flows {
  const inflow = inflowOf(shop, schedule);
  const [stock, backlog, unmet] = [inflow.slice(), inflow.slice(), inflow.slice()];
  for (let product = 0, cell = 0; product < shop.products; product++) {
    let level = shop.openingStock[product]! - shop.openingBacklog[product]!;
    for (let day = 0; day < shop.days; day++, cell++) {
      unmet[cell] = Math.max(0, -shop.mayWait[cell]! - (level += inflow[cell]!));
      level += unmet[cell]! - toOutlets[cell]!;
      stock[cell] = Math.max(0, level);
      backlog[cell] = Math.max(0, -level);
    }
  }
  return { toOutlets, stock, backlog, unmet };
}

/**
 * Turns sales that fit into ones that also put the outlets before stock. No level rises, and none falls below its
 * reserve, so the plan still fits and costs no more.
 */
export function sellSpareUnits(shop: Shop, schedule: Schedule, given: Float64Array): Float64Array {
  const { products, days, horizon, mayWait } = shop;
  const inflow = inflowOf(shop, schedule);
  const [reserve, sales] = [reservesOf(shop, inflow), given.slice()];
  const room = new Float64Array(products);
  for (let again = true; again;) {
    const { stock } = flowsOf(shop, schedule, sales);
    const level = shop.openingStock.map((opening, product) => opening - shop.openingBacklog[product]!);
    let sharedRoom = 0;
    again = false;
    for (let day = 0; day < days; day++) {
      if (day === 0 || !horizon) {
        room.set(shop.outletLimit);
        sharedRoom = shop.sharedOutletLimit;
        for (let cell = day; cell < sales.length; cell += horizon ? 1 : days) {
          room[Math.floor(cell / days)]! -= sales[cell]!;
          sharedRoom -= sales[cell]!;
        }
      }
      const sell = (product: number, cell: number, more: number): void => {
        sales[cell]! += more;
        level[product]! -= more;
        room[product]! -= more;
        sharedRoom -= more;
      };
      for (let product = 0, cell = day; product < products; product++, cell += days) {
        const left = Math.max(level[product]! + inflow[cell]!, -mayWait[cell]!);
        const kept = Math.max(0, left - stock[cell]!, Math.min(sales[cell]!, left - reserve[cell]!));
        // Under horizon scope, room that a later day gives back is room for an earlier one.
        again ||= horizon && kept < sales[cell]!;
        level[product] = left - sales[cell]!;
        sell(product, cell, kept - sales[cell]!);
      }
      if (!shop.outletsOpen[day]) continue;
      for (let product = products - 1, cell = product * days + day; product >= 0; product--, cell -= days)
        sell(product, cell, Math.max(0, Math.min(level[product]! - reserve[cell]!, room[product]!, sharedRoom)));
    }
  }
  return sales;
}
