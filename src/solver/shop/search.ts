import { changesOver, type Schedule, type SomeSlots } from '../../model/shop';
import { Annealing } from './anneal';
import { effortFor, MOST_HELPED_CELLS } from './effort';
import { FirstPlan } from './first-plan';
import { beats, type Solution, type Totals } from './incumbent';
import { Pace } from './pace';
import { withBestRuns, withBestSales } from './polish';
import type { Objective } from './program';
import type { Proof } from './proof';
import { Random } from './random';
import { firstWork, roundFor, type Heat } from './rounds';
import { gainsMaterially, idleElsewhere, moveCostOf, preferredAsFits } from './steadiness';
import { fitsMachines } from './timetable';
import { fitExactly, type Tools } from './tools';

/** Each round of annealing is this many times as long as the last. The pilot round is shorter than the first by as much. */
const GROWTH = 4;
/** The search ends with a round that gains less than this share of all orders' value, after the least rounds. */
const STALL_SHARE = 1e-4;
const LEAST_ROUNDS = { changing: 3, steady: 2 };
/** The share of the time left that a stage may take. */
const SHARES = { stretches: 0.5, preferred: 0.3, pilot: 0.15, firstBound: 0.25, secondBound: 0.15, beforeHighs: 0.25 };
/** Of a round's time, under `run-time`: what goes to the run time while that is not proven. */
const RUN_TIME_SHARE = 0.6;
/** Without a first plan the machines stand idle, so it may take this much longer than the limit. */
const FIRST_PLAN_GRACE_MS = 100;

/** By default a round starts from the best plan, keeps the pins, and must beat the best plan. */
interface Annealed {
  work: number;
  heat?: Heat;
  pins?: SomeSlots;
  start?: Schedule;
  best?: Totals;
}

/** Finds a good plan by annealing, bounds it by the linear program, and has HiGHS prove it if it is small. */
export class ShopSearch {
  /** The best plan that keeps the preferred runs. */
  private kept?: Solution;
  private polished?: Solution;
  private moveCost: number;
  private readonly order: [Objective, Objective];
  private readonly pace: Pace;
  private readonly random = new Random();

  constructor(
    private readonly tools: Tools,
    private readonly pins: SomeSlots,
    private readonly preferred: SomeSlots,
    private readonly proof: Proof,
    public best: Solution,
  ) {
    this.order = tools.shop.costFirst ? ['cost', 'runTime'] : ['runTime', 'cost'];
    this.pace = new Pace(tools.clock);
    this.moveCost = moveCostOf(tools);
  }

  async run(): Promise<void> {
    const { shop, appraiser, clock } = this.tools;
    const work = firstWork(shop, this.pins);
    // The pins may fit only with sales that the rule of thumb does not find.
    if (!this.tools.fitter.fit(this.best.schedule)) this.useSalesOf(this.best);
    const isOverdue = (): boolean => performance.now() > clock.deadline + FIRST_PLAN_GRACE_MS;
    this.offer(this.fitted(new FirstPlan(shop, this.pins).make(isOverdue)));
    if (shop.batches.length === 1)
      this.offer(this.fitted(this.proof.boundStretches(this.best, this.pace.stopper(SHARES.stretches))));
    if (this.preferred.some(Boolean)) await this.keepPreferred(work / GROWTH);
    const effort = effortFor(this.tools, this.pins, this.kept !== undefined);

    const began = performance.now();
    this.improve(work / GROWTH, SHARES.pilot, { heat: this.kept ? 'warm' : 'hot' });
    const millisecondsForWork = ((performance.now() - began) * GROWTH) / work;
    if (effort.early) {
      this.improve(work, SHARES.beforeHighs);
      await this.polish();
      await this.prove(effort.early);
    }
    if (!this.isProven) this.proof.relax(this.order[0], this.best, this.pace.stopper(SHARES.firstBound));
    this.annealUntilStalled(work, millisecondsForWork);
    if (!this.kept) this.improve(work / GROWTH, SHARES.pilot, { heat: 'cold' });
    await this.polish();
    this.boundSecond();
    const { late, aboveGap } = effort;
    if (late && (!aboveGap || this.best.cost - this.proof.bounds.cost > aboveGap * appraiser.worth))
      await this.prove(late);
    while (this.pace.hurried && !this.isProven && !clock.late() && work > 0) this.improve(work, 1, { fills: true });
    await this.settleOnKept();
  }

  private get isProven(): boolean {
    return this.order.every((objective) => this.proof.closes(objective, this.best));
  }

  private annealUntilStalled(work: number, millisecondsForWork: number): void {
    const { shop, appraiser, clock } = this.tools;
    const slight = STALL_SHARE * appraiser.worth;
    // With one batch, annealing soon has the runs, and what is left to gain takes HiGHS.
    const share = !changesOver(shop) && shop.demand.length <= MOST_HELPED_CELLS ? SHARES.beforeHighs : 1;
    const leastRounds = changesOver(shop) ? LEAST_ROUNDS.changing : LEAST_ROUNDS.steady;
    for (let round = 1; work > 0 && !this.isProven && !clock.late(); round++, work *= GROWTH) {
      const [before, began] = [this.best, performance.now()];
      // A round that leaves no time for a longer one may as well take all there is.
      const isLast = (1 + GROWTH / 2) * work * millisecondsForWork > share * this.pace.millisecondsLeft;
      if (isLast && share === 1) this.boundSecond();
      this.improve(work, share, { fills: isLast });
      if (isLast) return;
      millisecondsForWork = (performance.now() - began) / work;
      const { best } = this;
      const gained = best.cost < before.cost - slight || (!shop.costFirst && best.runTime > before.runTime);
      if (this.kept ? !gainsMaterially(this.tools, best, before) : round >= leastRounds && !gained) return;
    }
  }

