import type { Shop } from '../../model/shop';

/**
 * One product with the shared limits left out. Its whole position is one number, level = stock − backlog:
 *
 *     level_d = max(level_d−1 + inflow_d, −mayWait_d) − sales_d,   with sales only down to a level of 0
 *
 * This repeats `dayAtPlant` and the cost for speed; a test holds it to them.
 */
export class Alone {
  /** The steps that had nowhere to go in the last `cost`, which counts them as thrown away. */
  overflow = 0;
  /** The first day with such steps. */
  overflowDay = -1;
  private readonly floor: Float64Array;
  private readonly open: Float64Array;

  constructor(private readonly shop: Shop) {
    this.floor = new Float64Array(shop.days);
    this.open = Float64Array.from(shop.outletsOpen, Number);
  }

  /** With sales that overflow only if any sales would, and that lose no more orders than they must. */
  cost(product: number, inflow: Float64Array): number {
    const { shop, floor, open } = this;
    const { days, stockLimit, mayWait, horizon } = shop;
    const { late, low, stock } = shop.costs;
    const first = product * days;
    const safety = shop.safetyStock[product]!;
    // Under horizon scope a sale uses room up, so only what must go is sold.
    const worthKeeping = horizon ? Infinity : low < stock ? 0 : safety;
    let room = Math.min(shop.outletLimit[product]!, shop.sharedOutletLimit);

    // Backwards: `keep` is the level that later days can use, and `cap` the highest from which they do not overflow.
    for (let day = days - 1, keep = 0, cap = Infinity; day >= 0; day--) {
      const limit = stockLimit[first + day]!;
      if (keep < worthKeeping) keep = worthKeeping;
      if (keep > limit) keep = limit;
      if (cap > limit) cap = limit;
      floor[day] = cap < 0 ? 0 : cap < keep ? cap : keep;
      if (cap >= 0) cap += room * open[day]!;
      else if (cap < -mayWait[first + day]!) cap = -mayWait[first + day]!;
      keep -= inflow[first + day]!;
      cap -= inflow[first + day]!;
    }

    let level = shop.openingStock[product]! - shop.openingBacklog[product]!;
    let lost = 0;
    let lateDays = 0;
    let lowDays = 0;
    let stockDays = 0;
    let overflow = 0;
    for (let day = 0; day < days; day++) {
      level += inflow[first + day]!;
      if (level < 0) {
        const least = -mayWait[first + day]!;
        if (level < least) {
          lost += least - level;
          level = least;
        }
        lateDays += lost - level;
        lowDays += safety;
        continue;
      }
      const above = level - floor[day]!;
      if (above > 0) {
        const sold = (above < room ? above : room) * open[day]!;
        level -= sold;
        if (horizon) room -= sold;
        const over = level - stockLimit[first + day]!;
        if (over > 0) {
          if (overflow === 0) this.overflowDay = day;
          overflow += over;
          level -= over;
        }
      }
      lateDays += lost;
      stockDays += level;
      if (level < safety) lowDays += safety - level;
    }
    this.overflow = overflow;
    const undelivered = level < 0 ? lost - level : lost;
    return shop.value[product]! * (undelivered + late * lateDays + low * lowDays + stock * stockDays);
  }
}
