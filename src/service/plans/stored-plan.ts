import { hash } from 'node:crypto';
import type { DayHours } from '../lines/line.schema';
import type { Plan } from '../../solver/plan.schema';
import type { Problem } from '../../solver/problem.schema';
import type { PlanReady } from './plan-ready.schema';

const EVENT_BYTES = 900_000;
// The event's other fields, with 366 changed dates, its key and its headers.
const ENVELOPE_BYTES = 7000;

export interface StoredDay extends DayHours {
  /** Of the day's quantities, so that the next version can tell what changed without reading this whole plan. */
  digest: string;
}

/** A plan as its version's columns hold it. */
export interface StoredPlan {
  plan: string;
  briefPlan: string | null;
  summary: string;
  days: StoredDay[];
}

export function storedPlan(problem: Problem, plan: Plan): StoredPlan {
  const { days, ...summary } = plan;
  const whole = JSON.stringify(plan);
  return {
    plan: whole,
    briefPlan: fitsInAnEvent(whole)
      ? null
      : [withoutProducts, runTimesOnly].map((cut) => JSON.stringify(cut(plan))).find(fitsInAnEvent)!,
    summary: JSON.stringify(summary),
    days: days.map(({ date, runTime, products }, day) => ({
      date,
      runTime,
      maxRunTime: problem.days[day]!.maxRunTime,
      digest: hash('sha256', JSON.stringify([runTime, products]), 'base64').slice(0, 16),
    })),
  };
}

export function changedDates(before: readonly StoredDay[], after: readonly StoredDay[]): string[] {
  const digests = new Map(before.map(({ date, digest }) => [date, digest]));
  return after.filter(({ date, digest }) => digests.get(date) !== digest).map(({ date }) => date);
}

/** The least that an event can say. It fits whatever the number of products, reasons and warnings. */
export function runTimesOnly(plan: PlanReady['plan']): PlanReady['plan'] {
  return {
    ...plan,
    warnings: plan.warnings.slice(0, 20),
    days: plan.days.map(({ date, runTime }) => ({ date, runTime })),
  };
}

function withoutProducts(plan: Plan): PlanReady['plan'] {
  return { ...plan, days: plan.days.map(({ products, ...day }) => day) };
}

function fitsInAnEvent(json: string): boolean {
  return json.length < EVENT_BYTES && Buffer.byteLength(json) + ENVELOPE_BYTES <= EVENT_BYTES;
}
