import type { Highs } from 'highs';
import { RULES, type Rule } from '../../model/rules';
import { changesOver, type BatchRun, type Schedule, type Shop, type SomeSlots } from '../../model/shop';
import { valuesOf } from '../../model/variables';
import type { Clock } from '../model/clock';
import { flowsOf } from './flows';
import { loadHighs, minimize, type Answer } from './general';
import { sameCostWithin, type Fitter, type Solution } from './incumbent';
import { goalOf, limited, LINEAR_RULES, programOf, type Objective, type Program } from './program';
import { setUps } from './set-ups';
import { fitsMachines } from './timetable';

export interface Question {
  objective: Objective;
  pins: SomeSlots;
  /** A plan to improve on. */
  start?: Solution;
  /** Whether the other objective must stay as good as the start's. */
  keepsOther?: boolean;
  /** Whether orders may wait only where they do in the start. That is quick, but the bound is not one on all plans. */
  waitsAsStart?: boolean;
  work: number;
}

export interface Finding {
  solution?: Solution;
  /** On the cost from below, or on the run time from above. */
  bound: number;
  finished: boolean;
  work: number;
}

/** HiGHS is not tried on more products × days than this: it would not keep to the time limit. */
const MOST_CELLS = 6000;
/** Over more days than this, the cuts on set-ups slow HiGHS more than they help it. */
const MOST_DAYS_CUT = 8;

/** Puts all the rules to HiGHS, and checks what it answers in whole steps. */
export class Exact {
  readonly isPossible: boolean;
  private highs?: Highs;

  constructor(
    private readonly shop: Shop,
    private readonly fitter: Fitter,
    private readonly clock: Clock,
    private readonly cuts: readonly Rule[],
  ) {
    this.isPossible = (shop.products + 4 * shop.batches.length) * shop.days <= MOST_CELLS;
  }

  async solve(question: Question): Promise<Finding> {
    const { shop, clock } = this;
    const { objective, start, work } = question;
    const sign = objective === 'cost' ? 1 : -1;
    if (this.isPossible && !clock.late()) this.highs ??= await loadHighs();
    if (!this.highs || clock.late()) return { bound: -sign * Infinity, finished: false, work: 0 };

    const choosesBatches = changesOver(shop) && shop.days <= MOST_DAYS_CUT && question.pins.includes(undefined);
    const rules = [...RULES, ...this.cuts, ...(choosesBatches ? [setUps] : [])];
    if (start && question.waitsAsStart) rules.push(waitingAsIn(shop, start));
    let program = programOf(shop, question.pins, rules);
    if (start && question.keepsOther) {
      const limit = objective === 'cost' ? -start.runTime : start.cost + sameCostWithin(start.cost) / 2;
      program = limited(program, goalOf(shop, program, objective === 'cost' ? 'runTime' : 'cost'), limit);
    }
    const goal = goalOf(shop, program, objective);
    const attempt = {
      start: start && valuesOf(shop, start.schedule, flowsOf(shop, start.schedule, start.sales)),
      precision: objective === 'cost' ? 2 * sameCostWithin(start?.cost ?? 0) : 0.99,
      work,
    };
    let answer = minimize(this.highs, shop, clock, program, goal, attempt);
    let solution = this.solutionOf(program, question.pins, answer);
    const isKept = (found?: Solution): boolean => {
      if (!found || !answer.values) return !answer.values;
      const cost = goalOf(shop, program, 'cost');
      const promised = cost.weights.reduce(
        (total, weight, at) => total + weight * answer.values![program.variables[at]!]!,
        cost.constant,
      );
      return (objective === 'runTime' && !question.keepsOther) || found.cost <= promised + sameCostWithin(promised) / 2;
    };
    // The best sales are nearly always whole. Where they are not, they must be made so.
    if (!isKept(solution) && !clock.late()) {
      const first = answer;
      answer = minimize(this.highs, shop, clock, program, goal, { ...attempt, wholeSales: true });
      solution = this.solutionOf(program, question.pins, answer) ?? solution;
      answer = { ...answer, bound: Math.max(first.bound, answer.bound), work: first.work + answer.work };
    }
    return { solution, bound: sign * answer.bound, finished: answer.finished, work: answer.work };
  }

  /** The cheapest sales for a plan's runs, if orders wait only where they do now. That is a linear program, and quick. */
  async withBestSales(plan: Solution): Promise<Solution | undefined> {
    const { shop, clock } = this;
    if (this.isPossible && !clock.late()) this.highs ??= await loadHighs();
    if (!this.highs || clock.late()) return undefined;
    const program = programOf(shop, plan.schedule, [...LINEAR_RULES, waitingAsIn(shop, plan)]);
    const answer = minimize(this.highs, shop, clock, program, goalOf(shop, program, 'cost'), {
      precision: 0,
      work: Infinity,
    });
    return this.solutionOf(program, plan.schedule, answer);
  }

  private solutionOf({ v }: Program, pins: SomeSlots, { values }: Answer): Solution | undefined {
    if (!values) return undefined;
    const { days, machines } = this.shop;
    const schedule: Schedule = machines.flatMap(({ batches }) =>
      Array.from({ length: days }, (_, day) => {
        const whole = (kind: number, batch: number): number => Math.round(values[kind + batch * days + day]!);
        // The batch that needs no changeover comes first, and the one that stays mounted last.
        const turn = ({ batch }: BatchRun): number => whole(v.change, batch) * (1 + whole(v.mounted, batch));
        const runs = batches.map((batch) => ({ batch, time: whole(v.run, batch) }));
        return runs.filter(({ time }) => time > 0).sort((a, b) => turn(a) - turn(b));
      }),
    );
    const pinned = schedule.map((runs, slot) => pins[slot] ?? runs);
    // HiGHS takes a number for whole within a tolerance, which a day of a million seconds multiplies.
    if (!fitsMachines(this.shop, pins, pinned)) return undefined;
    const sales = values.subarray(v.outlets, v.safe).map(Math.round);
    return this.fitter.fitWith(pinned, sales) ?? this.fitter.fit(pinned);
  }
}

/** Settles rule 6's choice for each product and day as a plan has it: orders may wait, or else the outlets may sell. */
function waitingAsIn(shop: Shop, { schedule, sales }: Solution): Rule {
  const { backlog, stock } = flowsOf(shop, schedule, sales);
  return {
    name: 'waiting as before',
    state: (say, _, v) =>
      backlog.forEach((waiting, cell) => {
        const sells = waiting === 0 && (sales[cell]! > 0 || stock[cell]! > 0) ? 1 : 0;
        say.range(v.sells + cell, sells, sells);
        if (sells || shop.mayWait[cell]! > 0) say.range((sells ? v.backlog : v.outlets) + cell, 0, 0);
      }),
  };
}