  /** The run time among the cheapest plans is worth a bound only once the cost is proven. */
  private boundSecond(): void {
    if (this.isProven || (this.tools.shop.costFirst && !this.proof.closes('cost', this.best))) return;
    this.proof.relax(this.order[1], this.best, this.pace.stopper(SHARES.secondBound));
  }

  private improve(work: number, share: number, { fills = false, heat }: { fills?: boolean; heat?: Heat } = {}): void {
    const both = !this.tools.shop.costFirst && !this.proof.closes('runTime', this.best);
    if (both) this.offer(this.anneal('runTime', { work, heat }, this.pace.course(RUN_TIME_SHARE * share, fills)));
    if (!this.isProven) this.offer(this.anneal('cost', { work, heat }, this.pace.course(share, fills)));
  }

  /** Returns a plan only if it beats `best`. */
  private anneal(
    objective: Objective,
    { work, heat = 'hot', pins = this.pins, best = this.best, start = this.best.schedule }: Annealed,
    course: (done: number) => number,
  ): Solution | undefined {
    const { shop, appraiser, clock } = this.tools;
    if (work === 0 || clock.late()) return undefined;
    const { preferred, random, moveCost } = this;
    const round = roundFor(shop, appraiser, objective, { work, moveCost, heat });
    return this.fitted(new Annealing({ shop, appraiser, pins, preferred, random }, round, start, best).run(course));
  }

  /** Plans only the slots with no preference. Preferred runs that do not fit are mended. */
  private async keepPreferred(work: number): Promise<void> {
    const { shop, clock } = this.tools;
    const fixed = preferredAsFits(shop, this.pins, this.preferred);
    const start = idleElsewhere(fixed);
    if (!fitsMachines(shop, this.pins, start)) return;
    let kept = await fitExactly(this.tools, start);
    const consider = (other?: Solution): unknown => other && beats(shop, other, kept!) && (kept = other);
    if (!kept) {
      const best = { runTime: -1, cost: Number.MAX_VALUE, moved: 0 };
      kept = this.anneal('cost', { work, heat: 'warm', start, best }, this.pace.course(SHARES.preferred, false));
    } else if (fixed.includes(undefined)) {
      consider(this.fitted(new FirstPlan(shop, fixed).make(clock.late)));
      const share = fixed.filter((runs) => !runs).length / fixed.length;
      const open = { work: work * share, pins: fixed, best: kept, start: kept.schedule };
      consider(this.anneal('cost', open, this.pace.course(SHARES.preferred, false)));
    }
    this.offer((this.kept = kept));
  }

  private async prove(work: number): Promise<void> {
    for (const objective of this.order) {
      if (!this.proof.closes(objective, this.best)) {
        const question = {
          objective,
          pins: this.pins,
          start: this.best,
          keepsOther: objective !== this.order[0],
          work,
        };
        const { solution, bound } = await this.tools.exact.solve(question);
        const better = solution && beats(this.tools.shop, solution, this.best) ? solution : this.best;
        this.proof.tighten(objective, bound, better);
        if (!this.proof.closes(objective, better)) return this.offer(solution);
        this.best = better;
      }
      // A proven cost is not given up for steadiness.
      if (objective === 'cost') this.moveCost = 0;
      if (objective === this.order[0])
        this.improve(firstWork(this.tools.shop, this.pins), SHARES.pilot, { heat: 'cold' });
    }
  }

  private async polish(): Promise<void> {
    if (this.isProven || this.best === this.polished) return;
    this.best = await withBestSales(this.tools, this.best);
    if (!this.kept) this.offer(await withBestRuns(this.tools, this.pins, this.best));
    this.polished = this.best;
  }

  private async settleOnKept(): Promise<void> {
    const { tools, best } = this;
    if (!this.kept || this.kept.moved >= best.moved) return;
    const mustTie = this.moveCost === 0 || this.isProven;
    if (!mustTie && gainsMaterially(tools, best, this.kept)) return;
    const kept = await withBestSales(tools, this.kept);
    if (!mustTie || !beats(tools.shop, best, kept)) this.best = kept;
  }

  private useSalesOf({ schedule, sales }: Solution): void {
    const { shop, appraiser, fitter } = this.tools;
    const pinnedDays = Math.max(...schedule.map((runs, slot) => (runs.length > 0 ? (slot % shop.days) + 1 : 0)));
    appraiser.together.startFrom(sales, pinnedDays);
    if (!fitter.fit(schedule)) appraiser.together.startFrom(sales, shop.days);
  }

  private fitted(schedule?: Schedule): Solution | undefined {
    return schedule && fitsMachines(this.tools.shop, this.pins, schedule) ? this.tools.fitter.fit(schedule) : undefined;
  }

  private offer(solution?: Solution): void {
    if (solution && beats(this.tools.shop, solution, this.best, this.moveCost)) this.best = solution;
  }
}
