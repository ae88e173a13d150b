import { totalOf } from '../../input/quantities';
import { fieldChanges, paired } from '../../ledger/line/field-changes';
import type { LineProblem } from '../../ledger/posing/line-problem';
import type { Plan, PlanDay } from '../../model/plan.schema';
import type { ShopDay } from '../../model/shop.schema';
import { INPUT_CHANGES_LISTED, type InputChange, type PlanDiff } from './plan-diff.schema';

export interface Planned extends LineProblem {
  frozenDates: string[];
  plan: Plan;
}

/** A version's columns that a diff reads. */
export interface StoredPlanned {
  problem: string;
  unknownDemand: string;
  frozenDates: string[];
  plan: string;
}

export function parsePlanned({ problem, unknownDemand, frozenDates, plan }: StoredPlanned): Planned {
  return {
    problem: JSON.parse(problem) as Planned['problem'],
    unknownDemand: JSON.parse(unknownDemand) as Planned['unknownDemand'],
    frozenDates,
    plan: JSON.parse(plan) as Plan,
  };
}

/** With no `before`, every day is new and no input has changed. */
export function planDiff(before: Planned | undefined, after: Planned): PlanDiff {
  const inputs: InputChange[] = [];
  let inputCount = 0;
  for (const change of before ? inputChanges(before, after) : []) {
    if (inputCount++ < INPUT_CHANGES_LISTED) inputs.push(change);
  }
  const total = (field: `total${'RunTime' | 'Delivered' | 'Unmet' | 'ToOutlets'}`): PlanDiff['totals']['runTime'] => ({
    from: before?.plan[field] ?? null,
    to: after.plan[field],
  });
  return {
    inputs,
    inputCount,
    totals: {
      runTime: total('totalRunTime'),
      delivered: total('totalDelivered'),
      unmet: total('totalUnmet'),
      toOutlets: total('totalToOutlets'),
    },
    days: paired(before?.plan.days ?? [], after.plan.days, ({ date }) => date)
      .filter(([, from, to]) => quantitiesOf(from) !== quantitiesOf(to))
      .map(([date, from, to]) => dayChange(date, from, to)),
  };
}

function quantitiesOf(day: PlanDay | undefined): string {
  return JSON.stringify([day?.runTime, day?.runs, day?.products]);
}

function dayChange(date: string, from: PlanDay | undefined, to: PlanDay | undefined): PlanDiff['days'][number] {
  const change = (read: (day: PlanDay) => number): PlanDiff['totals']['runTime'] => ({
    from: from ? read(from) : null,
    to: to ? read(to) : null,
  });
  const backlog = change((day) =>
    totalOf(
      day.products.map(({ backlog = 0 }) => ({ backlog })),
      'backlog',
    ),
  );
  return {
    date,
    runTime: change((day) => day.runTime),
    delivered: change((day) => totalOf(day.products, 'delivered')),
    unmet: change((day) => totalOf(day.products, 'unmet')),
    toOutlets: change((day) => totalOf(day.products, 'toOutlets')),
    stock: change((day) => totalOf(day.products, 'stock')),
    backlog: backlog.from || backlog.to ? backlog : undefined,
    runs: from?.runs || to?.runs ? { from: from?.runs ?? null, to: to?.runs ?? null } : undefined,
  };
}

function* inputChanges(before: Planned, after: Planned): Generator<InputChange> {
  const [{ days: daysBefore, ...plantBefore }, { days, ...plant }] = [before.problem, after.problem];
  for (const change of fieldChanges(plantBefore, plant) as Generator<InputChange>)
    yield ['product', 'batch'].includes(change.field) ? { ...change, from: !!change.from, to: !!change.to } : change;

  for (const [date, from, to] of paired(inputDays(before), inputDays(after), (day) => day.date)) {
    if (!from || !to) yield { field: 'day', date, from: !!from, to: !!to };
    // A new day's demand is news. That of a day which has left the plan is not.
    if (!to) continue;
    for (const change of fieldChanges(from ?? { ...to, demand: {}, receipts: undefined }, to, {
      date,
    }) as Generator<InputChange>) {
      // Of a day's quantities, one that is left out is 0.
      const [was, is] = change.productId === undefined ? [change.from, change.to] : [change.from ?? 0, change.to ?? 0];
      if (was !== is) yield { ...change, from: was, to: is };
    }
  }
}

/** The days as a planner set them: with the demand for unknown products, and without runs that were only carried over. */
function inputDays({ problem, unknownDemand, frozenDates }: Planned): ShopDay[] {
  const unknown = new Map(problem.days.map(({ date }) => [date, [] as [string, number][]]));
  for (const { date, productId, quantity } of unknownDemand) unknown.get(date)!.push([productId, quantity]);
  return problem.days.map(
    ({ preferredRunTime, preferredRuns, outletsOpen = true, fixedRunTime, fixedRuns, demand, ...day }) => ({
      ...day,
      outletsOpen,
      ...(frozenDates.includes(day.date)
        ? { fixedRunTime: null, fixedRuns: null }
        : { fixedRunTime: fixedRunTime ?? null, fixedRuns }),
      demand: { ...demand, ...Object.fromEntries(unknown.get(day.date)!) },
    }),
  );
}
