import { inflowOf } from '../../model/check';
import type { Schedule, SomeSlots } from '../../model/shop';
import { Annealing } from './anneal';
import { FirstPlan } from './first-plan';
import { beats, sameCostWithin, type Solution } from './incumbent';
import { Pace } from './pace';
import type { Objective } from './program';
import type { Proof } from './proof';
import { Random } from './random';
import { firstWork, roundFor } from './rounds';
import { gainsMaterially, idleElsewhere, moveCostOf, preferredAsFits } from './steadiness';
import { fitsMachines } from './timetable';
import { fitExactly, type Tools } from './tools';

/** Each round of annealing is this many times as long as the last. The pilot round is shorter than the first by as much. */
const GROWTH = 4;
/** From the second round on, or the third with changeovers, the search ends with a round that gains less than this share of all orders' value. */
const STALL_SHARE = 1e-4;
/** HiGHS's work on each objective: for a problem that it is sure to prove, and for one that it may. */
const EXACT_WORK = { small: 3e8, sure: 2e7, medium: 4e6, sales: 1e6 };
const SURE_CELLS = 200;
const MOST_EXACT_CELLS = 1500;

/** Finds a good plan by annealing, bounds it by the linear program, and has HiGHS prove it if it is small. */
export class ShopSearch {
  /** The best plan that keeps the preferred runs. */
  private kept?: Solution;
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
    const { shop, clock } = this.tools;
    const work = firstWork(shop, this.pins);
    // The pins may fit only with sales that the rule of thumb does not find.
    if (!this.tools.fitter.fit(this.best.schedule)) this.useSalesOf(this.best);
    this.offer(this.fitted(new FirstPlan(shop, this.pins).make(clock.late)));
    const start = this.preferred.some(Boolean) ? await this.keepPreferred(work / GROWTH) : undefined;

