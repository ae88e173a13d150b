import type { Quantities } from '../../input/quantities';
import type { DayDemand } from '../../ledger/facts/day-demand';

/** A date's demand with its quantities still as JSON, which is parsed on a solver thread. */
export interface PackedDemand {
  date: string;
  demand: string;
  maxRunTime: number | null;
  receipts: string | null;
}

export function unpackDemand({ date, demand, maxRunTime, receipts }: PackedDemand): DayDemand {
  return {
    date,
    maxRunTime,
    demand: quantitiesOf(demand),
    receipts: receipts === null ? null : quantitiesOf(receipts),
  };
}

export function quantitiesOf(json: string): Quantities {
  return JSON.parse(json) as Quantities;
}
