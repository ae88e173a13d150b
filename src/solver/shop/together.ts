import type { Shop } from '../../model/shop';
import { sum } from '../model/model';
import { Levels } from './levels';
import { Room } from './room';
import { Swaps } from './swaps';

/**
 * Outlet sales for all products under the shared limits too, by a rule of thumb: it may find no way to fit an output
 * that does fit, and sales that cost more than the best. Each day sells what later days cannot use. What overflows is
 * then sold on earlier days. The levels follow `Alone`'s equation, with
 *
 *     Σ_products sales_d ≤ sharedOutletLimit,   Σ_products max(0, level_d) ≤ sharedStockLimit_d
 *
 * This repeats `dayAtPlant` and the cost for speed; a test holds it to them.
 */
export class Together {
  /** What had nowhere to go in the last `cost`, by the weights that were given. */
  overflow = 0;
  /** Whether a shared limit can bind at all. */
  readonly matters: boolean;
  readonly levels: Levels;
  private readonly room: Room;
  private readonly swaps: Swaps;
  private given?: Float64Array;
  private givenDays = 0;
  private passes = 0;

  constructor(
    private readonly shop: Shop,
    private readonly weights: Float64Array,
    private readonly meanWeight: number,
  ) {
    this.levels = new Levels(shop);
    this.swaps = new Swaps(shop, this.levels);
    this.room = new Room(shop, this.levels, this.swaps);
    const ownLimits = new Float64Array(shop.days);
    shop.stockLimit.forEach((limit, cell) => (ownLimits[cell % shop.days]! += limit));
    this.matters =
      shop.sharedOutletLimit < sum(shop.outletLimit) || ownLimits.some((own, day) => shop.sharedStockLimit[day]! < own);
  }

  /** A count that grows with the time taken, in products × days costed alone. */
  get work(): number {
    return this.passes + 2 * this.swaps.work;
  }

  /** Starts from these sales on the first days: for pins that fit only with sales which the rule of thumb misses. */
  startFrom(sales: Float64Array, days: number): void {
    [this.given, this.givenDays] = [sales, days];
  }

  /** Gives up, with a cost of Infinity, once the overflow is above `tolerated`. */
  cost(inflow: Float64Array, tolerated = Infinity): number {
    const { shop, levels, room } = this;
    const { products, days, mayWait, stockLimit, horizon, outletLimit } = shop;
    const { level, sales, lost, floor, soldOn, soldOf } = levels;
    const { given, givenDays } = this;
    levels.lookAhead(inflow);
    this.passes += 3 * inflow.length;
    let overflow = 0;
    for (let day = 0; day < days; day++) {
      const open = shop.outletsOpen[day]!;
      let wanted = 0;
      let stock = 0;
      let anyOver = false;
      for (let product = 0, cell = day; product < products; product++, cell += days) {
        let now =
          (day ? level[cell - 1]! : shop.openingStock[product]! - shop.openingBacklog[product]!) + inflow[cell]!;
        let sold = 0;
        lost[cell] = 0;
        if (now > 0) {
          const spare = day < givenDays ? Math.min(now, given![cell]!) : now - floor[cell]!;
          if (open && spare > 0) {
            const most = horizon ? outletLimit[product]! - soldOf[product]! : outletLimit[product]!;
            sold = spare < most ? spare : most;
            soldOf[product]! += sold;
            wanted += sold;
            now -= sold;
          }
          stock += now;
          if (now > stockLimit[cell]!) anyOver = true;
        } else if (now < -mayWait[cell]!) {
          lost[cell] = -mayWait[cell]! - now;
          now = -mayWait[cell]!;
        }
        level[cell] = now;
        sales[cell] = sold;
      }
      const excess = (soldOn[horizon ? 0 : day]! += wanted) - shop.sharedOutletLimit;
      if (excess > 0) room.ration(day, excess);
      if (anyOver || excess > 0) {
        overflow += this.keepOwnLimits(day);
        stock = 0;
        for (let cell = day; cell < level.length; cell += days) if (level[cell]! > 0) stock += level[cell]!;
      }
      if (stock > shop.sharedStockLimit[day]!)
        overflow += room.sellOff(day, stock - shop.sharedStockLimit[day]!) * this.meanWeight;
      if (overflow > tolerated) break;
    }
    this.overflow = overflow;
    return overflow > tolerated ? Infinity : this.costOfLevels();
  }

  private keepOwnLimits(day: number): number {
    const { products, days, stockLimit, horizon } = this.shop;
    const { level } = this.levels;
    let overflow = 0;
    for (let product = 0, cell = day; product < products; product++, cell += days) {
      let over = level[cell]! - stockLimit[cell]!;
      if (over <= 0) continue;
      over -= this.levels.sellEarlier(product, day, over);
      if (over > 0 && !horizon) over -= this.swaps.lower([product], day, over, true);
      level[cell]! -= over;
      overflow += over * this.weights[product]!;
    }
    return overflow;
  }

  private costOfLevels(): number {
    const { products, days, value, safetyStock, costs } = this.shop;
    const { level, lost } = this.levels;
    let cost = 0;
    for (let product = 0, cell = 0; product < products; product++) {
      const safety = safetyStock[product]!;
      let gone = 0;
      let waiting = 0;
      let lowDays = 0;
      let stockDays = 0;
      let now = 0;
      for (let day = 0; day < days; day++) {
        waiting += gone += lost[cell]!;
        now = level[cell++]!;
        if (now < 0) {
          waiting -= now;
          lowDays += safety;
        } else {
          stockDays += now;
          if (now < safety) lowDays += safety - now;
        }
      }
      const ofDays = costs.late * waiting + costs.low * lowDays + costs.stock * stockDays;
      cost += value[product]! * (ofDays + gone + (now < 0 ? -now : 0));
    }
    return cost;
  }
}
