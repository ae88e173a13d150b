import type { Schedule, SomeSlots } from '../../model/shop';
import { AloneCosts } from './alone-costs';
import { beats, type Totals } from './incumbent';
import { Moves } from './moves';
import type { Random } from './random';
import { Timetable } from './timetable';
import type { Tools } from './tools';

/** A figure at the start of a round and at its end. It changes by the same factor with each step. */
type Ramp = readonly [number, number];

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

export interface Setting extends Pick<Tools, 'shop' | 'appraiser'> {
  pins: SomeSlots;
  preferred: SomeSlots;
  random: Random;
}

/** The work of making a move and taking it back. */
export const MOVE_WORK = 120;
const WORK_BETWEEN_LOOKS = 100_000;
/** The last part of a round takes no step uphill, and so ends where no move helps. */
const QUENCH = { from: 0.92, temperature: 1e-7, penalty: 1e6 };
/** While the shared limits add less than this share to the cost, they are looked at only now and then. */
const NEGLIGIBLE = 0.02;
const UNCHECKED_PASSES = 20;
const FEW_CELLS = 500;
/** From this share of a round on they are looked at after every move, so that the round ends on a plan that fits. */
const ALWAYS_CHECKED = 0.98;
/** The weight of the last move in `swing`. */
const SWING_WEIGHT = 0.05;
const LEAST_LOOKS = 50;

/**
 * Simulated annealing over the runs. Output that overflows is allowed on the way, at a rising price.
 *
 *     score = costWeight × (cost + moveCost × moved) − runWeight × run time + penalty × overflow
 *     a move is kept if its score ≤ score − temperature × ln(u),   u uniform in (0, 1)
 */
export class Annealing {
  private readonly table: Timetable;
  private readonly moves: Moves;
  private readonly alone: AloneCosts;
  /** What the shared limits added when they were last looked at. */
  private sharedCost = 0;
  private sharedOverflow = 0;
  /** How much a move changes `sharedCost`, as a running mean. */
  private swing = 0;
  /** The work that may be done before the shared limits are looked at again. */
  private uncheckedUntil = 0;
  private isStale = false;
  private otherWork = 0;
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
    this.alone = new AloneCosts(shop, appraiser, this.table);
  }

  /** Returns the best schedule met that fits, if it beats the totals given. */
  run(progressAt: (done: number) => number): Schedule | undefined {
    const { round } = this;
    const along = ([from, to]: Ramp, progress: number): number => from * (to / from) ** (progress / QUENCH.from);
    this.catchUp();
    for (let progress = 0; progress < 1 && this.moves.free.length > 0; progress = progressAt(this.work / round.work)) {
      this.temperature = progress < QUENCH.from ? along(round.temperature, progress) : QUENCH.temperature;
      this.penalty = progress < QUENCH.from ? along(round.penalty, progress) : QUENCH.penalty;
      for (const end = this.work + Math.min(WORK_BETWEEN_LOOKS, round.work / LEAST_LOOKS); this.work < end;)
        this.step(progress);
    }
    if (this.isStale) this.catchUp();
    return this.found;
  }

  private get work(): number {
    return this.alone.work + this.otherWork;
  }

  private score(cost: number, overflow: number): number {
    const { round, table } = this;
    const all = cost + this.setting.shop.costs.changeover * table.changeovers + round.moveCost * table.moved;
    return round.costWeight * all - round.runWeight * table.runTime + this.penalty * overflow;
  }

  private step(progress: number): void {
    const { table, alone } = this;
    const { appraiser, random } = this.setting;
    const checks = appraiser.together.matters && (this.work >= this.uncheckedUntil || progress > ALWAYS_CHECKED);
    if (checks && this.isStale) return this.catchUp();
    const current = this.score(alone.cost + this.sharedCost, alone.overflow + this.sharedOverflow);
    const allowed = current - this.temperature * Math.log(random.fraction());
    this.otherWork += MOVE_WORK;
    if (!this.moves.make()) return table.undo();

    // A guess at the least that the shared limits will add spares most moves the look at them.
    const leastShared = checks ? Math.max(0, this.sharedCost - 2 * this.swing) : this.sharedCost;
    if (!alone.tryMove(allowed - this.score(leastShared, 0), this.round.costWeight, this.penalty)) return table.undo();

    if (checks) {
      const cost = this.costTogether((allowed - this.score(alone.triedCost, 0)) / this.penalty);
      const { overflow } = appraiser.together;
      if (cost < Infinity)
        this.swing += SWING_WEIGHT * (Math.abs(cost - alone.triedCost - this.sharedCost) - this.swing);
      if (this.score(cost, overflow) > allowed) {
        alone.undoMove();
        return table.undo();
      }
      alone.keepMove();
      this.noteShared(cost, overflow);
    } else {
      alone.keepMove();
      if (appraiser.together.matters) this.isStale = true;
      else if (alone.overflow === 0) this.offer(alone.cost);
    }
    table.keep();
  }

  private catchUp(): void {
    const cost = this.costTogether(Infinity);
    this.noteShared(cost, this.setting.appraiser.together.overflow);
  }

  private costTogether(tolerated: number): number {
    const { together } = this.setting.appraiser;
    const before = together.work;
    const cost = together.cost(this.alone.inflow, tolerated);
    this.otherWork += together.work - before;
    if (together.overflow === 0 && cost < Infinity) this.offer(cost);
    return cost;
  }

  private noteShared(cost: number, overflow: number): void {
    const { alone } = this;
    const cells = this.alone.inflow.length;
    this.sharedCost = cost - alone.cost;
    this.sharedOverflow = overflow > alone.overflow * (1 + 1e-6) ? overflow - alone.overflow : 0;
    this.isStale = false;
    const negligible = this.sharedOverflow === 0 && this.sharedCost <= NEGLIGIBLE * cost && cells > FEW_CELLS;
    this.uncheckedUntil = negligible ? this.work + UNCHECKED_PASSES * cells : 0;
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
