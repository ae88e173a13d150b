import type { ReactElement } from 'react';
import type { PlanDay, PlanDiff } from '../api/shapes';
import { useLine } from '../lines/line-context';
import { DayChart, Legend, type Series } from '../ui/charts';
import { amount, counted, dayName, exact, keysOf, signed } from '../ui/format';
import { Card, Figure, Headings, Table } from '../ui/surfaces';
import { ChangeCell, difference, type Change } from './change-cell';
import { ShortageChanges } from './shortage-changes';
import { INPUTS, subjectOf, valueText } from './wording';

const INPUTS_SHOWN = 200;
const TOTALS = { runTime: 'Run time', delivered: 'Delivered', unmet: 'Short', toOutlets: 'To outlets' };
const COLUMNS = { ...TOTALS, stock: 'Stock' };

interface ComparisonProps {
  diff: PlanDiff;
  /** The days of the plan that the diff leads to. */
  days: PlanDay[];
  /** The version that the diff leads from. */
  base: number | undefined;
  names: { from: string; to: string };
}

/** Two plans side by side: two versions, or the current plan and a what-if. */
export function Comparison({ diff, days, base, names }: ComparisonProps): ReactElement {
  const { line } = useLine();
  const runTimes = new Map<string, Change>([
    ...days.map(({ date, runTime }) => [date, { from: runTime, to: runTime }] as const),
    ...diff.days.map(({ date, runTime }) => [date, runTime] as const),
  ]);
  const dates = [...runTimes.keys()].sort();
  const series: Series[] = [
    { name: names.from, look: 'outline', values: dates.map((date) => runTimes.get(date)!.from) },
    {
      name: names.to,
      look: 'solid',
      values: dates.map((date) => runTimes.get(date)!.to),
      marks: dates.map((date) => difference(runTimes.get(date)!)),
    },
  ];

  return (
    <>
      <dl className="figures card">
        {keysOf(TOTALS).map((total) => {
          const { from, to } = diff.totals[total];
          return (
            <Figure
              key={total}
              label={TOTALS[total]}
              value={amount(to ?? 0)}
              unit={total === 'runTime' ? line.timeUnit : undefined}
            >
              {from === to ? (
                'No change'
              ) : (
                <>
                  <b className="delta">{signed((to ?? 0) - (from ?? 0))}</b> from {amount(from ?? 0)}
                </>
              )}
            </Figure>
          );
        })}
      </dl>
      <Card title={`Run time: ${names.to.toLowerCase()} against ${names.from.toLowerCase()}`}>
        <DayChart label="Run time by day, in both plans" dates={dates} series={series} />
        <Legend series={series} />
      </Card>
      <div className="pair">
        <Inputs diff={diff} />
        <ShortageChanges base={base} days={days} />
      </div>
      <Days diff={diff} />
    </>
  );
}

function Inputs({ diff: { inputs, inputCount } }: { diff: PlanDiff }): ReactElement {
  const note = `${counted(inputCount, 'change')}${inputCount > INPUTS_SHOWN ? `, the first ${exact(INPUTS_SHOWN)} shown` : ''}`;
  return (
    <Card title="What went in" note={note}>
      {inputs.length > 0 && (
        <Table label="Changed inputs">
          <Headings texts={['Input']} numbers={['From', 'To']} />
          <tbody>
            {inputs.slice(0, INPUTS_SHOWN).map((input, index) => (
              <tr key={index}>
                <th scope="row">
                  {INPUTS[input.field]} <span className="muted">{subjectOf(input)}</span>
                </th>
                <td className="number wraps muted">{valueText(input.from)}</td>
                <td className="number wraps">{valueText(input.to)}</td>
              </tr>
            ))}
          </tbody>
        </Table>
      )}
    </Card>
  );
}

function remarkOn(day: PlanDiff['days'][number]): string | undefined {
  if (day.runTime.from === null) return 'entered the plan';
  return day.runTime.to === null ? 'left the plan' : undefined;
}

const runsText = (runs: PlanDay['runs'] | null): string =>
  valueText(runs?.map(({ batchId, runTime }) => ({ batchId, runTime })));

const hasOtherRuns = ({ runs }: PlanDiff['days'][number]): boolean => runsText(runs?.from) !== runsText(runs?.to);

function Days({ diff }: { diff: PlanDiff }): ReactElement {
  const days = diff.days.filter(
    (day) =>
      hasOtherRuns(day) ||
      [day.backlog, ...keysOf(COLUMNS).map((column) => day[column])].some((total) => total?.from !== total?.to),
  );
  const hasBacklog = days.some(({ backlog }) => backlog);
  const mixed = diff.days.length - days.length;
  const note = `Changes on ${counted(days.length, 'day')}${mixed > 0 ? `, and only the mix of products on ${exact(mixed)}` : ''}`;
  return (
    <Card title="What came out" note={note} className="in-full">
      {days.length > 0 && (
        <Table label="Changed days">
          <Headings texts={['Day']} numbers={[...Object.values(COLUMNS), ...(hasBacklog ? ['Waiting'] : [])]} />
          <tbody>
            {days.map((day) => (
              <tr key={day.date}>
                <th scope="row" className="unbroken">
                  {dayName(day.date)} <span className="muted">{remarkOn(day)}</span>
                  {day.runs && hasOtherRuns(day) && (
                    <small className="wraps">
                      Runs {runsText(day.runs.to)}, were {runsText(day.runs.from)}
                    </small>
                  )}
                </th>
                {keysOf(COLUMNS).map((column) => (
                  <ChangeCell key={column} {...day[column]} />
                ))}
                {hasBacklog && <ChangeCell {...(day.backlog ?? { from: 0, to: 0 })} />}
              </tr>
            ))}
          </tbody>
        </Table>
      )}
    </Card>
  );
}
