import { useMemo, useState, type ReactElement, type ReactNode } from 'react';
import { usePins, type Solved } from '../api/queries';
import { useLine } from '../lines/line-context';
import type { Changes } from '../plan/changes';
import type { Day } from '../plan/digest';
import { OnPaper } from '../plan/paper';
import { Card } from '../ui/surfaces';
import { ScheduleKey } from './bars';
import { PrintedSchedule } from './printed-schedule';
import { RunPanel } from './run-panel';
import { formerRuns, Schedule, type Choice } from './schedule';
import { timetableOf } from './timetable';

interface ShopCardsProps {
  solved: Solved;
  days: Day[];
  /** The chosen one. */
  day: Day;
  changes: Changes;
  waits: boolean;
  current: boolean;
  period: string;
  tools: ReactNode;
  onChoose: (date: string) => void;
}

/** What a line with batches has in place of the run time chart: the schedule, and the run that is chosen in it. */
export function ShopCards(props: ShopCardsProps): ReactElement {
  const { solved, days, day, changes, waits, current, period, tools, onChoose } = props;
  const { line } = useLine();
  const pins = usePins(line.id).data;
  const timetable = useMemo(() => timetableOf(solved, current ? pins : undefined), [solved, current, pins]);
  const [wanted, setWanted] = useState<Choice>();
  const row = timetable.machines.findIndex(({ id }) => id === wanted?.machine);
  const shift = timetable.shifts[Math.max(0, row)]![days.indexOf(day)]!;
  const run = shift.runs.find(({ batchId }) => batchId === wanted?.batchId) ?? shift.runs[0];
  const choose = (choice: Choice): void => {
    setWanted(choice);
    onChoose(choice.date);
  };
  return (
    <>
      <Card
        title={line.timeUnit ? `Schedule (${line.timeUnit})` : 'Schedule'}
        note={`${period}. Choose a run to see why it is there, or to pin it.`}
        tools={tools}
        className="runs"
      >
        <Schedule
          {...{ timetable, days, changes }}
          chosen={{ date: day.date, machine: shift.machine.id, batchId: run?.batchId }}
          onChoose={choose}
        />
        <ScheduleKey {...{ timetable, days, waits }} />
      </Card>
      <RunPanel {...{ solved, day, shift, run, current }} was={formerRuns(shift, changes)} />
      <OnPaper>
        <PrintedSchedule timetable={timetable} />
      </OnPaper>
    </>
  );
}
