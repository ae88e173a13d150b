import { inflowOf } from '../../model/check';
import type { BatchRun, Schedule, Shop, SomeSlots } from '../../model/shop';
import { sum } from '../model/model';
import { Levels } from './levels';

/** Output is of use if it is ordered within this many days, and of less use the later that is. */
const DAYS_AHEAD = 7;
const FADING = 0.85;
const RUNS_IN_A_DAY = 3;
/** Each run is charged this share of the day's free time, since what it leaves takes another changeover to use. */
const WASTED_SHARE = 0.3;
/** The lengths that a run is tried at, as shares of the longest that fits. */
const SHARES = [1, 0.75, 0.5, 0.33, 0.2];

/**
 * A plan to start from, made day by day. Each machine runs the batch that serves the most orders of the next days for
 * its time, within the room that the products have if each gets an equal part of its outlet limit:
 *
 *     merit = (Σ value × FADING^(days ahead) × orders served − changeover) / (run time + changeover time + waste)
 */
export class FirstPlan {
  private readonly inflow: Float64Array;
  private readonly caps: Float64Array;
  private readonly level: Float64Array;
  private readonly outlets: Float64Array;
  private sharedRoom = 0;

  constructor(
    private readonly shop: Shop,
    private readonly fixed: SomeSlots,
  ) {
    const part = Math.min(1, shop.sharedOutletLimit / (sum(shop.outletLimit) || 1)) / (shop.horizon ? shop.days : 1);
    this.outlets = shop.outletLimit.map((limit) => Math.floor(limit * part));
    this.inflow = inflowOf(shop, fixed);
    const levels = new Levels({ ...shop, outletLimit: this.outlets });
    levels.lookAhead(this.inflow);
    this.caps = levels.cap;
    this.level = shop.openingStock.map((stock, product) => stock - shop.openingBacklog[product]!);
  }

  /** It may not fit, where later receipts or pins need the shared stock or a machine's mounted batch. */
  make(late: () => boolean): Schedule {
    const { shop, level, inflow } = this;
    const { products, days } = shop;
    const schedule = Array.from({ length: shop.machines.length * days }, (_, slot) => this.fixed[slot] ?? []);
    const mounted = shop.machines.map((machine) => machine.mounted);
    for (let day = 0; day < days && !late(); day++) {
      this.sharedRoom = shop.sharedStockLimit[day]!;
      for (let product = 0; product < products; product++) {
        level[product]! += inflow[product * days + day]!;
        this.sharedRoom -= Math.max(0, level[product]! - this.sold(product, day));
      }
      for (let machine = 0, slot = day; machine < mounted.length; machine++, slot += days) {
        schedule[slot] = this.fixed[slot] ?? this.runsFor(machine, day, mounted[machine]!);
        mounted[machine] = schedule[slot]!.at(-1)?.batch ?? mounted[machine]!;
      }
      for (let product = 0, cell = day; product < products; product++, cell += days) {
        const now = Math.max(level[product]!, -shop.mayWait[cell]!);
        level[product] = now - Math.max(0, Math.min(now, this.sold(product, day)));
      }
    }
    return schedule;
  }

  private sold(product: number, day: number): number {
    return this.shop.outletsOpen[day] ? this.outlets[product]! : 0;
  }

  private runsFor(machine: number, day: number, mounted: number): BatchRun[] {
    const { batches, machines, costs, costFirst } = this.shop;
    const runs: BatchRun[] = [];
    for (let free = machines[machine]!.hours[day]!; runs.length < RUNS_IN_A_DAY;) {
      let best: (BatchRun & { merit: number; lost: number }) | undefined;
      for (const batch of machines[machine]!.batches) {
        if (runs.some((run) => run.batch === batch)) continue;
        const { changeoverTime, minRunTime } = batches[batch]!;
        const [lost, price] = batch === mounted ? [0, 0] : [changeoverTime, costs.changeover];
        const most = this.longestFitting(batch, day, free - lost);
        const onlyChoice = machines[machine]!.batches.length === 1 || !costFirst;
        for (const share of most < minRunTime ? [] : onlyChoice ? [1] : SHARES) {
          const time = Math.max(minRunTime, Math.floor(most * share));
          const merit = costFirst
            ? (this.use(batch, day, time) - price) / Math.min(free, time + lost + WASTED_SHARE * free)
            : time;
          if (merit > (best?.merit ?? 0)) best = { batch, time, merit, lost };
        }
      }
      if (!best) break;
      const { batch, time } = best;
      this.sharedRoom -= this.stockAdded(batch, day, time);
      batches[batch]!.products.forEach((product, at) => (this.level[product]! += batches[batch]!.rates[at]! * time));
      runs.push({ batch, time });
      [free, mounted] = [free - time - best.lost, batch];
    }
    return runs;
  }

  private longestFitting(batch: number, day: number, hours: number): number {
    const { products, rates, longest } = this.shop.batches[batch]!;
    let most = Math.min(hours, longest[day]!);
    for (let at = 0; at < products.length; at++) {
      const product = products[at]!;
      const cap = this.caps[product * this.shop.days + day]!;
      most = Math.min(
        most,
        Math.floor((cap + (cap < 0 ? 0 : this.sold(product, day)) - this.level[product]!) / rates[at]!),
      );
    }
    let fits = 0;
    for (let fails = most + 1, time = most; fails - fits > 1; time = Math.floor((fits + fails) / 2)) {
      if (this.stockAdded(batch, day, time) <= Math.max(0, this.sharedRoom)) fits = time;
      else fails = time;
    }
    return fits;
  }

  private stockAdded(batch: number, day: number, time: number): number {
    const { products, rates } = this.shop.batches[batch]!;
    let added = 0;
    for (let at = 0; at < products.length; at++) {
      const before = this.level[products[at]!]! - this.sold(products[at]!, day);
      added += Math.max(0, before + rates[at]! * time) - Math.max(0, before);
    }
    return added;
  }

  /** The value of the orders that a run would serve. */
  private use(batch: number, day: number, time: number): number {
    const { days, value, batches } = this.shop;
    const { products, rates } = batches[batch]!;
    let use = 0;
    for (let at = 0; at < products.length; at++) {
      const product = products[at]!;
      let [level, left, weight] = [this.level[product]!, rates[at]! * time, value[product]!];
      for (let later = day; later < Math.min(days, day + DAYS_AHEAD) && left > 0; later++, weight *= FADING) {
        if (later > day) level += this.inflow[product * days + later]!;
        const given = Math.max(0, Math.min(left, -level));
        use += weight * given;
        level += given;
        left -= given;
      }
    }
    return use;
  }
}
