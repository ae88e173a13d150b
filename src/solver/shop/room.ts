import type { Shop } from '../../model/shop';
import type { Levels } from './levels';
import type { Swaps } from './swaps';

/** The ways in which `Together` changes the sales so far, to keep a limit on the day that it has reached. */
export class Room {
  private readonly cheapestFirst: Int32Array;
  private readonly byProduct: Float64Array;

  constructor(
    private readonly shop: Shop,
    private readonly levels: Levels,
    private readonly swaps: Swaps,
  ) {
    this.cheapestFirst = Int32Array.from(shop.value.keys()).sort((a, b) => shop.value[a]! - shop.value[b]!);
    this.byProduct = new Float64Array(shop.products);
  }

  /** Takes back the day's excess sales: first those that need never be made, then those that can be made later. */
  ration(day: number, excess: number): void {
    const { products, days, horizon } = this.shop;
    const { level, sales, full, cap, soldOn, soldOf } = this.levels;
    const { byProduct: offer } = this;
    soldOn[horizon ? 0 : day]! -= excess;
    for (let tier = 0; excess > 0; tier++) {
      const mark = tier === 0 ? full : cap;
      let offered = 0;
      for (let product = 0, cell = day; product < products; product++, cell += days) {
        const sold = sales[cell]!;
        const free = tier < 2 && sold > 0 ? mark[cell]! - level[cell]! : sold;
        offered += offer[product] = free < 0 ? 0 : free < sold ? free : sold;
      }
      const share = excess / offered;
      for (let product = 0, cell = day; product < products && excess > 0; product++, cell += days) {
        if (offer[product] === 0) continue;
        const back = Math.min(excess, offer[product]!, Math.ceil(offer[product]! * share));
        sales[cell]! -= back;
        level[cell]! += back;
        soldOf[product]! -= back;
        excess -= back;
      }
    }
  }

  /** Lowers the day's total stock by `excess`, starting with the units that are missed least. Returns what is left. */
  sellOff(day: number, excess: number): number {
    const { products, days, horizon, outletLimit } = this.shop;
    const { level, keep, need, full, mustSell, soldOf } = this.levels;
    for (let tier = horizon ? 0 : 1; tier < 4; tier++) {
      for (let at = 0; at < products; at++) {
        const product = this.cheapestFirst[at]!;
        const cell = product * days + day;
        if (level[cell]! <= 0) continue;
        const mark =
          tier === 0 ? Math.max(full[cell]!, need[cell]!) : tier === 1 ? keep[cell]! : tier === 2 ? need[cell]! : 0;
        let amount = Math.min(excess, level[cell]! - Math.max(0, mark));
        if (horizon) amount = Math.min(amount, outletLimit[product]! - soldOf[product]! - mustSell[cell]!);
        if (amount > 0 && (excess -= this.levels.sellEarlier(product, day, amount)) <= 0) return 0;
      }
    }
    if (!horizon && (excess -= this.swaps.lower(this.cheapestFirst, day, excess, false)) <= 0) return 0;
    // Thrown away, so that one overflow does not count on each later day again.
    for (let left = excess, tier = 0; left > 0; tier++) {
      for (let cell = day; cell < level.length && left > 0; cell += days) {
        const thrown = Math.max(0, Math.min(left, level[cell]! - (tier ? 0 : keep[cell]!)));
        level[cell]! -= thrown;
        left -= thrown;
      }
    }
    return excess;
  }
}
