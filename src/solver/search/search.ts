// Lexicographic optimization: the most of the first total, then the most of the second among the plans that keep the
// first, then the nearest to the preferences, then the earliest. All stages share one master and its cuts.
import type { Node } from '../milp/branch-and-bound';
import type { Clock } from '../model/clock';
import { isLong, sum, type Model, type Range, type Totals } from '../model/model';
import type { Oracle } from '../oracle/oracle';
import type { Audit } from './audit';
import { earliness, Incumbent, type Outcome, type Preferences, type Solution } from './incumbent';
import { LongHorizon } from './long-horizon';
import { Master } from './master';
import { Separator } from './separator';
import { Stage, type Aim } from './stage';
import { paysToStretch, Stretches, type Searches } from './stretches';
import { windows } from './windows';

/** The share of the time that the first bounds of a long horizon may take. */
const ROUGH_SHARE = 0.8;
/** The share of the time left that planning a long horizon's stretches may take. */
const STRETCH_SHARE = 0.5;
/** The share of the time after which the first total gives way to the second, and the same for a long and large problem. */
const FIRST_SHARE = 0.8;
const FIRST_SHARE_IF_LARGE = 0.3;
const LARGE = { days: 90, cells: 10_000 };
/** If the first total had to give way, it gets the time that the second leaves, so many times. */
const MOST_PASSES = 3;
/** The point of separation moves by `factor` / √days of the way to the master's solution, and by no more than `most`. */
const PACE = { factor: 2, most: 0.5 };
/** Later days count less than the first by this much of a unit of run time, for all days together. */
const TILT = 0.002;
/** Makes up for the rounding in adding the tilt up. */
const TILT_SAFETY = 1.001;
/** The looks at the master that go into choosing among equally good plans. */
const TIE_LOOKS = 100;

/** Maximizes one aim after the other, each among the plans that are best in those before. */
export class Search {
  private static readonly OF_STRETCHES: Searches = {
    // Choosing among equals is left to the whole search, unless there are preferences to stay near.
    bestPlan: (...task) => new Search(...task).run(task[3].some((runTime) => runTime !== undefined)),
    mostRunTime: (...task) => {
      const search = new Search(...task);
      search.separator.countsLoss = false;
      search.maximize('runTime');
      return search.outcome;
    },
  };

  private readonly bounds: Totals;
  private readonly incumbent: Incumbent;
  /** Each within its day's range. */
  private readonly preferred: Preferences;
  private readonly master: Master;
  private readonly separator: Separator;
  private readonly long?: LongHorizon;
  /** The parts of the search tree that may hold a plan as good as the best. Undefined: all of it. */
  private regions?: Node[];
  /** Run times near which the best plan is thought to be. */
  private guess?: Float64Array;

  constructor(
    private readonly model: Model,
    oracle: Oracle,
    private readonly range: Range,
    preferred: Preferences,
    private readonly clock: Clock,
    start: Solution,
    audit?: Audit<Master>,
  ) {
    this.preferred = preferred.map((runTime, day) =>
      runTime === undefined ? runTime : Math.max(range.least[day]!, Math.min(range.most[day]!, runTime)),
    );
    const limits = windows(model, range.most, clock.late);
    this.master = new Master(model, range, limits, clock.late, audit);
    this.incumbent = new Incumbent(model, oracle, this.preferred, start);
    this.separator = new Separator(model, range, oracle, this.incumbent, this.master, clock.late);
    const runTime = limits.upTo[model.days - 1]!;
    this.bounds = { runTime, delivered: Math.min(model.totalDemand, sum(model.opening) + sum(model.rate) * runTime) };
    if (isLong(model))
      this.long = new LongHorizon(model, range, clock, this.master, this.separator, this.incumbent, this.bounds);
  }

  get outcome(): Outcome {
    return { best: this.incumbent.best, bounds: this.bounds };
  }

  run(breaksTies: boolean = true): Outcome {
    const { model, clock, preferred, incumbent, bounds, separator } = this;
    const [first, second] = model.demandFirst
      ? (['delivered', 'runTime'] as const)
      : (['runTime', 'delivered'] as const);
    separator.countsLoss = model.demandFirst;
    const stretches = paysToStretch(model, clock.left);
    const wanted = preferred.filter((runTime) => runTime !== undefined).length;
    if (wanted > 0) separator.repair(this.range.least.map((low, day) => preferred[day] ?? low));
    if (2 * wanted > model.days) this.guess = incumbent.best.runTimes;

    if (model.horizon)
      clock.within(ROUGH_SHARE, () => {
        if (this.long?.boundRoughly(this.stageFor(first), first)) this.guess = incumbent.best.runTimes;
      });
    const isProven = (total: keyof Totals): boolean => incumbent.best[total] === bounds[total];
    if (stretches && !(isProven(first) && isProven(second))) this.solveStretches();
    for (let pass = 0; pass < MOST_PASSES && !(isProven(first) && isProven(second)) && !clock.late(); pass++) {
      this.regions = undefined;
      separator.countsLoss = model.demandFirst;
      clock.within(firstShare(model), () => this.maximize(first));
      this.keep(first);
      if (!isProven(first)) this.regions = undefined;
      separator.countsLoss = true;
      this.maximize(second);
    }
    const mayTie = breaksTies && (wanted < model.days || incumbent.distance(incumbent.best) > 0);
    if (mayTie && isProven(first) && isProven(second)) {
      this.keep(first);
      this.keep(second);
      this.breakTies(wanted > 0);
    }
    return this.outcome;
  }

