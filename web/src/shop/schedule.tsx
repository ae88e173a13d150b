import { Pin, Snowflake } from 'lucide-react';
import { useEffect, useId, useRef, type KeyboardEvent, type ReactElement } from 'react';
import { weekdayOf } from '../../../src/input/dates';
import { useLine } from '../lines/line-context';
import { ChangeDot, type Changes } from '../plan/changes';
import type { Day } from '../plan/digest';
import { losesOrders, ShortMark } from '../plan/short-mark';
import { dayName, dayOfMonth, shortDate, weekdayName, withUnit } from '../ui/format';
import { Bars } from './bars';
import { isOn, runsInWords, type Shift, type TimedRun, type Timetable } from './timetable';

/** The longest day is never narrower than this, so that runs keep their names. More days scroll. */
const DAY_REM = 7;
const SHORTEST_DAY_REM = 3;

/** A run, or with no batch a machine's day. */
export interface Choice {
  date: string;
  machine: string;
  batchId?: string;
}

/** What the machine ran on that day in the version last seen, if that was something else. */
export function formerRuns({ machine, date, runs }: Shift, changes: Changes): string | undefined {
  const were = changes.get(date)?.runsWere?.filter(isOn(machine));
  return were && runsInWords(were) !== runsInWords(runs) ? runsInWords(were) : undefined;
}

interface ScheduleProps {
  timetable: Timetable;
  days: Day[];
  changes: Changes;
  chosen: Choice;
  onChoose: (choice: Choice) => void;
}

/** Each run, and each day on which a machine stands, is a radio button of one group. */
export function Schedule({ timetable, days, changes, chosen, onChoose }: ScheduleProps): ReactElement {
  const { line, status } = useLine();
  const { machines, shifts, colours } = timetable;
  const name = useId();
  const spans = days.map((_, day) => Math.max(...shifts.map((row) => row[day]!.hours)));
  const longest = Math.max(1, ...spans);
  const widths = spans.map((hours) => Math.max(SHORTEST_DAY_REM, (DAY_REM * hours) / longest));

  const scroller = useRef<HTMLDivElement>(null);
  // A day can also be chosen in the grid or the shortages. Only the schedule scrolls to it, never the page.
  useEffect(() => {
    const schedule = scroller.current!;
    const [frame, names, run] = [schedule, schedule.querySelector('.corner')!, schedule.querySelector(':checked')!].map(
      (each) => each.getBoundingClientRect(),
    );
    if (run!.left < names!.right || run!.right > frame!.right)
      schedule.scrollBy(run!.left - (names!.right + frame!.right - run!.width) / 2, 0);
  }, [chosen.date]);

  // Left to itself, the down arrow would walk through all of a machine's days to reach the next machine.
  function changeMachine(event: KeyboardEvent): void {
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    const row = machines.findIndex(({ id }) => id === chosen.machine) + (event.key === 'ArrowUp' ? -1 : 1);
    const next = scroller.current!.querySelector<HTMLElement>(`[data-shift="${row} ${chosen.date}"] input`);
    next?.focus();
    next?.click();
  }

  function radio(shift: Shift, run?: TimedRun): ReactElement {
    const choice = { date: shift.date, machine: shift.machine.id, batchId: run?.batchId };
    const words = [
      `${shift.machine.name}, ${dayName(shift.date)}: ${run ? `${run.batchId} for ${withUnit(run.runTime, line.timeUnit)}` : 'idle'}`,
      run?.changeover && 'after a changeover',
      shift.held,
      formerRuns(shift, changes) && 'changed',
    ];
    const label = words.filter(Boolean).join(', ');
    return (
      <input
        type="radio"
        name={name}
        aria-label={label}
        title={label}
        checked={choice.date === chosen.date && choice.machine === chosen.machine && choice.batchId === chosen.batchId}
        onChange={() => onChoose(choice)}
      />
    );
  }

  return (
    <div ref={scroller} className="schedule" role="radiogroup" aria-label="Runs" onKeyDown={changeMachine}>
      <div
        style={{ gridTemplateColumns: `max-content ${widths.map((rem) => `minmax(${rem}rem, ${rem}fr)`).join(' ')}` }}
      >
        <div className="corner" />
        {days.map((day, column) => (
          <div key={day.date} className={`day ${edgeOf(day.date)} ${day.date === chosen.date ? 'chosen' : ''}`}>
            <small>{weekdayName(day.date)}</small>
            <span className={day.date === status.today ? 'today' : undefined}>
              {widths[column]! > DAY_REM / 2 ? shortDate(day.date) : dayOfMonth(day.date)}
            </span>
            <span className="marks">
              {day.short.length > 0 && <ShortMark lost={losesOrders(day)} />}
              {changes.has(day.date) && <ChangeDot {...changes.get(day.date)!} />}
            </span>
          </div>
        ))}
        {machines.flatMap((machine, row) => [
          <div key={`name ${machine.id}`} className="machine-name" title={machine.name}>
            {machine.name}
          </div>,
          ...shifts[row]!.map((shift, column) => (
            <div
              key={`${shift.date} ${machine.id}`}
              data-shift={`${row} ${shift.date}`}
              className={`shift ${edgeOf(shift.date)} ${shift.date === chosen.date ? 'chosen' : ''} ${formerRuns(shift, changes) ? 'moved' : ''}`}
            >
              <Bars shift={shift} span={spans[column]!} colours={colours}>
                {(run) => radio(shift, run)}
              </Bars>
              {shift.held && <span className="held">{shift.held === 'pinned' ? <Pin /> : <Snowflake />}</span>}
            </div>
          )),
        ])}
      </div>
    </div>
  );
}

function edgeOf(date: string): string {
  return weekdayOf(date) === 'mon' ? 'monday' : '';
}
