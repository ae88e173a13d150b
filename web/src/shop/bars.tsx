import { Pin, Snowflake } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Day } from '../plan/digest';
import { ShortKey } from '../plan/short-mark';
import { exact } from '../ui/format';
import type { Machine, Shift, TimedRun, Timetable } from './timetable';

const BATCHES_IN_THE_KEY = 20;
const LETTERS_IN_A_NARROW_BAR = 3;

interface BarsProps {
  shift: Shift;
  /** The time that the whole width stands for. */
  span: number;
  colours: Timetable['colours'];
  /** What lies over a run, or over an idle day. */
  children?: (run?: TimedRun) => ReactElement;
}

export function Bars({ shift: { machine, hours, runs }, span, colours, children }: BarsProps): ReactElement {
  const share = (time: number, of: number): { width: string } => ({ width: `${(100 * time) / of}%` });
  return (
    <div className={hours > 0 ? 'hours' : 'hours closed'} style={hours > 0 ? share(hours, span) : undefined}>
      {runs.length === 0 && <span className="run idle">{children?.()}</span>}
      {runs.flatMap((run) => [
        run.changeover && (
          <i key={`to ${run.batchId}`} className="changeover" style={share(run.changeoverTime, hours)} />
        ),
        <span
          key={`run ${run.batchId}`}
          className={`run ${colours.get(run.batchId)}`}
          style={share(run.runTime, hours)}
        >
          {children?.(run)}
          <span aria-hidden className={beginsLikeAnother(run.batchId, machine) ? 'cut-at-start' : undefined}>
            <bdi>{run.batchId}</bdi>
          </span>
          <b aria-hidden>{exact(run.runTime)}</b>
        </span>,
      ])}
    </div>
  );
}

/** Names such as mould-12 and mould-13 differ at the end, so that is what a narrow bar must keep. */
function beginsLikeAnother(batchId: string, { batches }: Machine): boolean {
  const start = batchId.slice(0, LETTERS_IN_A_NARROW_BAR);
  return batches.some(({ id }) => id !== batchId && id.startsWith(start));
}

export function ScheduleKey({
  timetable,
  days,
  waits,
}: {
  timetable: Timetable;
  days: Day[];
  waits: boolean;
}): ReactElement {
  const running = new Set(days.flatMap(({ runs = [] }) => runs.map(({ batchId }) => batchId)));
  const batches = [...timetable.colours].filter(([id]) => running.has(id));
  return (
    <ul className="legend">
      {batches.length <= BATCHES_IN_THE_KEY &&
        batches.map(([id, colour]) => (
          <li key={id}>
            <span className={`swatch run ${colour}`} /> {id}
          </li>
        ))}
      <li>
        <span className="swatch changeover" /> Changeover
      </li>
      <li>
        <span className="swatch" /> Available
      </li>
      {days.some((day) => day.pinned) && (
        <li>
          <Pin /> Pinned
        </li>
      )}
      {days.some((day) => day.frozen) && (
        <li>
          <Snowflake /> Frozen
        </li>
      )}
      <ShortKey days={days} waits={waits} />
    </ul>
  );
}
