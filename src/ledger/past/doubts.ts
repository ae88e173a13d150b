import { daysBetween } from '../../input/dates';
import { hoursOf, machineOf } from '../../model/defaults';
import type { Batch } from '../../model/shop.schema';
import type { Reported } from '../facts/report.schema';
import type { DayHours } from '../line/calendar';

/** Long enough to be seen after a holiday. Stock under an unknown id is warned of for as long as it stays. */
export const DAYS_OF_DOUBT = 28;
const DOUBTS_KEPT = 100;

export interface UnknownCount {
  code: 'unknown-product';
  date: string;
  productId: string;
  quantity: number;
}

export interface Overtime {
  code: 'run-time-over-hours';
  date: string;
  machine: string;
  runTime: number;
  hours: number;
}

/** Something in a report that looks like a slip. It is taken as it stands, and plans warn of it. */
export type Doubt = UnknownCount | Overtime;

export function unknownCounts(date: string, report: Reported, knows: (id: string) => boolean): UnknownCount[] {
  const figures = [report.backlog, report.produced, report.stock].flatMap((field) => Object.entries(field ?? {}));
  return [...new Map(figures)]
    .filter(([id]) => !knows(id))
    .map(([productId, quantity]) => ({ code: 'unknown-product', date, productId, quantity }));
}

export function overtime(date: string, report: Reported, day: DayHours, batches: readonly Batch[] = []): Overtime[] {
  const machines = new Map(batches.map((batch) => [batch.id, machineOf(batch)]));
  const ran = new Map<string, number>();
  for (const { batchId, runTime } of report.runs ?? [{ batchId: '', runTime: report.runTime ?? 0 }]) {
    const machine = machines.get(batchId) ?? '';
    ran.set(machine, (ran.get(machine) ?? 0) + runTime);
  }
  return [...ran]
    .filter(([machine, runTime]) => runTime > hoursOf(day, machine))
    .map(([machine, runTime]) => ({
      code: 'run-time-over-hours',
      date,
      machine,
      runTime,
      hours: hoursOf(day, machine),
    }));
}

/** Those that are still worth a warning on this date. */
export function recentDoubts(doubts: readonly Doubt[], date: string): Doubt[] {
  return doubts.filter((doubt) => daysBetween(doubt.date, date) <= DAYS_OF_DOUBT).slice(-DOUBTS_KEPT);
}
