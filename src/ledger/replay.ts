import { addDays, datesFrom } from '../input/dates';
import { roundQuantity, totalOf } from '../input/quantities';
import { machineOf } from '../model/defaults';
import type { Plan, PlanDay } from '../model/plan.schema';
import { Books, type Solver } from './books';
import type { DayDemand } from './facts/day-demand';
import type { LineSettings } from './line/settings.schema';
import type { SettledDay } from './past/settle';

/** Today, tomorrow and the day after: what a shop has already prepared for. */
const DAYS_WATCHED = 3;

export interface ReplayOptions {
  /** How many days' orders are known each morning, today's included. */
  known: number;
  solve: Solver;
  onDay?: (done: number, days: number, date: string) => void;
}

export interface Replayed {
  days: number;
  demand: number;
  delivered: number;
  /** Delivered on the date of its order. */
  onTime: number;
  runTime: number;
  changeovers: number;
  /** Of a machine's next three days, how many had been planned the morning before, and how many of those changed. */
  steadiness: { compared: number; otherBatches: number; otherRunTimes: number };
}

/** Lives through the orders from the line's start date to their last: each morning it plans, and then runs as planned. */
export async function replay(
  line: LineSettings & { startDate: string },
  orders: readonly DayDemand[],
  { known, solve, onDay }: ReplayOptions,
): Promise<Replayed> {
  const settings = { ...line, horizonDays: Math.max(line.horizonDays, known) };
  const ordersOn = new Map(orders.map((day) => [day.date, day]));
  const dates = datesFrom(line.startDate, [...ordersOn.keys()].sort().at(-1)!);
  // A line with a start date takes no notice of the clock.
  const books = new Books(settings, new Date(0));
  const steadiness = { compared: 0, otherBatches: 0, otherRunTimes: 0 };
  let sent = 0;
  let yesterdays: Plan | undefined;

  for (const [day, date] of dates.entries()) {
    onDay?.(day, dates.length, date);
    for (; sent < Math.min(dates.length, day + known); sent++)
      books.sendDemand(ordersOn.get(dates[sent]!) ?? { date: dates[sent]!, demand: {} });
    await books.plan(solve);
    const { plan } = books.standingPlan!;
    if (yesterdays) countChanges(steadiness, settings, yesterdays, plan, date);
    yesterdays = plan;
    books.report({ date });
  }
  await books.settle();
  return { days: dates.length, ...totalsOf(books.pastDays), steadiness };
}

function totalsOf(pastDays: SettledDay[]): Omit<Replayed, 'days' | 'steadiness'> {
  const outcomes = pastDays.map(({ outcome }) => outcome);
  const rows = outcomes.flatMap(({ products }) => products).map((row) => ({ late: 0, ...row }));
  const stillWaiting = totalOf(
    outcomes.at(-1)!.products.map((row) => ({ backlog: 0, ...row })),
    'backlog',
  );
  const delivered = totalOf(rows, 'delivered');
  return {
    demand: roundQuantity(delivered + totalOf(rows, 'unmet') + stillWaiting),
    delivered,
    onTime: roundQuantity(delivered - totalOf(rows, 'late')),
    runTime: totalOf(outcomes, 'runTime'),
    changeovers: outcomes.flatMap(({ runs = [] }) => runs).filter(({ changeover }) => changeover).length,
  };
}

function countChanges(
  count: Replayed['steadiness'],
  { batches }: LineSettings,
  before: Plan,
  after: Plan,
  today: string,
): void {
  const machines = new Map(batches?.map((batch) => [batch.id, machineOf(batch)]));
  const runsOn = ({ runs, runTime }: PlanDay, machine: string): [string, number][] =>
    (runs ?? [{ batchId: '', runTime }])
      .filter((run) => run.runTime > 0 && (machines.get(run.batchId) ?? '') === machine)
      .map((run) => [run.batchId, run.runTime]);
  for (const day of after.days.filter(({ date }) => date < addDays(today, DAYS_WATCHED))) {
    const was = before.days.find(({ date }) => date === day.date);
    if (!was) continue;
    for (const machine of batches ? new Set(machines.values()) : ['']) {
      const [from, to] = [runsOn(was, machine), runsOn(day, machine)];
      count.compared++;
      if (JSON.stringify(from.map(([id]) => id)) !== JSON.stringify(to.map(([id]) => id))) count.otherBatches++;
      else if (JSON.stringify(from) !== JSON.stringify(to)) count.otherRunTimes++;
    }
  }
}
