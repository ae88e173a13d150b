import type { Shop } from '../../model/shop';

/** The run time from the day `first` to an overflow's day is at most `most`. */
export interface Remedy {
  first: number;
  most: number;
}

/** Every plan that fits keeps at least one of the remedies, and the run times that overflowed keep none. */
export interface Overflow {
  day: number;
  remedies: Remedy[];
}

/**
 * Where the run times T of a line with one batch overflow a product's own limits. Its lowest level, with all sales, is
 *
 *     level_d = max(−mayWait_d, min(x, 0), x − room_d),   x = level_d−1 + rate × T_d + received_d − demand_d
 *
 * Each of the three terms is a lower bound for any T. Following those that one T took, back from its overflow, gives a
 * sum for the stretch since the last lost order, and one more for each day on which waiting orders stopped a sale.
 */
export class Overflows {
  /** In products × days. */
  work = 0;
  /** By place in the batch and day, the lowest level that the morning can have. */
  private readonly lowest: Float64Array;
  /** The places of the products that have overflowed before, which are tried first. */
  private readonly suspects: number[] = [];
  private readonly sellsAll: Uint8Array;

  /** `least` is each day's least run time. */
  constructor(
    private readonly shop: Shop,
    least: Float64Array,
  ) {
    const { days, received, demand, mayWait } = shop;
    const { products, rates } = shop.batches[0]!;
    this.lowest = new Float64Array(products.length * days);
    this.sellsAll = new Uint8Array(days);
    products.forEach((product, place) => {
      let level = shop.openingStock[product]! - shop.openingBacklog[product]!;
      for (let day = 0, cell = product * days; day < days; day++, cell++) {
        this.lowest[place * days + day] = level;
        level += rates[place]! * least[day]! + received[cell]! - demand[cell]!;
        level = Math.max(-mayWait[cell]!, Math.min(level, 0), level - this.room(product, day));
      }
    });
  }

  /** The earliest overflow from `first` to before `end`, among the suspects or else, if `ofAll`, among all products. */
  find(times: Float64Array, first: number, end: number, ofAll: boolean): Overflow | undefined {
    let found: Overflow | undefined;
    for (const place of this.suspects) found = this.ofProduct(place, times, first, found?.day ?? end) ?? found;
    if (found || !ofAll) return found;
    let suspect = -1;
    for (let place = 0; place < this.shop.batches[0]!.products.length; place++) {
      const earlier = this.ofProduct(place, times, first, found?.day ?? end);
      if (earlier) [found, suspect] = [earlier, place];
    }
    if (found) this.suspects.push(suspect);
    return found;
  }

  /** Under horizon scope the outlets count as more stock instead, which allows more than they do. */
  private room(product: number, day: number): number {
    const { horizon, outletsOpen, outletLimit, sharedOutletLimit } = this.shop;
    return horizon || !outletsOpen[day] ? 0 : Math.min(outletLimit[product]!, sharedOutletLimit);
  }

  private ofProduct(place: number, times: Float64Array, first: number, end: number): Overflow | undefined {
    const { shop, sellsAll } = this;
    const { days, received, demand, mayWait, stockLimit } = shop;
    const product = shop.batches[0]!.products[place]!;
    const rate = shop.batches[0]!.rates[place]!;
    const extra = shop.horizon ? Math.min(shop.outletLimit[product]!, shop.sharedOutletLimit) : 0;
    let level = this.lowest[place * days + first]!;
    let since = first;
    let opening = level;
    this.work += end - first;
    for (let day = first, cell = product * days + first; day < end; day++, cell++) {
      const room = this.room(product, day);
      level += rate * times[day]! + received[cell]! - demand[cell]!;
      sellsAll[day] = level >= room || room === 0 ? 1 : 0;
      level = level >= room ? level - room : Math.min(level, 0);
      if (level <= -mayWait[cell]!) {
        opening = level = -mayWait[cell]!;
        since = day + 1;
      } else if (level > stockLimit[cell]! + extra) {
        const remedies: Remedy[] = [];
        let left = stockLimit[cell]! + extra;
        for (let back = day; back >= since; back--, cell--) {
          if (sellsAll[back]) left += this.room(product, back);
          else remedies.push({ first: back + 1, most: Math.floor(left / rate) });
          left += demand[cell]! - received[cell]!;
        }
        remedies.push({ first: since, most: Math.floor((left - opening) / rate) });
        return { day, remedies };
      }
    }
    return undefined;
  }
}
