// Branch and cut for one objective, which is whole. With z the master's proven bound and `reached` the best plan's value,
//
//   no plan beats  max(reached, ⌊offset + scale · z⌋),
//
// and a node is dropped once its own z is below the level of `reached` + 1. The `max` is needed because nodes that could
// only equal the best plan are gone. It would also hide a wrong cut, which is what audit.ts is for.
import { branchAndBound, isWhole, type Node } from '../milp/branch-and-bound';
import { dive } from '../milp/dive';
import { addGomoryCuts } from '../milp/gomory';
import type { AimKind } from './audit';
import type { Master } from './master';
import type { Separator } from './separator';

/** A whole number to maximize. It is at most offset + scale × objective·x. */
export interface Aim {
  kind: AimKind;
  objective: number[];
  offset: number;
  scale: number;
  /** Its value for the best plan so far. */
  reached(): number;
  /** What is already proven. */
  bound: number;
  onBound?(bound: number): void;
  /** Whether to give up after this many looks at the master, with this bound proven. */
  enough?(looks: number, bound: number): boolean;
}

/** To be worth a row, a loss cut must be this many steps deep, and a share of the gap more. */
const LEAST_DEPTH = 0.01;
const SHARE_AT_THE_ROOT = 0.02;
const SHARE_IN_A_NODE = 0.2;
const ROUNDS_IN_A_NODE = 3;
const ROUNDING_EVERY = 8;
/** Between its turns, a rounding is tried only if it promises this much of the gap. */
const NEARLY_ALL = 0.97;
/** From a cold start, step k moves the centre by at least this / (k + 2) of the way, which makes it a running average. */
const FIRST_PACE = 1.5;
const STEPS_NEAR_A_PLAN = 40;
/** The box-step method: how many boxes, the steps in each, and their radius in units of cumulative run time. */
const WALK = { boxes: 4, steps: 10, radius: 2, largestRadius: 64 };
/** Gomory cuts stop after a round that lowers the bound by less than `gain` of the gap, or that takes too many steps to settle. */
const GOMORY = { rounds: 10, cuts: 30, gain: 0.02, stepsWithBlocks: 30 };

/** The search for the best plan in one aim: cutting planes, and then branch and cut. */
export class Stage {
  /** Proven for all plans that the master allows. */
  private bound: number;
  /** Nodes were dropped against this. The best plan falls below it if one that is better in an earlier aim turns up. */
  private mostReached = -Infinity;
  private looks = 0;
  /** Whether the search started near the best plan, so that its first steps need not be long. */
  private warm = false;

  constructor(
    private readonly aim: Aim,
    private readonly master: Master,
    private readonly separator: Separator,
    private readonly late: () => boolean,
  ) {
    const { lp } = master;
    this.bound = aim.bound;
    lp.objective.fill(0).set(aim.objective);
    lp.restart();
  }

  /** Cutting planes in a box around a point that is thought to be good. A proof needs the cuts near the best plan. */
  searchNear(point: Float64Array, radius = 1, steps = STEPS_NEAR_A_PLAN): void {
    const { master } = this;
    this.warm = true;
    // The box may take all the time that is left, so what can be proven already is proven first.
    master.lp.solve(this.level(1));
    this.note(master.lp.bound);
    master.near(point, radius, () => this.converge(point, 1, steps, false));
  }

  /** The box-step method: cutting planes within a box, which then moves to their solution. Returns its last centre. */
  walk(start: Float64Array): Float64Array {
    const { master } = this;
    const { lp } = master;
    let centre = start;
    for (let box = 0, { radius } = WALK; box < WALK.boxes && radius <= WALK.largestRadius && !this.done();) {
      this.searchNear(centre, radius, WALK.steps);
      // A box that holds nothing better than the best plan is widened.
      if (lp.bound < this.level(1)) radius *= 2;
      else [centre, box] = [lp.x.slice(0, start.length), box + 1];
    }
    return centre;
  }

  /**
   * Kelley's method with in-out separation. Each cut is taken at a centre, which moves by `pace` of the way to the master's solution. Returns
   * whether it ran out of cuts.
   */
  converge(start: Float64Array, pace: number, mostSteps: number, proves = true): boolean {
    const { master, separator } = this;
    const { lp } = master;
    const centre = start.slice();
    for (let step = 0; step < mostSteps && !this.done(); step++) {
      const outcome = lp.solve(this.level(1));
      if (proves) this.note(lp.bound);
      if (outcome !== 'solved') return false;
      const x = lp.x.slice(0, centre.length);
      for (let day = 0; day < x.length; day++)
        centre[day]! += Math.max(pace, this.warm ? 0 : FIRST_PACE / (step + 2)) * (x[day]! - centre[day]!);
      if (this.round(step === 0 || step % ROUNDING_EVERY === ROUNDING_EVERY - 1, step ? centre : x)) continue;
      if (lp.bound < this.level(1)) return false;
      const depth = LEAST_DEPTH + SHARE_AT_THE_ROOT * this.gap();
      if (pace < 1 && separator.cutAt(centre, depth)) continue;
      if (x.every(isWhole) ? separator.tryPlan(master.rounded(x), LEAST_DEPTH).cut : separator.cutAt(x, depth, true))
        continue;
      if (!this.round(true, x)) return lp.bound >= this.level(1);
    }
    return false;
  }

