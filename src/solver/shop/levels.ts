import type { Shop } from '../../model/shop';

/** Grids of each product's level (stock − backlog) and sales, and of the marks on its level that later days set. */
export class Levels {
  readonly level: Float64Array;
  readonly sales: Float64Array;
  readonly lost: Float64Array;
  /** Above this the product overflows later, whatever is sold. */
  readonly cap: Float64Array;
  /** Above this it overflows later unless more is sold. */
  readonly full: Float64Array;
  /** Above this nothing is of use to later orders or as safety stock. */
  readonly keep: Float64Array;
  /** Below this a later order is lost. */
  readonly need: Float64Array;
  /** Sales on the day itself go down to this. */
  readonly floor: Float64Array;
  /** Under horizon scope, what later days must sell from a level of `full` or less. */
  readonly mustSell: Float64Array;
  /** The sales by day; under horizon scope all are counted on the first. */
  readonly soldOn: Float64Array;
  /** The sales by product. Kept only under horizon scope. */
  readonly soldOf: Float64Array;

  constructor(private readonly shop: Shop) {
    const grid = (): Float64Array => new Float64Array(shop.demand.length);
    [this.level, this.sales, this.cap, this.full] = [grid(), grid(), grid(), grid()];
    [this.keep, this.need, this.floor, this.mustSell] = [grid(), grid(), grid(), grid()];
    this.lost = grid();
    this.soldOn = new Float64Array(shop.days);
    this.soldOf = new Float64Array(shop.products);
  }

  /** Sets the marks, and forgets the sales. */
  lookAhead(inflow: Float64Array): void {
    const { products, days, stockLimit, mayWait, horizon, outletsOpen, costs } = this.shop;
    const { cap: caps, full: fulls, keep: keeps, need: needs, floor, mustSell } = this;
    this.soldOn.fill(0);
    this.soldOf.fill(0);
    for (let product = 0; product < products; product++) {
      const safety = costs.low < costs.stock ? 0 : this.shop.safetyStock[product]!;
      const room = Math.min(this.shop.outletLimit[product]!, this.shop.sharedOutletLimit);
      let cap = Infinity;
      let full = Infinity;
      let keep = 0;
      let need = 0;
      let must = 0;
      for (let day = days - 1, cell = product * days + day; day >= 0; day--, cell--) {
        const limit = stockLimit[cell]!;
        const least = -mayWait[cell]!;
        if (keep < safety) keep = safety;
        if (keep > limit) keep = limit;
        if (need < least) need = least;
        if (need > limit) need = limit;
        if (cap > limit) cap = limit;
        if (cap < least) cap = least;
        if (full > limit) full = limit;
        if (full < least) {
          must += least - full;
          full = least;
        }
        caps[cell] = cap;
        fulls[cell] = full;
        keeps[cell] = keep;
        needs[cell] = need;
        if (horizon) mustSell[cell] = must;
        floor[cell] = cap < 0 ? 0 : horizon || cap < keep ? cap : keep;
        if (cap >= 0 && outletsOpen[day]) cap += room;
        const comes = inflow[cell]!;
        cap -= comes;
        full -= comes;
        keep -= comes;
        need -= comes;
      }
    }
  }

  /** Lowers a level by up to `amount`, with more sales on that day or earlier that lose no order before it. */
  sellEarlier(product: number, last: number, amount: number): number {
    const { days, horizon, mayWait, outletsOpen, sharedOutletLimit } = this.shop;
    const { level, sales, soldOn, soldOf } = this;
    const [first, limit] = [product * days, this.shop.outletLimit[product]!];
    let done = 0;
    for (let day = last, reach = amount; day >= 0 && reach > 0; day--) {
      const cell = first + day;
      const room = Math.min(
        limit - (horizon ? soldOf[product]! : sales[cell]!),
        sharedOutletLimit - soldOn[horizon ? 0 : day]!,
      );
      if (room > 0 && level[cell]! > 0 && outletsOpen[day]) {
        const more = Math.min(reach, room, level[cell]!);
        for (let later = cell; later <= first + last; later++) level[later]! -= more;
        sales[cell]! += more;
        soldOn[horizon ? 0 : day]! += more;
        soldOf[product]! += more;
        reach -= more;
        done += more;
      }
      reach = Math.min(reach, level[cell]! + (sales[cell]! > 0 ? 0 : mayWait[cell]!));
    }
    return done;
  }
}
