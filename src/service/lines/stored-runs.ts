import type { DayRuns } from '../../ledger/facts/pin.schema';

/** A day's runs, as the columns of a pin or a planned day hold them. */
export interface StoredRuns {
  runTime: number;
  runs: string | null;
}

export function dayRunsOf({ runTime, runs }: StoredRuns): DayRuns {
  return runs === null ? { runTime } : { runTime, runs: JSON.parse(runs) as DayRuns['runs'] };
}

export function storedRuns({ runTime, runs }: DayRuns): StoredRuns {
  return { runTime, runs: runs ? JSON.stringify(runs) : null };
}
