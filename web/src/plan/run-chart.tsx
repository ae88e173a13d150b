import { useEffect, useId, useRef, type ReactElement } from 'react';
import { Bar, BarChart, CartesianGrid, LabelList, YAxis } from 'recharts';
import { weekdayOf } from '../../../src/input/dates';
import { useLine } from '../lines/line-context';
import { Legend } from '../ui/charts';
import { compact, dayName, dayOfMonth, exact, monthName, signed, sum, weekdayName, withUnit } from '../ui/format';
import { useRem } from '../ui/hooks';
import { ChangeDot, type Changes } from './changes';
import { missing, type Day } from './digest';
import { holdOn, reasonInBrief } from './reasons';
import { losesOrders, ShortKey, ShortMark } from './short-mark';

const AXIS_REM = 2.6;
const CROWDED_DAYS = 16;

interface RunChartProps {
  days: Day[];
  changes: Changes;
  waits: boolean;
  chosen: string;
  onChoose: (date: string) => void;
}

/** The bars are only a picture. Over each lies a radio button, which gives the pointer, the keys and the words. */
export function RunChart({ days, changes, waits, chosen, onChoose }: RunChartProps): ReactElement {
  const { line, status } = useLine();
  const rem = useRem();
  const name = useId();
  const data = days.map(({ runTime, maxRunTime }) => ({ runTime, spare: Math.max(0, maxRunTime - runTime) }));
  const longest = exact(Math.max(...days.map((day) => day.runTime))).length;
  const dayRem = Math.max(1.75, longest * 0.55);

  const scroller = useRef<HTMLDivElement>(null);
  // A day can also be chosen in the grid or the shortages. Only the chart scrolls to it, never the page.
  useEffect(() => {
    const chart = scroller.current!;
    const [frame, day] = [chart, chart.querySelector(':checked')!].map((each) => each.getBoundingClientRect());
    if (day!.left < frame!.left || day!.right > frame!.right)
      chart.scrollBy(day!.left - frame!.left - frame!.width / 2, 0);
  }, [chosen]);

  function inWords(day: Day): string {
    const marks = [
      day.pinned && 'pinned',
      day.frozen && 'frozen',
      day.short.length > 0 && 'shortage',
      changes.has(day.date) && 'changed',
    ];
    const run = `${dayName(day.date)}: ${exact(day.runTime)} of ${withUnit(day.maxRunTime, line.timeUnit)}`;
    return [run, ...marks.filter(Boolean)].join(', ');
  }

  return (
    <>
      <div ref={scroller} className="run-chart">
        <div style={{ minWidth: `${AXIS_REM + days.length * dayRem}rem` }}>
          <div className="bars" aria-hidden>
            <BarChart
              responsive
              className="chart"
              data={data}
              accessibilityLayer={false}
              // Else a height rounded by a fraction shifts a year of bars off their days.
              {...{ preserveAspectRatio: 'none' }}
              barCategoryGap="16%"
              margin={{ top: (changes.size > 0 ? 2.3 : 1.2) * rem, bottom: 0.5 * rem }}
            >
              <CartesianGrid vertical={false} stroke="var(--rule)" />
              <YAxis
                width={AXIS_REM * rem}
                tickFormatter={compact}
                tickLine={false}
                axisLine={false}
                allowDecimals={false}
                stroke="var(--muted)"
                interval={0}
              />
              <Bar
                dataKey="runTime"
                minPointSize={1}
                stackId="day"
                fill="var(--bar)"
                maxBarSize={4 * rem}
                isAnimationActive={false}
              >
                <LabelList
                  className={days.length > CROWDED_DAYS ? 'value crowded' : 'value'}
                  dataKey="runTime"
                  position="top"
                  fill="var(--text)"
                  fontWeight={600}
                  offset={0.3 * rem}
                  formatter={(value) => exact(Number(value))}
                />
              </Bar>
              <Bar
                dataKey="spare"
                stackId="day"
                fill="var(--bar-spare)"
                maxBarSize={4 * rem}
                isAnimationActive={false}
              />
            </BarChart>
          </div>
          <div className="day-buttons" role="radiogroup" aria-label="Days" style={{ left: `${AXIS_REM}rem` }}>
            {days.map((day) => {
              const { date } = day;
              const [change, hold] = [changes.get(date), holdOn(day)];
              const moved = change?.runTimeWas != null && day.runTime - change.runTimeWas;
              return (
                <label
                  key={date}
                  className={weekdayOf(date) === 'mon' ? 'monday' : undefined}
                  title={`${inWords(day)}\n${reasonInBrief(day)}`}
                >
                  <input
                    type="radio"
                    name={name}
                    aria-label={inWords(day)}
                    checked={date === chosen}
                    onChange={() => onChoose(date)}
                  />
                  <span className="change">
                    {change && (moved ? <b>{signed(moved)}</b> : <ChangeDot {...change} />)}
                  </span>
                  <small>
                    {weekdayName(date)[0]}
                    <span>{weekdayName(date).slice(1)}</span>
                  </small>
                  <span className={date === status.today ? 'date today' : 'date'}>
                    <span className={dayOfMonth(date) === 1 ? 'roomy' : undefined}>{dayOfMonth(date)} </span>
                    <span className={dayOfMonth(date) === 1 ? undefined : 'roomy'}>{monthName(date)}</span>
                  </span>
                  <span className="marks">
                    {hold && (
                      <>
                        <hold.icon />
                        <span className="roomy">{hold.name}</span>
                      </>
                    )}
                  </span>
                  <span className={losesOrders(day) ? 'marks short' : 'marks'}>
                    {day.short.length > 0 && (
                      <>
                        <ShortMark lost={losesOrders(day)} />
                        <span className="roomy">{compact(sum(day.short, missing))} short</span>
                      </>
                    )}
                  </span>
                </label>
              );
            })}
          </div>
        </div>
      </div>
      <Legend
        series={[
          { name: 'Run', look: 'solid' },
          { name: 'Available', look: 'spare' },
        ]}
      >
        {[...new Set(days.flatMap((day) => holdOn(day) ?? []))].map(({ icon: Icon, name }) => (
          <li key={name}>
            <Icon /> {name}
          </li>
        ))}
        <ShortKey days={days} waits={waits} />
        {[false, true].map(
          (slight) =>
            [...changes.values()].some((change) => change.slight === slight) && (
              <li key={String(slight)}>
                <ChangeDot slight={slight} /> {slight ? 'Only stock or outlets changed' : 'Changed'}
              </li>
            ),
        )}
      </Legend>
    </>
  );
}