  private solveStretches(): void {
    const { model, clock, incumbent, master } = this;
    const stretches = new Stretches(model, this.range, this.preferred, clock, incumbent, Search.OF_STRETCHES);
    clock.within(STRETCH_SHARE, () => stretches.improve());
    if (this.guess) this.guess = incumbent.best.runTimes;
    if (model.demandFirst || model.horizon) return;
    // It goes on once the run time is proven, since the deliveries' bound would live off any fraction that is left.
    const aim = { ...this.aimFor('runTime'), reached: () => incumbent.best.runTime - 1 };
    const before = incumbent.best.runTime;
    clock.within(FIRST_SHARE, () => {
      stretches.limitRunTime(master, new Stage(aim, master, this.separator, clock.late));
      if (incumbent.best.runTime > before) stretches.improve();
    });
  }

  private maximize(total: keyof Totals): void {
    const { model, incumbent, bounds } = this;
    if (incumbent.best[total] === bounds[total]) return;
    const stage = this.stageFor(total);
    // The more days, the further the master's solution lies from the best plan, so the less it may move the centre.
    const pace = total === 'delivered' ? Math.min(PACE.most, PACE.factor / Math.sqrt(model.days)) : 1;
    if (this.long && this.master.blocks > 0) this.long.cut(stage, total, this.guess !== undefined, pace);
    else if (!this.regions) {
      if (this.guess) stage.searchNear(this.guess);
      const centre = this.guess ?? incumbent.best.runTimes;
      if (stage.converge(centre, pace, Infinity)) stage.strengthen(centre);
    }
    this.keepRegions(stage.branch(this.regions));
  }

  private stageFor(total: keyof Totals): Stage {
    return new Stage(this.aimFor(total), this.master, this.separator, this.clock.late);
  }

  /** Rules out the plans that are worse in this total than the best so far. */
  private keep(total: keyof Totals): void {
    const { runTime, delivered } = this.incumbent.best;
    if (total === 'runTime') this.master.keepRunTime(runTime, this.bounds.runTime);
    else this.master.keepDelivered(delivered);
  }

  private keepRegions(regions?: Node[]): void {
    this.regions = regions?.every((node) => node.parent) ? regions : undefined;
  }

  private aimFor(total: keyof Totals): Aim {
    const { model, master, incumbent, bounds, range } = this;
    const shared = {
      kind: total,
      reached: () => incumbent.best[total],
      bound: bounds[total],
      onBound: (bound: number) => (bounds[total] = bound),
    };
    const days = [...range.most.keys()];
    if (total === 'delivered')
      return { ...shared, objective: [...days.map(() => 0), -1], offset: model.totalDemand, scale: master.lostUnit };
    // Later days count a little less, or the master's solution would wander among its many equals.
    const tilt = TILT / (model.days * (sum(range.most) + 1));
    const objective = days.map((day) => 1 - tilt * day);
    return {
      ...shared,
      objective,
      offset: TILT_SAFETY * sum(days.map((day) => (1 - objective[day]!) * range.most[day]!)),
      scale: 1,
    };
  }

  /** Among the best plans: the nearest to the preferences, and then the one that runs earliest. */
  private breakTies(hasPreferences: boolean): void {
    const { model, master, incumbent, preferred } = this;
    this.separator.countsLoss = true;
    const search = (aim: Pick<Aim, 'kind' | 'objective' | 'reached' | 'bound' | 'enough'>): void => {
      const stage = new Stage({ ...aim, offset: 0, scale: 1 }, master, this.separator, this.clock.late);
      if (!this.regions) stage.converge(incumbent.best.runTimes, 1, TIE_LOOKS);
      this.keepRegions(stage.branch(this.regions));
    };
    if (hasPreferences) {
      const distances = master.addDistances(preferred);
      const { variables } = master.lp.rows;
      search({
        kind: 'distance',
        objective: Array.from({ length: variables }, (_, variable) => (variable > model.days + master.blocks ? -1 : 0)),
        reached: () => -incumbent.distance(incumbent.best),
        bound: 0,
        // Whether a best plan keeps every preference is always decided.
        enough: (looks, bound) => bound < 0 && looks > TIE_LOOKS,
      });
      master.lp.rows.high[distances] = incumbent.distance(incumbent.best);
    }
    search({
      kind: 'earliness',
      objective: preferred.map((_, day) => model.days - day),
      reached: () => earliness(incumbent.best),
      bound: Infinity,
      enough: (looks) => looks > TIE_LOOKS,
    });
  }
}

/**
 * On a long and large problem the run time, or after a rough start either total, is close to its bound at once and is
 * seldom proven later.
 */
function firstShare({ days, products, demandFirst, horizon }: Model): number {
  const isLarge = days >= LARGE.days && products * days > LARGE.cells;
  return isLarge && (horizon || !demandFirst) ? FIRST_SHARE_IF_LARGE : FIRST_SHARE;
}
