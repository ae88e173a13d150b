import { hash } from 'node:crypto';
import type { DayHours } from '../lines/line.schema';
import { hoursOf, machineOf } from '../../model/defaults';
import type { Plan } from '../../model/plan.schema';
import type { ShopDay, ShopProblem } from '../../model/shop.schema';
import type { PlanReady } from './plan-ready.schema';

const EVENT_BYTES = 900_000;
// The event's other fields, with 366 changed dates, its key and its headers.
const ENVELOPE_BYTES = 7000;

export interface StoredDay extends DayHours {
  /** Of the day's quantities, so that the next version can tell what changed without reading this whole plan. */
  digest: string;
  /** Whether any demand is unmet on it. Absent in versions that 0.1.0 stored. */
  short?: boolean;
}

/** A plan as its version's columns hold it. */
export interface StoredPlan {
  plan: string;
  briefPlan: string | null;
  summary: string;
  days: StoredDay[];
}

export function storedPlan(problem: ShopProblem, plan: Plan): StoredPlan {
  const { days, ...summary } = plan;
  const whole = JSON.stringify(plan);
  return {
    plan: whole,
    briefPlan: fitsInAnEvent(whole)
      ? null
      : [withoutProducts, withoutShortages, runTimesOnly].map((cut) => JSON.stringify(cut(plan))).find(fitsInAnEvent)!,
    summary: JSON.stringify(summary),
    days: days.map(({ date, runTime, runs, products }, day) => ({
      date,
      runTime,
      maxRunTime: hoursOfAllMachines(problem, problem.days[day]!),
      short: products.some(({ unmet }) => unmet > 0),
      digest: hash(
        'sha256',
        JSON.stringify(runs?.length ? [runTime, products, runs] : [runTime, products]),
        'base64',
      ).slice(0, 16),
    })),
  };
}

export function changedDates(before: readonly StoredDay[], after: readonly StoredDay[]): string[] {
  const digests = new Map(before.map(({ date, digest }) => [date, digest]));
  return after.filter(({ date, digest }) => digests.get(date) !== digest).map(({ date }) => date);
}

/** The least that an event can say. It fits whatever the number of products, batches, reasons and warnings. */
export function runTimesOnly(plan: PlanReady['plan']): PlanReady['plan'] {
  const least = { ...plan, warnings: plan.warnings.slice(0, 20) };
  const withRuns = { ...least, days: plan.days.map(({ date, runTime, runs }) => ({ date, runTime, runs })) };
  if (fitsInAnEvent(JSON.stringify(withRuns))) return withRuns;
  return { ...least, days: plan.days.map(({ date, runTime }) => ({ date, runTime })) };
}

/** A day's run time is the sum over its machines too. */
function hoursOfAllMachines({ batches }: ShopProblem, day: ShopDay): number {
  if (!batches) return day.maxRunTime;
  return [...new Set(batches.map(machineOf))].reduce((sum, machine) => sum + hoursOf(day, machine), 0);
}

function withoutProducts(plan: Plan): PlanReady['plan'] {
  return { ...plan, days: plan.days.map(({ products, ...day }) => day) };
}

function withoutShortages(plan: Plan): PlanReady['plan'] {
  return { ...plan, days: plan.days.map(({ products, shortages, ...day }) => day) };
}

function fitsInAnEvent(json: string): boolean {
  return json.length < EVENT_BYTES && Buffer.byteLength(json) + ENVELOPE_BYTES <= EVENT_BYTES;
}
