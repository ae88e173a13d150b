import { Check, Wrench } from 'lucide-react';
import type { CSSProperties, ReactElement } from 'react';
import { fromThousandths, toThousandths } from '../../../src/input/quantities';
import { useLine } from '../lines/line-context';
import { dayName, exact, sum, withUnit } from '../ui/format';
import { Card } from '../ui/surfaces';
import type { Shift, TimedRun, Timetable } from './timetable';

/** A mould has a few products. One with thousands would bury the runs. */
const PRODUCTS_LISTED = 24;
/** At full size, under the head of an A4 or Letter page. A run takes some lines before its products. */
const LINES_ON_A_PAGE = 24;
const LINES_OF_A_RUN = 3;
const SMALLEST_PRINT = 0.4;

/** A machine's work on the first of these days. */
export function MachineSheet({ shifts, colours }: { shifts: Shift[]; colours: Timetable['colours'] }): ReactElement {
  const { timeUnit } = useLine().line;
  const { machine, hours, runs, mounted } = shifts[0]!;
  const next = shifts.slice(1).find((shift) => shift.runs.length > 0);
  const nextRun = next?.runs[0];
  const note = hours > 0 ? `${withUnit(hours, timeUnit)} available` : 'Not working on this day';
  const lines = sum(
    runs,
    ({ batch }) => LINES_OF_A_RUN + Math.min(PRODUCTS_LISTED + 1, Object.keys(batch.rates).length),
  );
  const fit = Math.max(SMALLEST_PRINT, Math.min(1, LINES_ON_A_PAGE / lines));
  return (
    <Card title={machine.name} note={note} className="sheet">
      {runs.length === 0 && <p className="figure">No runs {mounted && <small>{mounted} stays mounted</small>}</p>}
      <ol style={{ '--fit': fit } as CSSProperties}>
        {runs.map((run, at) => (
          <li key={run.batchId} className={colours.get(run.batchId)}>
            <p className="muted">
              {run.changeover ? <Wrench /> : <Check />} {preparation(run, runs[at - 1]?.batchId ?? mounted, timeUnit)}
            </p>
            <p className="figure">
              Run {run.batchId} for {withUnit(run.runTime, timeUnit)}
            </p>
            <Yields run={run} />
          </li>
        ))}
      </ol>
      <p className="muted">
        {nextRun
          ? `Next, on ${dayName(next.date)}: ${nextRun.changeover ? 'change over to' : 'go on with'} ${nextRun.batchId}.`
          : 'No later run is planned.'}
      </p>
    </Card>
  );
}

function preparation(
  { batchId, changeover, changeoverTime }: TimedRun,
  before: string | undefined,
  unit: string | undefined,
): string {
  if (!changeover) return `${batchId} is mounted`;
  const steps = before ? `Take off ${before} and mount ${batchId}` : `Mount ${batchId}`;
  return changeoverTime > 0 ? `${steps}: ${withUnit(changeoverTime, unit)}` : steps;
}

function Yields({ run: { batch, runTime } }: { run: TimedRun }): ReactElement {
  const rates = Object.entries(batch.rates);
  return (
    <table aria-label={`Yield of ${batch.id}`}>
      <thead>
        <tr>
          <th>Product</th>
          <th className="number">Should yield</th>
          <th className="number by-hand">Good output</th>
        </tr>
      </thead>
      <tbody>
        {rates.slice(0, PRODUCTS_LISTED).map(([id, rate]) => (
          <tr key={id}>
            <th scope="row">{id}</th>
            <td className="number">{exact(fromThousandths(toThousandths(rate) * runTime))}</td>
            <td className="by-hand" />
          </tr>
        ))}
        {rates.length > PRODUCTS_LISTED && (
          <tr>
            <td colSpan={2}>and {exact(rates.length - PRODUCTS_LISTED)} more products</td>
          </tr>
        )}
      </tbody>
    </table>
  );
}