    const began = performance.now();
    this.improve(work / GROWTH, 0.15, false, start);
    const millisecondsForWork = ((performance.now() - began) * GROWTH) / work;
    if (this.size === 'small') await this.prove(EXACT_WORK.small);
    if (!this.isProven) this.proof.relax(this.order[0], this.best, this.pace.stopper(0.25));
    this.annealUntilStalled(work, millisecondsForWork);
    if (!this.isProven) this.best = await this.withBestSales(this.best);
    this.boundSecond(0.1);
    if (this.size === 'medium')
      await this.prove(shop.demand.length <= SURE_CELLS ? EXACT_WORK.sure : EXACT_WORK.medium);
    while (this.pace.hurried && !this.isProven && !clock.late() && work > 0) this.improve(work, 1, true);
    await this.settleOnKept();
  }

  private get isProven(): boolean {
    return this.order.every((objective) => this.proof.closes(objective, this.best));
  }

  private get changesOver(): boolean {
    return this.tools.shop.batches.length > this.tools.shop.machines.length;
  }

  private get size(): 'small' | 'medium' | 'large' {
    const { batches, machines, days, demand } = this.tools.shop;
    const free = this.pins.filter((runs) => !runs).length * (batches.length / machines.length);
    const changes = this.changesOver;
    if (!this.tools.exact.isPossible) return 'large';
    if (changes ? days <= 3 || free <= 24 : free <= 7 && demand.length <= MOST_EXACT_CELLS) return 'small';
    return demand.length <= MOST_EXACT_CELLS && free <= (changes ? 32 : 64) ? 'medium' : 'large';
  }

  private annealUntilStalled(work: number, millisecondsForWork: number): void {
    const { shop, appraiser, clock } = this.tools;
    const slight = STALL_SHARE * appraiser.worth;
    // With one batch, annealing soon has the runs, and what is left to gain takes HiGHS.
    const share = !this.changesOver && shop.demand.length <= MOST_EXACT_CELLS ? 0.4 : 1;
    for (let round = 1; work > 0 && !this.isProven && !clock.late(); round++, work *= GROWTH) {
      const [before, began] = [this.best, performance.now()];
      // A round that leaves no time for a longer one may as well take all there is.
      const isLast = (1 + GROWTH / 2) * work * millisecondsForWork > share * this.pace.millisecondsLeft;
      if (isLast && share === 1) this.boundSecond(0.15);
      this.improve(work, share, isLast);
      if (isLast) return;
      millisecondsForWork = (performance.now() - began) / work;
      const { best } = this;
      const gained = best.cost < before.cost - slight || (!shop.costFirst && best.runTime > before.runTime);
      if (this.kept ? !gainsMaterially(this.tools, best, before) : round >= (this.changesOver ? 3 : 2) && !gained)
        return;
    }
  }

  /** The run time among the cheapest plans is worth a bound only once the cost is proven. */
  private boundSecond(share: number): void {
    if (this.isProven || (this.tools.shop.costFirst && !this.proof.closes('cost', this.best))) return;
    this.proof.relax(this.order[1], this.best, this.pace.stopper(share));
  }

  private improve(work: number, share: number, fills: boolean, start?: Schedule): void {
    const both = !this.tools.shop.costFirst && !this.proof.closes('runTime', this.best);
    if (both)
      this.offer(this.anneal('runTime', work, this.pace.course(0.6 * share, fills), this.pins, this.best, start));
    if (!this.isProven)
      this.offer(this.anneal('cost', work, this.pace.course(share, fills), this.pins, this.best, start));
  }

  private anneal(
    objective: Objective,
    work: number,
    course: (done: number) => number,
    pins: SomeSlots,
    best: Solution,
    start = best.schedule,
  ): Solution | undefined {
    const { shop, appraiser, clock } = this.tools;
    if (work === 0 || clock.late()) return undefined;
    const { preferred, random, moveCost } = this;
    const round = roundFor(shop, appraiser, objective, { work, moveCost });
    return this.fitted(new Annealing({ shop, appraiser, pins, preferred, random }, round, start, best).run(course));
  }

  /** Plans only the slots with no preference. If the preferred runs do not fit, returns them for the search to mend. */
  private async keepPreferred(work: number): Promise<Schedule | undefined> {
    const { shop, clock } = this.tools;
    const fixed = preferredAsFits(shop, this.pins, this.preferred);
    const schedule = idleElsewhere(fixed);
    if (!fitsMachines(shop, this.pins, schedule)) return undefined;
    let kept = await fitExactly(this.tools, schedule);
    if (!kept) return schedule;
    const consider = (other?: Solution): unknown => other && beats(shop, other, kept!) && (kept = other);
    if (fixed.includes(undefined)) {
      consider(this.fitted(new FirstPlan(shop, fixed).make(clock.late)));
      const share = fixed.filter((runs) => !runs).length / fixed.length;
      consider(this.anneal('cost', work * share, this.pace.course(0.3 * share, false), fixed, kept));
    }
    this.offer((this.kept = kept));
    return undefined;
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
    }
  }

  /** Where the shared limits or a cost of stock leave the rule of thumb in doubt, HiGHS chooses the sales. */
  private async withBestSales(plan: Solution): Promise<Solution> {
    const { shop, appraiser, exact } = this.tools;
    if (shop.demand.length > MOST_EXACT_CELLS) return plan;
    const inflow = inflowOf(shop, plan.schedule);
    let least = shop.costs.changeover * plan.changeovers;
    for (let product = 0; product < shop.products; product++) least += appraiser.alone.cost(product, inflow);
    if (plan.cost <= least + sameCostWithin(least) && shop.costs.stock === 0) return plan;
    const { solution } = await exact.solve({
      objective: 'cost',
      pins: plan.schedule,
      start: plan,
      work: EXACT_WORK.sales,
    });
    return solution && beats(shop, solution, plan) ? solution : plan;
  }

  private async settleOnKept(): Promise<void> {
    const { tools, best } = this;
    if (!this.kept || this.kept.moved >= best.moved) return;
    const mustTie = this.moveCost === 0 || this.isProven;
    if (!mustTie && gainsMaterially(tools, best, this.kept)) return;
    const kept = await this.withBestSales(this.kept);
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
