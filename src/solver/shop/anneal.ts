import type { Schedule, Shop, SomeSlots } from '../../model/shop';
import type { Clock } from '../model/clock';
import type { Appraiser } from './appraiser';
import { beats, type Totals } from './incumbent';
import { Moves } from './moves';
import type { Random } from './random';
import { Timetable } from './timetable';

/** A figure at the start of a round and at its end. It changes by the same factor with each step. */
type Ramp = readonly [number, number];

/** The search lowers: costWeight × cost − runWeight × run time + penalty × overflow. */
export interface Round {
  /** In products × days costed. */
  work: number;
  temperature: Ramp;
  penalty: Ramp;
  costWeight: number;
  runWeight: number;
  /** Added to the cost for each slot that is not as preferred. */
  moveCost: number;
}

export interface Setting {
  shop: Shop;
  pins: SomeSlots;
  preferred: SomeSlots;
  appraiser: Appraiser;
  random: Random;
  clock: Clock;
}

/** The work of making a move and taking it back, as products × days. */
const MOVE_WORK = 100;
const WORK_BETWEEN_LOOKS = 50_000;
export const stats = { moves: 0, valid: 0, full: 0, accepted: 0 };

/** Simulated annealing over the runs. Output that overflows is allowed on the way, at a rising price. */
export class Annealing {
  private readonly table: Timetable;
  private readonly moves: Moves;
  /** By product, without the shared limits: as kept, and with the move under trial. */
  private readonly costs: Float64Array;
  private readonly overflows: Float64Array;
  private readonly triedCosts: Float64Array;
  private readonly triedOverflows: Float64Array;
  private aloneCost = 0;
  private aloneOverflow = 0;
  private overflowing = 0;
  /** With the shared limits. */
  private cost = 0;
  private overflow = 0;
  private work = 0;
  private temperature = 0;
  private penalty = 0;
  private found?: Schedule;

  constructor(
    private readonly setting: Setting,
    private readonly round: Round,
    start: Schedule,
    private best: Totals,
  ) {
    const { shop, pins, preferred, appraiser, random } = setting;
    this.table = new Timetable(shop, start, preferred);
    this.moves = new Moves(shop, pins, preferred, this.table, random);
    this.costs = new Float64Array(shop.products);
    [this.overflows, this.triedCosts, this.triedOverflows] = [
      this.costs.slice(),
      this.costs.slice(),
      this.costs.slice(),
    ];
    for (let product = 0; product < shop.products; product++) {
      this.aloneCost += this.costs[product] = appraiser.alone.cost(product, this.table.inflow);
      this.aloneOverflow += this.overflows[product] = appraiser.alone.overflow * appraiser.weights[product]!;
      if (appraiser.alone.overflow > 0) this.overflowing++;
    }
    this.cost = appraiser.together.cost(this.table.inflow);
    this.overflow = appraiser.together.overflow;
  }

  /** Returns the best schedule met that fits, if it beats the totals given. */
  run(): Schedule | undefined {
    const { round, setting } = this;
    const along = ([from, to]: Ramp, progress: number): number => from * (to / from) ** progress;
    const pace = setting.clock.pace();
    for (let progress = 0; progress < 1 && this.moves.free.length > 0; progress = pace(this.work / round.work)) {
      this.temperature = along(round.temperature, progress);
      this.penalty = along(round.penalty, progress);
      for (const end = this.work + Math.min(WORK_BETWEEN_LOOKS, round.work / 50); this.work < end;) this.step();
    }
    return this.found;
  }

  private score(cost: number, overflow: number): number {
    const { round, table } = this;
    const all = cost + this.setting.shop.costs.changeover * table.changeovers + round.moveCost * table.moved;
    return round.costWeight * all - round.runWeight * table.runTime + this.penalty * overflow;
  }

  private step(): void {
    const { table, costs, overflows, triedCosts, triedOverflows } = this;
    const { shop, appraiser, random } = this.setting;
    const { alone, together, weights } = appraiser;
    const allowed = this.score(this.cost, this.overflow) - this.temperature * Math.log(random.fraction());
    this.work += MOVE_WORK;
    stats.moves++;
    if (!this.moves.make()) return table.undo();
    stats.valid++;

    let { aloneCost, aloneOverflow, overflowing } = this;
    for (let at = 0; at < table.touchedCount; at++) {
      const product = table.touched[at]!;
      aloneCost += (triedCosts[at] = alone.cost(product, table.inflow)) - costs[product]!;
      aloneOverflow += (triedOverflows[at] = alone.overflow * weights[product]!) - overflows[product]!;
      overflowing += (alone.overflow > 0 ? 1 : 0) - (overflows[product]! > 0 ? 1 : 0);
    }
    this.work += table.touchedCount * shop.days;
    if (overflowing === 0) aloneOverflow = 0;
    let [cost, overflow] = [aloneCost, aloneOverflow];
    // The shared limits only add to the score, so most moves are refused without them.
    if (this.score(cost, overflow) > allowed) return table.undo();
    if (together.matters) {
      stats.full++;
      cost = together.cost(table.inflow);
      overflow = together.overflow;
      this.work += 3 * table.inflow.length;
      if (overflow === 0) this.offer(cost);
      if (this.score(cost, overflow) > allowed) return table.undo();
    } else if (overflow === 0) this.offer(cost);

    stats.accepted++;
    for (let at = 0; at < table.touchedCount; at++) {
      costs[table.touched[at]!] = triedCosts[at]!;
      overflows[table.touched[at]!] = triedOverflows[at]!;
    }
    this.aloneCost = aloneCost;
    this.aloneOverflow = aloneOverflow;
    this.overflowing = overflowing;
    this.cost = cost;
    this.overflow = overflow;
    table.keep();
  }

  private offer(ofProducts: number): void {
    const { shop } = this.setting;
    const { runTime, moved, changeovers, slots } = this.table;
    const totals = { runTime, moved, cost: ofProducts + shop.costs.changeover * changeovers };
    if (!beats(shop, totals, this.best, this.round.moveCost)) return;
    this.best = totals;
    this.found = slots.slice();
  }
}
