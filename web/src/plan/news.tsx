import { Sparkles } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import type { PlanDiff, PlanVersion } from '../api/shapes';
import { summaryOfCauses } from '../history/wording';
import { useLine } from '../lines/line-context';
import { Button } from '../ui/controls';
import { counted, signed } from '../ui/format';
import { Notice } from '../ui/surfaces';
import { ordersWait } from './orders';

/** Nobody dismisses the marks on a wall screen, where they would otherwise pile up until every day had one. */
const MARKS_LAST_MS = 30 * 60_000;

export interface Seen {
  /** The version that changes are marked against. */
  version: number | undefined;
  catchUp: () => void;
}

export function useSeenVersion(latest: number | undefined): Seen {
  const [version, setVersion] = useState(latest);
  if (version === undefined && latest !== undefined) setVersion(latest);
  useEffect(() => {
    const timer = setInterval(() => document.hidden || setVersion(latest), MARKS_LAST_MS);
    return () => clearInterval(timer);
  }, [latest]);
  return { version, catchUp: () => setVersion(latest) };
}

export function News({ shown, seen, diff }: { shown: PlanVersion; seen: Seen; diff: PlanDiff }): ReactElement {
  const changed = diff.days.filter((day) => day.runTime.to !== null).length;
  const { line } = useLine();
  const short = ordersWait(line) ? 'lost orders' : 'shortage';
  const effects = Object.entries({ 'run time': diff.totals.runTime, [short]: diff.totals.unmet }).flatMap(
    ([name, { from, to }]) => (from === to ? [] : `${name} ${signed((to ?? 0) - (from ?? 0))}`),
  );
  return (
    <Notice
      tone="changed"
      icon={Sparkles}
      actions={
        <>
          <a href={`#/lines/${shown.lineId}/history/${seen.version}/${shown.version}`}>Compare</a>
          <Button look="quiet" onClick={seen.catchUp}>
            Mark as seen
          </Button>
        </>
      }
    >
      <strong>Version {shown.version} is new.</strong> {summaryOfCauses(shown)}. {counted(changed, 'day')} changed since
      version {seen.version}
      {effects.length > 0 && `: ${effects.join(', ')}`}.
    </Notice>
  );
}
