import type { ReactElement } from 'react';
import type { PlanDiff, PlannedRun } from '../api/shapes';

export interface DayChange {
  /** Null for a day that is new in the plan. */
  runTimeWas: number | null;
  runsWere?: PlannedRun[];
  /** Only stock and outlets moved. One new order does that to most days, and the planner has nothing to do about it. */
  slight: boolean;
}

export type Changes = Map<string, DayChange>;

export function changesOf(diff: PlanDiff | undefined): Changes {
  const isSame = (change?: { from: unknown; to: unknown }): boolean =>
    JSON.stringify(change?.from) === JSON.stringify(change?.to);
  return new Map(
    diff?.days.map(({ date, runTime, delivered, unmet, backlog, runs }) => [
      date,
      {
        runTimeWas: runTime.from,
        runsWere: runs?.from ?? undefined,
        slight: [runTime, delivered, unmet, backlog, runs].every(isSame),
      },
    ]),
  );
}

export function ChangeDot({ slight }: Pick<DayChange, 'slight'>): ReactElement {
  return <span className={slight ? 'dot hollow' : 'dot'} />;
}
