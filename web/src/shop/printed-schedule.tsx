import type { ReactElement } from 'react';
import { useLine } from '../lines/line-context';
import { acrossPages } from '../plan/paper';
import { dayName, withUnit } from '../ui/format';
import { Bars } from './bars';
import type { Timetable } from './timetable';

const DAYS_ACROSS = 7;

/** Under its bars each run stands in words too, for short runs and for printers with no colour. */
export function PrintedSchedule({ timetable: { machines, shifts, colours } }: { timetable: Timetable }): ReactElement {
  const { timeUnit } = useLine().line;
  const days = shifts[0]!;
  const longest = Math.max(...shifts.flat().map(({ hours }) => hours));
  return (
    <section>
      <h2>Schedule</h2>
      <p className="muted">A run marked › begins with a changeover.</p>
      {acrossPages(days.length, DAYS_ACROSS).map((columns) => (
        <table key={columns[0]} className="by-day weeks">
          <thead>
            <tr>
              <th>Machine</th>
              {columns.map((column) => (
                <th key={column}>{dayName(days[column]!.date)}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {machines.map(({ id, name }, row) => (
              <tr key={id}>
                <th scope="row">{name}</th>
                {columns.map((column) => (
                  <td key={column}>
                    <Bars shift={shifts[row]![column]!} span={longest} colours={colours} />
                    {shifts[row]![column]!.runs.map(({ batchId, runTime, changeover }) => (
                      <p key={batchId}>
                        {changeover && '› '}
                        {batchId} <strong className="unbroken">{withUnit(runTime, timeUnit)}</strong>
                      </p>
                    ))}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      ))}
    </section>
  );
}
