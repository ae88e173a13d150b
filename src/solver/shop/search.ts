import { costTolerance } from '../../model/cost';
import type { Schedule, SomeSlots } from '../../model/shop';
import { Annealing, type Round, type Setting } from './anneal';
import { quickBounds, relaxationOf, type Bounds } from './bounds';
import { FirstPlan } from './first-plan';
import { beats, type Solution } from './incumbent';
import type { Tools } from './tools';
import type { Objective } from './program';
import { Random } from './random';
import { fitsMachines } from './timetable';

export class ShopSearch {
  readonly bounds: Bounds;
  private readonly setting: Setting;
  private readonly order: Objective[];

  constructor(
    private readonly tools: Tools,
    private readonly pins: SomeSlots,
    private readonly preferred: SomeSlots,
    public best: Solution,
  ) {
    this.bounds = quickBounds(tools.shop, pins);
    this.setting = { ...tools, pins, preferred, random: new Random() };
    this.order = tools.shop.costFirst ? ['cost', 'runTime'] : ['runTime', 'cost'];
  }

  async run(): Promise<void> {
    const { shop, clock, exact } = this.tools;
    this.try(new FirstPlan(shop, this.pins).make(clock.late));
    const kept = this.pins.map((runs, slot) => runs ?? this.preferred[slot]);
    if (this.preferred.some(Boolean)) this.try(new FirstPlan(shop, kept).make(clock.late));
    const size = shop.machines.length * shop.days * (100 + shop.demand.length / shop.machines.length);
    this.anneal(100 * size);
    if (exact.isPossible && shop.batches.length * shop.days <= 30) {
      for (const objective of this.order) {
        if (this.isClosed(objective)) continue;
        const { solution, bound } = await exact.solve({
          objective,
          pins: this.pins,
          start: this.best,
          keepsOther: objective !== this.order[0],
          work: 1e9,
        });
        this.offer(solution);
        this.tighten(objective, bound);
        if (!this.isClosed(objective)) break;
      }
    }
    if (this.isClosed('cost') && this.isClosed('runTime')) return;
    const relaxation = relaxationOf(shop, this.pins, this.order[0]!);
    clock.within(0.3, () => {
      while (relaxation.steps < 2000 && !clock.late()) relaxation.advance(clock.late);
    });
    this.tighten(this.order[0]!, shop.costFirst ? relaxation.bound : -relaxation.bound);
    this.anneal(2000 * size);
  }

  private isClosed(objective: Objective): boolean {
    const { best, bounds } = this;
    return objective === 'cost'
      ? best.cost - bounds.cost <= costTolerance(best.cost) / 2
      : best.runTime >= bounds.runTime;
  }

  private tighten(objective: Objective, bound: number): void {
    const { best, bounds } = this;
    if (objective === 'cost') {
      if (bound <= best.cost + costTolerance(best.cost)) bounds.cost = Math.max(bounds.cost, bound);
    } else if (bound + 1e-3 >= best.runTime) bounds.runTime = Math.min(bounds.runTime, Math.floor(bound + 1e-3));
  }

  private offer(solution?: Solution): void {
    if (solution && beats(this.tools.shop, solution, this.best)) this.best = solution;
  }

  private try(schedule?: Schedule): void {
    if (schedule && fitsMachines(this.tools.shop, this.pins, schedule)) this.offer(this.tools.fitter.fit(schedule));
  }

  private anneal(work: number): void {
    const { runWorth, dayLength } = this.tools.appraiser;
    const hour = (runWorth * dayLength) / 24;
    const round: Round = this.tools.shop.costFirst
      ? {
          work,
          temperature: [0.3 * hour, 0.003 * hour],
          penalty: [0.5, 100],
          costWeight: 1,
          runWeight: 1e-6 * runWorth,
          moveCost: 0,
        }
      : {
          work,
          temperature: [0.3 * hour, 0.003 * hour],
          penalty: [5, 500],
          costWeight: 0.05,
          runWeight: runWorth,
          moveCost: 0,
        };
    this.try(new Annealing(this.setting, round, this.best.schedule, this.best).run());
  }
}