  /** Rounds of Gomory cuts, while they lower the bound. They close the gaps of days far apart all at once. */
  strengthen(start: Float64Array): void {
    const { lp, wholeRows, blocks } = this.master;
    const mostSteps = blocks > 0 ? GOMORY.stepsWithBlocks : Infinity;
    for (let round = 0, last = Infinity; round < GOMORY.rounds; round++) {
      if (last - lp.bound < GOMORY.gain * Math.min(1, lp.bound - this.level(1))) return;
      last = lp.bound;
      if (!addGomoryCuts(lp, wholeRows, GOMORY.cuts) || !this.converge(start, 1, mostSteps)) return;
    }
  }

  /** Rounds the master's solution row by row, for a better plan. */
  dive(known: Float64Array): void {
    const { master, separator } = this;
    if (this.done()) return;
    const visit = (): boolean => {
      const { verdict, cut } = separator.tryPlan(
        master.rounded(master.lp.x),
        LEAST_DEPTH + SHARE_IN_A_NODE * this.gap(),
      );
      return cut && !(verdict.fits && master.lp.bound < this.level(1));
    };
    dive(master.lp, { wholeRows: master.wholeRows, known, visit, stop: () => this.done() });
  }

  /** Searches `regions`, or everything. Returns those that may hold a plan as good as the best, if it kept track. */
  branch(regions?: Node[]): Node[] | undefined {
    const { master, separator, aim } = this;
    const { lp } = master;
    if (this.done()) return regions;
    const keepsTies = aim.kind === 'delivered' || aim.kind === 'distance';
    const { bound, ties } = branchAndBound(lp, {
      wholeRows: master.wholeRows,
      start: regions,
      // The last choice among equals has few nodes to save. With blocks, a node's cuts cost more than many trials.
      strongBranching: aim.kind === 'earliness' ? 'none' : master.blocks > 0 ? 'wide' : 'few',
      cutoff: () => this.level(1),
      tie: keepsTies ? () => this.level(0) : undefined,
      stop: (bound) => {
        this.note(bound);
        return this.done();
      },
      audit: master.audit?.nodes.bind(master.audit, master),
      visit: (whole, round) => {
        if (whole) {
          const { verdict, cut } = separator.tryPlan(master.rounded(lp.x), LEAST_DEPTH);
          return cut ? 'cut' : verdict.fits === false || verdict.best ? 'settled' : 'open';
        }
        if (round < ROUNDS_IN_A_NODE && separator.cutAt(lp.x, LEAST_DEPTH + SHARE_IN_A_NODE * this.gap())) return 'cut';
        return aim.kind === 'delivered' && separator.tryPromising(aim.offset - aim.reached(), false) ? 'cut' : 'open';
      },
    });
    this.note(bound);
    return keepsTies ? ties : regions;
  }

  private done(): boolean {
    return this.aim.reached() >= this.bound || this.aim.enough?.(this.looks, this.bound) || this.late();
  }

  /** The master's objective for a plan that is `more` better than the best so far. */
  private level(more: number): number {
    this.mostReached = Math.max(this.mostReached, this.aim.reached());
    return (this.aim.reached() + more - this.aim.offset) / this.aim.scale;
  }

  /** In steps of deliveries. On a long horizon a poor plan must not make the cuts coarse, so a block counts for no more than a unit's output. */
  private gap(): number {
    const { aim, master } = this;
    if (aim.kind !== 'delivered') return 0;
    return Math.min(master.lp.bound - this.level(0), master.blocks || Infinity) * aim.scale;
  }

  private note(bound: number): void {
    const { aim } = this;
    this.looks++;
    this.bound = Math.min(
      this.bound,
      Math.max(this.mostReached, aim.reached(), Math.floor(aim.offset + bound * aim.scale)),
    );
    aim.onBound?.(this.bound);
    this.master.audit?.rows(this.master);
    this.master.audit?.bound(aim.kind, this.bound);
  }

  /** Looks for a better plan by rounding: when it is `due`, or likely to close the gap. Returns whether that gave a cut. */
  private round(due: boolean, point: Float64Array): boolean {
    const { aim, master, separator } = this;
    if (aim.kind !== 'delivered') return due && aim.kind === 'runTime' && separator.repair(master.rounded(point));
    return separator.tryPromising(aim.offset - aim.reached() - (due ? 0 : NEARLY_ALL * this.gap()), due);
  }
}
