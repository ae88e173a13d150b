import { inflowOf } from '../../model/check';
import type { Shop, SomeSlots } from '../../model/shop';
import { Alone } from './alone';
import { sameCostWithin, type Solution } from './incumbent';
import type { Tools } from './tools';
import { mountedBefore, timeOf, timeTaken, type Runs } from './timetable';

/** What stands in the way of the least that a batch could run more on a day, with all else as it is. */
export type Obstacle = { /** The run time that was tried. */ more: number } & (
  | { kind: 'pin' }
  /** `free` is the day's time left. If that is enough, it is the next run's changeover that would not fit. */
  | { kind: 'hours'; free: number; needed: number }
  | { kind: 'products'; full: { product: number; day: number }[] }
  | { kind: 'shared'; outlets: boolean; stock: boolean }
  | { kind: 'cost'; changeover: boolean }
  | { kind: 'unknown' }
);

/** The products × days that may be costed with the shared limits, over all questions. */
const SHARED_WORK = 2e7;

/** Tries longer runs on a finished plan. Only `shared` rests on the rule of thumb, and may be wrong unless it is proven. */
export class Probe {
  private readonly known = new Map<number, Obstacle>();
  private readonly inflow: Float64Array;
  private readonly ofProducts: number;
  private readonly lifted = new Map<string, Tools['appraiser']['together']>();
  private readonly alone: Alone;
  private work = 0;

  constructor(
    private readonly tools: Tools,
    private readonly pins: SomeSlots,
    private readonly plan: Solution,
  ) {
    this.inflow = inflowOf(tools.shop, plan.schedule);
    this.alone = new Alone({ ...tools.shop, sharedOutletLimit: Infinity });
    this.ofProducts = plan.cost - tools.shop.costs.changeover * plan.changeovers;
  }

  obstacle(batch: number, day: number): Obstacle {
    const key = batch * this.tools.shop.days + day;
    if (!this.known.has(key)) this.known.set(key, this.find(batch, day));
    return this.known.get(key)!;
  }

  private find(batch: number, day: number): Obstacle {
    const { shop } = this.tools;
    const { machine, minRunTime, products, rates } = shop.batches[batch]!;
    const slot = machine * shop.days + day;
    const more = timeOf(this.plan.schedule[slot]!, batch) > 0 ? 1 : minRunTime;
    if (this.pins[slot]) return { kind: 'pin', more };
    const { free, needed, changeovers } = this.timeFor(slot, batch, more);
    if (changeovers === undefined) return { kind: 'hours', more, free, needed };

    const cells = Array.from(products, (product) => product * shop.days + day);
    const kept = cells.map((cell) => this.inflow[cell]!);
    cells.forEach((cell, at) => (this.inflow[cell]! += rates[at]! * more));
    const obstacle = this.roomFor(batch, more, changeovers);
    cells.forEach((cell, at) => (this.inflow[cell] = kept[at]!));
    return obstacle;
  }

  /** The changeovers that the run would add in its best place, or none if no place has the time. */
  private timeFor(slot: number, batch: number, more: number): { free: number; needed: number; changeovers?: number } {
    const { shop } = this.tools;
    const { schedule } = this.plan;
    const { hours } = shop.machines[shop.batches[batch]!.machine]!;
    const [runs, mounted] = [schedule[slot]!, mountedBefore(shop, schedule, slot)];
    const free = hours[slot % shop.days]! - timeTaken(shop, runs, mounted);
    if (timeOf(runs, batch) > 0) return { free, needed: more, changeovers: free < more ? undefined : 0 };

    let next = slot + 1;
    while (next % shop.days > 0 && schedule[next]!.length === 0) next++;
    const after = next % shop.days > 0 ? schedule[next]! : [];
    const count = (day: Runs): number => {
      let last = mounted;
      return [...day, ...after].filter((run) => last !== (last = run.batch)).length;
    };
    const places = Array.from({ length: runs.length + 1 }, (_, at) => runs.toSpliced(at, 0, { batch, time: more }));
    const needs = places.map((day) => timeTaken(shop, day, mounted) - timeTaken(shop, runs, mounted));
    const fitting = places.filter(
      (day, at) => needs[at]! <= free && timeTaken(shop, after, day.at(-1)!.batch) <= hours[next % shop.days]!,
    );
    const changeovers = fitting.length ? Math.min(...fitting.map(count)) - count(runs) : undefined;
    return { free, needed: Math.min(...needs), changeovers };
  }

  private roomFor(batch: number, more: number, changeovers: number): Obstacle {
    const { shop, appraiser, clock } = this.tools;
    const [{ alone }, { together }] = [this, appraiser];
    if (clock.late()) return { kind: 'unknown', more };
    const full: { product: number; day: number }[] = [];
    for (const product of shop.batches[batch]!.products) {
      alone.cost(product, this.inflow);
      if (alone.overflow > 0) full.push({ product, day: alone.overflowDay });
    }
    if (full.length > 0) return { kind: 'products', more, full };
    if ((this.work += this.inflow.length) > SHARED_WORK) return { kind: 'unknown', more };

    const cost = together.cost(this.inflow);
    if (together.overflow > 0) {
      if (this.fitsWithout('stock', { sharedStockLimit: shop.sharedStockLimit.map(() => Infinity) }))
        return { kind: 'shared', more, outlets: false, stock: true };
      return {
        kind: 'shared',
        more,
        outlets: true,
        stock: !this.fitsWithout('outlets', { sharedOutletLimit: Infinity }),
      };
    }
    const [rise, noise] = [cost - this.ofProducts, sameCostWithin(this.plan.cost)];
    if (!shop.costFirst || rise + shop.costs.changeover * changeovers <= noise) return { kind: 'unknown', more };
    return { kind: 'cost', more, changeover: changeovers > 0 && rise <= noise };
  }

  private fitsWithout(name: string, limits: Partial<Shop>): boolean {
    if (!this.lifted.has(name))
      this.lifted.set(name, this.tools.appraiser.togetherIn({ ...this.tools.shop, ...limits }));
    const together = this.lifted.get(name)!;
    together.cost(this.inflow);
    this.work += this.inflow.length;
    return together.overflow === 0;
  }
}
