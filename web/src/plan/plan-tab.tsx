import { History, LoaderCircle, OctagonAlert } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { useDiff, useVersion } from '../api/queries';
import { NothingToPlan } from '../first-plan/nothing-to-plan';
import { useLine } from '../lines/line-context';
import { clockTime } from '../ui/format';
import { Empty, Failure, Loaded } from '../ui/states';
import { Notice } from '../ui/surfaces';
import { News, type Seen } from './news';
import { PlanView } from './plan-view';

export function PlanTab({ seen }: { seen: Seen }): ReactElement {
  const { status } = useLine();
  if (status.latest && status.state !== 'no-demand') return <LatestPlan latest={status.latest.version} seen={seen} />;
  return (
    <div className="card">
      {status.state === 'planning' && <Empty icon={LoaderCircle} title="Working out the first plan" />}
      {status.state === 'failed' && <Empty icon={OctagonAlert} title="There is no plan yet" />}
      {status.state === 'no-demand' && <NothingToPlan />}
    </div>
  );
}

function LatestPlan({ latest, seen }: { latest: number; seen: Seen }): ReactElement {
  const { line } = useLine();
  // A large plan may take longer to load than the next one takes to appear, so each load is allowed to finish.
  const [wanted, setWanted] = useState(latest);
  const query = useVersion(line.id, wanted);
  if (wanted !== latest && !query.isFetching) setWanted(latest);

  const shown = query.data?.version ?? wanted;
  const diff = useDiff(line.id, Math.min(seen.version ?? shown, shown), shown);
  return (
    <Loaded query={query} what="the plan">
      {(solved) => (
        <>
          {diff.data && <News shown={solved} seen={seen} diff={diff.data} />}
          <Failure error={diff.error} />
          <PlanView solved={solved} diff={diff.data} current />
        </>
      )}
    </Loaded>
  );
}

export function EarlierPlan({ version }: { version: number }): ReactElement {
  const { line } = useLine();
  return (
    <Loaded query={useVersion(line.id, version)} what="the plan">
      {(solved) => (
        <>
          <Notice icon={History} actions={<a href={`#/lines/${line.id}`}>Go to the latest plan</a>}>
            <strong>This is version {solved.version}</strong>, as it was planned on{' '}
            {clockTime(solved.createdAt, line.timeZone)}.
          </Notice>
          <PlanView solved={solved} />
        </>
      )}
    </Loaded>
  );
}
