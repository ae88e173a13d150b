import { inflowOf } from '../../model/check';
import type { Schedule, Shop, SomeSlots } from '../../model/shop';
import { sum } from '../model/model';
import type { Appraiser } from './appraiser';
import { changeoversOn, upsetOf } from './timetable';

export interface Totals {
  runTime: number;
  cost: number;
  /** How far it is from the preferred runs: the sum of `upsetOf`. */
  moved: number;
}

/** A plan that fits. */
export interface Solution extends Totals {
  schedule: Schedule;
  changeovers: number;
  /** In steps. */
  delivered: number;
  /** A grid. */
  sales: Float64Array;
}

/** Costs this close count as equal when plans are ranked. It is well within what `optimal` allows. */
export function sameCostWithin(cost: number): number {
  return 1e-4 + 1e-10 * cost;
}

/** Whether a plan is better: by the two objectives, with `moveCost` for each point of `moved`, and then by less moved. */
export function beats(shop: Shop, plan: Totals, other: Totals, moveCost = 0): boolean {
  const longer = plan.runTime - other.runTime;
  if (longer !== 0 && !shop.costFirst) return longer > 0;
  const saved = other.cost - plan.cost + moveCost * (other.moved - plan.moved);
  if (Math.abs(saved) > sameCostWithin(other.cost)) return saved > 0;
  return longer !== 0 ? longer > 0 : plan.moved < other.moved;
}

/** Turns schedules into solutions. */
export class Fitter {
  constructor(
    private readonly shop: Shop,
    private readonly appraiser: Appraiser,
    private readonly preferred: SomeSlots,
  ) {}

  /** With the sales of the rule of thumb, if they fit. */
  fit(schedule: Schedule): Solution | undefined {
    const { together } = this.appraiser;
    together.cost(inflowOf(this.shop, schedule));
    return together.overflow > 0 ? undefined : this.fitWith(schedule, together.levels.sales);
  }

  /** With these sales, or as much of each as the customers leave, if that fits. */
  fitWith(schedule: Schedule, wanted: Float64Array): Solution | undefined {
    const { shop } = this;
    const { products, days, horizon, costs } = shop;
    const [inflow, sales] = [inflowOf(shop, schedule), new Float64Array(wanted.length)];
    const [stockOn, soldOn] = [new Float64Array(days), new Float64Array(days)];
    let [cost, delivered] = [0, sum(shop.demand) + sum(shop.openingBacklog)];
    for (let product = 0, cell = 0; product < products; product++) {
      let [level, lost, sold] = [shop.openingStock[product]! - shop.openingBacklog[product]!, 0, 0];
      for (let day = 0; day < days; day++, cell++) {
        const short = Math.max(0, -shop.mayWait[cell]! - (level += inflow[cell]!));
        lost += short;
        level += short;
        level -= sales[cell] = shop.outletsOpen[day] ? Math.max(0, Math.min(wanted[cell]!, level)) : 0;
        sold = sales[cell]! + (horizon ? sold : 0);
        if (level > shop.stockLimit[cell]! || sold > shop.outletLimit[product]!) return undefined;
        const stock = Math.max(0, level);
        const [undelivered, low] = [lost + stock - level, Math.max(0, shop.safetyStock[product]! - stock)];
        stockOn[day]! += stock;
        soldOn[horizon ? 0 : day]! += sales[cell]!;
        if (day === days - 1) delivered -= undelivered;
        const late = costs.late + (day === days - 1 ? 1 : 0);
        cost += shop.value[product]! * (late * undelivered + costs.low * low + costs.stock * stock);
      }
    }
    const fits = stockOn.every(
      (stock, day) => stock <= shop.sharedStockLimit[day]! && soldOn[day]! <= shop.sharedOutletLimit,
    );
    return fits ? this.solution(schedule, sales, cost, delivered) : undefined;
  }

  private solution(schedule: Schedule, sales: Float64Array, ofProducts: number, delivered: number): Solution {
    const { shop, preferred } = this;
    const changeovers = shop.machines.reduce((count, _, machine) => count + changeoversOn(shop, schedule, machine), 0);
    return {
      schedule,
      sales,
      delivered,
      changeovers,
      runTime: schedule.flat().reduce((total, { time }) => total + time, 0),
      cost: ofProducts + shop.costs.changeover * changeovers,
      moved: schedule.reduce((total, runs, slot) => total + upsetOf(preferred[slot], runs, slot % shop.days), 0),
    };
  }
}
