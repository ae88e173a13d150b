import { LogOut, SearchX } from 'lucide-react';
import { useEffect, useRef, type ReactElement } from 'react';
import { Route, Switch, useLocation } from 'wouter';
import { forgetKey } from '../api/key';
import { useLivePlans } from '../api/live';
import { DeadLettersPage } from '../dead-letters/dead-letters-page';
import { useDeadLetters } from '../dead-letters/queries';
import { LinePage } from '../lines/line-page';
import { LinesPage } from '../lines/lines-page';
import { CopyLinePage, NewLinePage } from '../settings/new-line-page';
import { Button } from '../ui/controls';
import { Empty, PageGuard } from '../ui/states';
import { Toasts } from '../ui/toast';
import { ConnectionBadge, Outage } from './connection';
import { ConnectionContext } from './connection-context';
import { useCaller } from './session';
import { ThemeButton } from './theme';

function signOut(): void {
  forgetKey();
  location.reload();
}

export function App(): ReactElement {
  const caller = useCaller();
  const connection = useLivePlans();
  const letters = useDeadLetters({ state: 'open' });
  const main = useRef<HTMLElement>(null);
  const [path = '/', query = ''] = useLocation()[0].split('?');
  const atDeadLetters = path === '/dead-letters';
  const page = path.split('/', 3).join('/');
  const shownPage = useRef(page);
  useEffect(() => {
    if (shownPage.current === page) return;
    shownPage.current = page;
    // The link that led here is gone, and with it the keyboard's place.
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [page]);

  return (
    <ConnectionContext value={connection}>
      <header className="top-bar">
        <button className="skip button" onClick={() => main.current?.focus()}>
          Skip to the content
        </button>
        <a href="#/" className="brand" aria-label="Batch Planner">
          <img src="icon.svg" alt="" />
          <span>Batch Planner</span>
        </a>
        <nav aria-label="Main">
          <a href="#/" aria-current={!atDeadLetters}>
            Lines
          </a>
          <a href="#/dead-letters" aria-current={atDeadLetters}>
            Refused messages{' '}
            {Boolean(letters.data?.length) && (
              <span className="count">{`${letters.data!.length}${letters.hasNextPage ? '+' : ''}`}</span>
            )}
          </a>
        </nav>
        <ConnectionBadge connection={connection} />
        <ThemeButton />
        {caller.authenticated && (
          <>
            <span className="muted">
              {caller.name} · {caller.role}
            </span>
            <Button look="quiet" icon={LogOut} aria-label="Sign out" onClick={signOut} />
          </>
        )}
        <Outage connection={connection} />
      </header>
      <main ref={main} tabIndex={-1}>
        <PageGuard key={page}>
          <Switch location={path}>
            <Route path="/">
              <LinesPage query={new URLSearchParams(query)} />
            </Route>
            <Route path="/dead-letters" component={DeadLettersPage} />
            {caller.mayPlan && <Route path="/new-line" component={NewLinePage} />}
            {caller.mayPlan && <Route path="/new-line/:id">{({ id }) => <CopyLinePage id={id} />}</Route>}
            <Route<{ id: string; tab?: string }> path="/lines/:id/:tab?/*?">
              {({ id, tab }) => <LinePage id={id} tab={tab} />}
            </Route>
            <Empty icon={SearchX} title="There is no such page" action={<a href="#/">See all lines</a>} />
          </Switch>
        </PageGuard>
        <Toasts />
      </main>
    </ConnectionContext>
  );
}
