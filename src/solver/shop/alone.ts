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
  /** The later day that sets each floor, by its safety stock or its limit. */
  private readonly floorDay: Int32Array;
  /** The level before any order is given up or anything sold. */
  private readonly morning: Float64Array;
  private readonly open: Float64Array;

  constructor(private readonly shop: Shop) {
    this.floor = new Float64Array(shop.days);
    this.floorDay = new Int32Array(shop.days);
    this.morning = new Float64Array(shop.days);
    this.open = Float64Array.from(shop.outletsOpen, Number);
  }

  /** With sales that overflow only if any sales would, and that lose no more orders than they must. */
  cost(product: number, inflow: Float64Array): number {
    const { shop, floor, floorDay, morning, open } = this;
    const { days, stockLimit, mayWait, horizon } = shop;
    const { late, low, stock } = shop.costs;
    const first = product * days;
    const safety = shop.safetyStock[product]!;
    // Under horizon scope a sale uses room up, so only what must go is sold.
    const worthKeeping = horizon ? Infinity : low < stock ? 0 : safety;
    let room = Math.min(shop.outletLimit[product]!, shop.sharedOutletLimit);

    // Backwards: `keep` is the level that later days can use, and `cap` the highest from which they do not overflow.
    for (let day = days - 1, keep = 0, cap = Infinity, keepDay = day, capDay = day; day >= 0; day--) {
      const limit = stockLimit[first + day]!;
      if (keep < worthKeeping || keep > limit) {
        keep = keep > limit || worthKeeping > limit ? limit : worthKeeping;
        keepDay = day;
      }
      if (cap > limit) {
        cap = limit;
        capDay = day;
      }
      floor[day] = cap < 0 ? 0 : cap < keep ? cap : keep;
      floorDay[day] = cap < 0 ? day : cap < keep ? capDay : keepDay;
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
      morning[day] = level += inflow[first + day]!;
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

  /** `cost`, and by day its slope in the day's inflow: the same steps, differentiated from the last day back. */
  slopes(product: number, inflow: Float64Array, slopes: Float64Array): number {
    const { shop, floor, floorDay, morning, open } = this;
    const { days, stockLimit, mayWait, costs } = shop;
    const [first, value] = [product * days, shop.value[product]!];
    const room = Math.min(shop.outletLimit[product]!, shop.sharedOutletLimit);
    const cost = this.cost(product, inflow);
    for (let day = days - 1, slope = 0; day >= 0; day--) {
      const level = morning[day]!;
      if (level < -mayWait[first + day]!) slope = -value * (1 + costs.late * (days - day));
      else if (level < 0) slope -= value * (costs.late + (day === days - 1 ? 1 : 0));
      else {
        const above = level - floor[day]!;
        const kept = above > 0 ? level - (above < room ? above : room) * open[day]! : level;
        slope += value * (kept < shop.safetyStock[product]! ? costs.stock - costs.low : costs.stock);
        if (above > 0 && above < room && open[day]) {
          // The day ends on its floor, which falls with each unit that comes in until the day that sets it.
          for (let later = day + 1; later <= floorDay[day]!; later++) slopes[later]! -= slope;
          slope = 0;
        } else if (kept > stockLimit[first + day]!) slope = 0;
      }
      slopes[day] = slope;
    }
    return cost;
  }
}
