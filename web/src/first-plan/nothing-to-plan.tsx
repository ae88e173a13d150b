import { useQuery } from '@tanstack/react-query';
import { Inbox } from 'lucide-react';
import type { ReactElement } from 'react';
import { ask, withQuery } from '../api/client';
import { applyChanges, useLineChange } from '../api/queries';
import type { Page, StoredDemand } from '../api/shapes';
import { useLine } from '../lines/line-context';
import { useCaller } from '../shell/session';
import { Button } from '../ui/controls';
import { counted, fullDate } from '../ui/format';
import { Empty, Failure } from '../ui/states';

/** Says where the line's demand is, if it has any, and offers a line that was never planned to start there. */
export function NothingToPlan(): ReactElement {
  const { line, changeCount, status } = useLine();
  const { mayPlan, mayPublish } = useCaller();
  const { firstOpenDay, latest, archived } = status;
  const firstDateFrom = async (from?: string): Promise<string | undefined> =>
    (await ask<Page<StoredDemand>>('GET', withQuery(`lines/${line.id}/demand`, { from, limit: '1' }))).items[0]?.date;
  const { data: date } = useQuery({
    queryKey: ['line', line.id, 'nearest demand', firstOpenDay],
    queryFn: async () => (await firstDateFrom(firstOpenDay)) ?? (await firstDateFrom()) ?? null,
  });
  const start = useLineChange(line.id, () => applyChanges(line.id, { settings: { startDate: date } }, changeCount));
  const mayStart = date && mayPlan && !latest;

  const actions = !archived && (
    <>
      <div className="row">
        {mayStart && (
          <Button look="primary" busy={start.isPending} onClick={() => start.mutate()}>
            Start the line on {fullDate(date)}
          </Button>
        )}
        {mayPublish && (
          <a className={`button ${mayStart ? '' : 'primary'}`} href={`#/lines/${line.id}/demand`}>
            Add demand
          </a>
        )}
      </div>
      <Failure error={start.error} />
    </>
  );
  return (
    <Empty icon={Inbox} title="Nothing to plan" action={actions}>
      There is no demand in the {counted(line.horizonDays, 'day')} from {fullDate(firstOpenDay)}.{' '}
      {date &&
        (date < firstOpenDay ? 'All that is stored is for earlier days. ' : `The next is for ${fullDate(date)}. `)}
      {mayStart
        ? 'A line with a start date plans from there, and moves on when you close a day.'
        : 'A plan appears here as soon as some is typed in, uploaded or sent by another system.'}
    </Empty>
  );
}
