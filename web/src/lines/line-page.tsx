import { CalendarCheck } from 'lucide-react';
import { useEffect, useRef, useState, type ReactElement } from 'react';
import { Redirect, Route, Switch } from 'wouter';
import { ActualsTab } from '../actuals/actuals-tab';
import { CloseDayDialog } from '../actuals/close-day-dialog';
import { useStatus, useStoredLine } from '../api/queries';
import { DemandTab } from '../demand/demand-tab';
import { HistoryTab } from '../history/history-tab';
import { useSeenVersion } from '../plan/news';
import { EarlierPlan, PlanTab } from '../plan/plan-tab';
import { SettingsTab } from '../settings/settings-tab';
import { useCaller } from '../shell/session';
import { TodayTab } from '../shop/today-tab';
import { Button } from '../ui/controls';
import { clockTime, counted, fullDate } from '../ui/format';
import { useTitle } from '../ui/hooks';
import { Loaded } from '../ui/states';
import { Notice } from '../ui/surfaces';
import { WhatIfTab } from '../what-if/what-if-tab';
import { ArchivedNotice } from './line-actions';
import { LineContext, useLine } from './line-context';
import { StateBadge } from './state-badge';

const TABS = {
  '': 'Plan',
  today: 'Today',
  demand: 'Demand',
  'what-if': 'What if',
  history: 'History',
  actuals: 'Actuals',
  settings: 'Settings',
};

export function LinePage({ id, tab = '' }: { id: string; tab?: string }): ReactElement {
  const [storedQuery, statusQuery] = [useStoredLine(id), useStatus(id)];
  useTitle(storedQuery.data?.line.name || id);
  return (
    <Loaded query={storedQuery} what="the line">
      {(stored) => (
        <Loaded query={statusQuery} what="the line">
          {(status) => (
            <LineContext value={{ ...stored, status }}>
              <LineTabs tab={tab === 'versions' ? 'history' : tab} />
            </LineContext>
          )}
        </Loaded>
      )}
    </Loaded>
  );
}

function LineTabs({ tab }: { tab: string }): ReactElement {
  const { line, status } = useLine();
  const { mayPublish } = useCaller();
  const offered = Object.entries(TABS).filter(([path]) => path !== 'today' || line.batches);
  const [closing, setClosing] = useState(false);
  const seen = useSeenVersion(status.latest?.version);
  const base = `/lines/${line.id}`;
  // On a phone the tabs scroll sideways.
  const tabs = useRef<HTMLElement>(null);
  useEffect(() => {
    const bar = tabs.current!;
    const observer = new ResizeObserver(() => {
      const { left = 0, width = 0 } = bar.querySelector('[aria-current="page"]')?.getBoundingClientRect() ?? {};
      bar.scrollLeft += left - bar.getBoundingClientRect().left - (bar.clientWidth - width) / 2;
    });
    observer.observe(bar);
    return () => observer.disconnect();
  }, [tab]);

  return (
    <>
      <div className="line-head">
        <div>
          <div className="row">
            <h1>{line.name || line.id}</h1>
            <StateBadge status={status} />
          </div>
          <p>
            {counted(status.productCount, 'product')} ·{' '}
            {line.startDate
              ? `Open from ${fullDate(status.firstOpenDay)}`
              : `${fullDate(status.today)} in ${line.timeZone}`}
          </p>
        </div>
        <nav ref={tabs} className="tabs" aria-label="Line">
          {offered.map(([path, name]) => (
            <a key={path} href={`#${base}${path && '/'}${path}`} aria-current={path === tab && 'page'}>
              {name}
            </a>
          ))}
        </nav>
        {mayPublish && !status.archived && (
          <Button icon={CalendarCheck} onClick={() => setClosing(true)}>
            Close a day
          </Button>
        )}
      </div>
      {status.archived && <ArchivedNotice />}
      {status.failure && (
        <Notice tone="bad">
          <strong>The latest changes could not be planned.</strong> {status.failure.message} (
          {counted(status.failure.attempts, 'attempt')} so far, the next on{' '}
          {clockTime(status.failure.retryAt, line.timeZone)})
        </Notice>
      )}
      <Switch>
        <Route path="/lines/:id">
          <PlanTab seen={seen} />
        </Route>
        <Route path="/lines/:id/today" component={TodayTab} />
        <Route path="/lines/:id/demand" component={DemandTab} />
        <Route path="/lines/:id/what-if" component={WhatIfTab} />
        <Route<{ from?: string; to?: string }> path="/lines/:id/history/:from?/:to?">
          {({ from, to }) => <HistoryTab from={Number(from) || undefined} to={Number(to) || undefined} />}
        </Route>
        <Route path="/lines/:id/versions/:version">{({ version }) => <EarlierPlan version={Number(version)} />}</Route>
        <Route path="/lines/:id/actuals" component={ActualsTab} />
        <Route path="/lines/:id/settings" component={SettingsTab} />
        {/* Not for any address: this page may be drawn once more after its reader has left it. */}
        <Route path="/lines/:id/*">{({ id }) => <Redirect to={`/lines/${id}`} replace />}</Route>
      </Switch>
      {closing && <CloseDayDialog onClose={() => setClosing(false)} />}
    </>
  );
}
