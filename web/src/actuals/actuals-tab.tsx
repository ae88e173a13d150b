import { CalendarClock, Pencil } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { usePages } from '../api/queries';
import type { PastDay } from '../api/shapes';
import { ChangeCell, difference } from '../history/change-cell';
import { useLine } from '../lines/line-context';
import { OnTimeFigure } from '../plan/headlines';
import { useCaller } from '../shell/session';
import { DayChart, Legend, type Series } from '../ui/charts';
import { Button } from '../ui/controls';
import { amount, counted, dayName, exact, fullDate, percent, sum, withUnit } from '../ui/format';
import { Empty, Loaded, ShowMore } from '../ui/states';
import { Badge, Card, Figure, Table } from '../ui/surfaces';
import { CloseDayDialog } from './close-day-dialog';
import { FlowCells, flowsShown, ranAsPlanned } from './flows';
import { DayProductsDialog } from './day-products-dialog';

/** With more days than this, the differences over the bars would run into each other. */
const DAYS_MARKED = 14;

export function ActualsTab(): ReactElement {
  const { line } = useLine();
  const pastDays = usePages<PastDay>(['line', line.id, 'past-days'], `lines/${line.id}/past-days`, { brief: 'true' });
  return (
    <Loaded query={pastDays} what="the past days">
      {(days) =>
        days.length === 0 ? (
          <div className="card">
            <Empty icon={CalendarClock} title="No past days yet">
              Once a day is closed or has passed, what happened stands here beside what was planned.
            </Empty>
          </div>
        ) : (
          <>
            <Summary days={days} />
            <div className="pair">
              <PlannedAndActual title="Run time" field="runTime" days={days.toReversed()} />
              <PlannedAndActual title="Stock at the day’s end" field="stock" days={days.toReversed()} />
            </div>
            <Card
              title="Planned against actual"
              note="A signed figure is the difference from the plan. A day with no report is taken to have run as planned."
              className="in-full"
            >
              <PastDays days={days} />
              <ShowMore query={pastDays} />
            </Card>
          </>
        )
      }
    </Loaded>
  );
}

function Summary({ days }: { days: PastDay[] }): ReactElement {
  const { line } = useLine();
  const actual = (field: Exclude<keyof PastDay['actual'], 'runs'>): number =>
    sum(days, (day) => day.actual[field] ?? 0);
  const planned = sum(days, (day) => day.planned?.runTime ?? 0);
  const demand = actual('delivered') + actual('unmet');
  const reported = days.filter((day) => day.runTimeReported);
  const kept = reported.filter(ranAsPlanned).length;
  return (
    <dl className="figures card">
      <Figure
        label={`Run in ${counted(days.length, 'day')}`}
        value={exact(actual('runTime'))}
        unit={`of ${withUnit(planned, line.timeUnit)} planned`}
        share={actual('runTime') / planned}
      />
      <Figure
        label="Ran as planned"
        value={exact(kept)}
        unit={`of ${counted(reported.length, 'reported day')}`}
        share={kept / reported.length}
      />
      {flowsShown(line, days).late ? (
        <OnTimeFigure
          onTime={sum(days, ({ actual }) => actual.delivered - (actual.late ?? 0))}
          late={actual('late')}
          lost={actual('unmet')}
          waiting={days[0]!.actual.backlog ?? 0}
        />
      ) : (
        <Figure
          label="Demand met"
          value={percent(actual('delivered'), demand)}
          unit={`of ${amount(demand)}`}
          share={actual('delivered') / demand}
        />
      )}
    </dl>
  );
}

function PlannedAndActual({
  title,
  field,
  days,
}: {
  title: string;
  field: 'runTime' | 'stock';
  days: PastDay[];
}): ReactElement {
  const series: Series[] = [
    { name: 'Planned', look: 'outline', values: days.map((day) => day.planned?.[field] ?? null) },
    {
      name: 'Actual',
      look: 'solid',
      values: days.map((day) => day.actual[field]),
      marks:
        days.length > DAYS_MARKED
          ? undefined
          : days.map((day) => difference({ from: day.planned?.[field] ?? null, to: day.actual[field] })),
    },
  ];
  return (
    <Card title={title}>
      <DayChart label={`${title}, planned and actual`} dates={days.map((day) => day.date)} series={series} />
      <Legend series={series} />
    </Card>
  );
}

function PastDays({ days }: { days: PastDay[] }): ReactElement {
  const { line } = useLine();
  const { mayPublish } = useCaller();
  const [reporting, setReporting] = useState<string>();
  const [opened, setOpened] = useState<string>();
  const { produced, ...columns } = flowsShown(line, days);
  return (
    <>
      <Table label="Past days">
        <thead>
          <tr>
            <th>Day</th>
            <th>Plan</th>
            <th className="number wide-only">Planned run</th>
            {['Actual run', ...Object.values(columns)].map((name) => (
              <th key={name} className="number">
                {name}
              </th>
            ))}
            <th className="number">Report</th>
          </tr>
        </thead>
        <tbody>
          {days.map(({ date, closed, version, planned, actual }) => (
            <tr key={date}>
              <th scope="row" className="unbroken">
                <button className="link" onClick={() => setOpened(date)}>
                  {fullDate(date)}
                </button>
                {actual.runs && !ranAsPlanned({ planned, actual }) && <small>Other runs than planned</small>}
              </th>
              <td className="unbroken">
                {version === null ? 'None' : <a href={`#/lines/${line.id}/versions/${version}`}>Version {version}</a>}
              </td>
              <td className="number muted wide-only">{planned ? exact(planned.runTime) : '–'}</td>
              <ChangeCell from={planned?.runTime ?? null} to={actual.runTime} />
              <FlowCells columns={columns} planned={planned} actual={actual} />
              <td className="number">
                {closed ? <Badge tone="good">Closed</Badge> : <Badge>No report</Badge>}{' '}
                {mayPublish && (
                  <Button
                    look="quiet"
                    icon={Pencil}
                    aria-label={`${closed ? 'Correct the report for' : 'Report on'} ${dayName(date)}`}
                    onClick={() => setReporting(date)}
                  />
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </Table>
      {opened && <DayProductsDialog date={opened} onClose={() => setOpened(undefined)} />}
      {reporting && <CloseDayDialog date={reporting} onClose={() => setReporting(undefined)} />}
    </>
  );
}
