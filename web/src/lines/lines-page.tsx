import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query';
import { ChevronLeft, ChevronRight, Download, Factory, Plus, SearchX } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { ask, download, withQuery } from '../api/client';
import { pollEvery } from '../api/queries';
import type { Overview } from '../api/shapes';
import { useCaller } from '../shell/session';
import { Button, SearchField, SelectField } from '../ui/controls';
import { amount, counted, dayAmongYears, exact, percent } from '../ui/format';
import { useTitle } from '../ui/hooks';
import { Empty, Failure, Loaded } from '../ui/states';
import { Figure } from '../ui/surfaces';
import { CONCERNS, LinesTable } from './lines-table';

const LINES_SHOWN = 100;
const FILTERS = { '': 'All lines', attention: 'Needs attention', ...CONCERNS };

/** The route's own parameters, which the address holds, so that a view can be bookmarked and gone back to. */
type View = Partial<Record<'search' | 'only' | 'archived' | 'sort' | 'descending' | 'cursor', string>>;

export function LinesPage({ query }: { query: URLSearchParams }): ReactElement {
  useTitle('Lines');
  const { mayPlan } = useCaller();
  const { search, only, archived, sort, descending, cursor }: View = Object.fromEntries(query);
  const view: View = { search, only, archived, sort, descending };
  const show = (change: View): void => location.replace(`#${withQuery('/', { ...view, ...change })}`);
  // The address changes a moment after a key is pressed, which would move the caret and drop quick keys.
  const [typed, setTyped] = useState<string>();

  const overview = useQuery({
    queryKey: ['lines', view, cursor],
    queryFn: ({ signal }) =>
      ask<Overview>('GET', withQuery('overview', { ...view, cursor, limit: String(LINES_SHOWN) }), { signal }),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => pollEvery(state.data?.items.some((line) => line.state === 'planning')),
  });
  const saving = useMutation({
    mutationFn: () => download(withQuery('overview', { ...view, format: 'csv' }), 'lines.csv'),
  });
  const isFiltered = Boolean(search || only || archived || cursor);
  const isEmpty = !isFiltered && !overview.isPlaceholderData && overview.data?.totals.lines === 0;
  const hasArchive = Boolean(archived || overview.data?.archivedCount);

  return (
    <>
      <div className="page-head">
        <h1>{archived ? 'Archived lines' : 'Lines'}</h1>
        <div className="row" onBlur={() => setTyped(undefined)}>
          {(!isEmpty || hasArchive) && (
            <>
              <SearchField
                among="lines"
                value={typed ?? search ?? ''}
                onChange={(text) => {
                  setTyped(text);
                  show({ search: text });
                }}
              />
              <SelectField<string>
                hideLabel
                label="Show"
                value={archived ? 'archived' : (only ?? '')}
                options={{ ...FILTERS, ...(hasArchive && { archived: 'Archived' }) }}
                onChange={(chosen) =>
                  show(chosen === 'archived' ? { only: '', archived: 'true' } : { only: chosen, archived: '' })
                }
              />
              <Button icon={Download} busy={saving.isPending} onClick={() => saving.mutate()}>
                CSV
              </Button>
            </>
          )}
          {mayPlan && (
            <a href="#/new-line" className="button primary">
              <Plus /> New line
            </a>
          )}
        </div>
      </div>
      <Failure error={saving.error} />
      <Loaded query={overview} what="the lines">
        {({ totals, items, nextCursor }) =>
          items.length > 0 ? (
            <>
              {!archived && <Totals {...totals} isFiltered={Boolean(search || only)} />}
              <div className="card">
                <LinesTable
                  lines={items}
                  archived={Boolean(archived)}
                  sort={sort ?? 'worst'}
                  descending={Boolean(descending)}
                  onSort={(by, down) => show({ sort: by, descending: down ? 'true' : '' })}
                />
                {totals.lines > items.length && (
                  <Pages
                    start={Number(cursor ?? 0)}
                    count={items.length}
                    total={totals.lines}
                    hasNext={nextCursor !== null}
                    onMove={(start) => show({ cursor: start > 0 ? String(start) : '' })}
                  />
                )}
              </div>
            </>
          ) : (
            <div className="card">
              {isFiltered ? (
                <Empty icon={SearchX} title="No line matches" action={<a href="#/">See all lines</a>} />
              ) : (
                <Empty
                  icon={Factory}
                  title="No lines yet"
                  action={mayPlan && <a href="#/new-line">Start from a spreadsheet of orders</a>}
                >
                  A line is a machine, or a shop of them, with its products. Once it has demand, it gets a plan.
                </Empty>
              )}
            </div>
          )
        }
      </Loaded>
    </>
  );
}

function Totals(totals: Overview['totals'] & { isFiltered: boolean }): ReactElement {
  const { lines, needAttention, short, delivered, unmet, firstShortage, isFiltered } = totals;
  return (
    <dl className="figures card">
      <Figure label={isFiltered ? 'Lines that match' : 'Lines'} value={exact(lines)}>
        {needAttention === 0 ? 'None needs' : `${exact(needAttention)} ${needAttention === 1 ? 'needs' : 'need'}`}{' '}
        attention
      </Figure>
      <Figure label="Demand met" value={percent(delivered, delivered + unmet)} share={delivered / (delivered + unmet)}>
        {amount(delivered)} of {amount(delivered + unmet)}
      </Figure>
      <Figure label="Short" value={amount(unmet)}>
        {short > 0 ? `on ${counted(short, 'line')}` : 'on no line'}
      </Figure>
      <Figure label="First shortage" value={firstShortage ? dayAmongYears(firstShortage) : 'None'} />
    </dl>
  );
}

interface PagesProps {
  start: number;
  count: number;
  total: number;
  hasNext: boolean;
  onMove: (start: number) => void;
}

function Pages({ start, count, total, hasNext, onMove }: PagesProps): ReactElement {
  return (
    <div className="row end">
      <span className="muted">
        {exact(start + 1)} to {exact(start + count)} of {exact(total)}
      </span>
      <Button
        icon={ChevronLeft}
        aria-label="Previous lines"
        disabled={start === 0}
        onClick={() => onMove(start - LINES_SHOWN)}
      />
      <Button
        icon={ChevronRight}
        aria-label="Next lines"
        disabled={!hasNext}
        onClick={() => onMove(start + LINES_SHOWN)}
      />
    </div>
  );
}
