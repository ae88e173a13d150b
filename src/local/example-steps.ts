import { weekdayOf } from '../input/dates';
import type { PinBody } from '../ledger/facts/pin.schema';
import type { DayReport } from '../ledger/facts/report.schema';
import type { LineSettingsInput } from '../ledger/line/settings.schema';
import type { PlanDay } from '../model/plan.schema';
import type { DemandUpdate } from '../ledger/facts/update.schema';

/** Well past the horizon, so that there is still something to plan when a line is opened again weeks later. */
export const DAYS_OF_ORDERS = 42;

/** Each step can be taken twice with no harm. */
export type ExampleStep =
  | { settings: LineSettingsInput }
  | { demand: DemandUpdate[] }
  | { close: string; report: (planned: PlanDay) => DayReport }
  | { pin: string; body: PinBody };

export function isWorkday(date: string): boolean {
  return !['sat', 'sun'].includes(weekdayOf(date));
}

/** Lehmer's generator: the same orders on every machine. */
export function seededRandom(seed: number): () => number {
  const modulus = 2 ** 31 - 1;
  let state = seed;
  return () => (state = (state * 48_271) % modulus) / modulus;
}
