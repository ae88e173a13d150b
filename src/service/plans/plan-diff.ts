import { quantityOf, totalOf } from '../../input/quantities';
import type { LineProblem } from '../../ledger/posing/line-problem';
import type { Plan, PlanDay } from '../../solver/plan.schema';
import type { ProblemDay } from '../../solver/problem.schema';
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
      .filter(
        ([, from, to]) =>
          from?.runTime !== to?.runTime || JSON.stringify(from?.products) !== JSON.stringify(to?.products),
      )
      .map(([date, from, to]) => dayChange(date, from, to)),
  };
}

function dayChange(date: string, from: PlanDay | undefined, to: PlanDay | undefined): PlanDiff['days'][number] {
  const change = (read: (day: PlanDay) => number): PlanDiff['totals']['runTime'] => ({
    from: from ? read(from) : null,
    to: to ? read(to) : null,
  });
  return {
    date,
    runTime: change((day) => day.runTime),
    delivered: change((day) => totalOf(day.products, 'delivered')),
    unmet: change((day) => totalOf(day.products, 'unmet')),
    toOutlets: change((day) => totalOf(day.products, 'toOutlets')),
    stock: change((day) => totalOf(day.products, 'stock')),
  };
}

function* inputChanges(before: Planned, after: Planned): Generator<InputChange> {
  yield* fieldChanges(['objective', 'outletScope', 'outletLimit', 'stockLimit'], before.problem, after.problem, {});

  for (const [productId, from, to] of paired(before.problem.products, after.problem.products, ({ id }) => id)) {
    if (from && to) yield* fieldChanges(['rate', 'outletLimit', 'stockLimit', 'openingStock'], from, to, { productId });
    else yield { field: 'product', productId, from: !!from, to: !!to };
  }

  for (const [date, from, to] of paired(inputDays(before), inputDays(after), (day) => day.date)) {
    if (from && to) yield* fieldChanges(['maxRunTime', 'outletsOpen', 'fixedRunTime'], from, to, { date });
    else yield { field: 'day', date, from: !!from, to: !!to };
    // A new day's demand is news. That of a day which has left the plan is not.
    if (!to) continue;
    for (const productId of new Set([...Object.keys(from?.demand ?? {}), ...Object.keys(to.demand)])) {
      const [was, is] = [quantityOf(from?.demand, productId) ?? 0, quantityOf(to.demand, productId) ?? 0];
      if (was !== is) yield { field: 'demand', date, productId, from: was, to: is };
    }
  }
}

/** The days as a planner set them: with the demand for unknown products, and without run times that were only carried over. */
function inputDays({ problem, unknownDemand, frozenDates }: Planned): ProblemDay[] {
  const unknown = new Map(problem.days.map(({ date }) => [date, [] as [string, number][]]));
  for (const { date, productId, quantity } of unknownDemand) unknown.get(date)!.push([productId, quantity]);
  return problem.days.map((day) => ({
    ...day,
    outletsOpen: day.outletsOpen ?? true,
    fixedRunTime: frozenDates.includes(day.date) ? null : day.fixedRunTime,
    demand: { ...day.demand, ...Object.fromEntries(unknown.get(day.date)!) },
  }));
}

function* fieldChanges<Field extends InputChange['field']>(
  fields: Field[],
  before: Partial<Record<Field, InputChange['from']>>,
  after: Partial<Record<Field, InputChange['to']>>,
  about: Pick<InputChange, 'date' | 'productId'>,
): Generator<InputChange> {
  for (const field of fields) {
    const [from, to] = [before[field] ?? null, after[field] ?? null];
    if (from !== to) yield { field, ...about, from, to };
  }
}

/** The items of two lists side by side, in the order of their keys. */
function paired<Item>(
  before: Item[],
  after: Item[],
  keyOf: (item: Item) => string,
): [string, Item | undefined, Item | undefined][] {
  const [from, to] = [before, after].map((items) => new Map(items.map((item) => [keyOf(item), item])));
  return [...new Set([...from!.keys(), ...to!.keys()])].sort().map((key) => [key, from!.get(key), to!.get(key)]);
}
