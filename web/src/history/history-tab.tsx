import { History } from 'lucide-react';
import type { ReactElement } from 'react';
import { useLocation } from 'wouter';
import { useDiff, usePages, useVersion } from '../api/queries';
import type { ListedVersion } from '../api/shapes';
import { useLine } from '../lines/line-context';
import { clockTime, percent, someOf, withUnit } from '../ui/format';
import { useDraft } from '../ui/hooks';
import { Empty, Loaded, ShowMore } from '../ui/states';
import { Card, Headings, Notice, Table } from '../ui/surfaces';
import { Causes } from './causes';
import { Comparison } from './comparison';
import { NO_QUESTION, PlannedDay, QuestionFields, useVersionFilter, type Question } from './looking-back';
import { summaryOfCauses } from './wording';

export function HistoryTab(chosen: { from?: number; to?: number }): ReactElement {
  const { line, status } = useLine();
  const [question = NO_QUESTION, keep] = useDraft<Question>(`history ${line.id}`, { guarded: false });
  const filter = useVersionFilter(question);
  const isFiltered = !filter || Object.keys(filter).length > 0;
  const listed = usePages<ListedVersion>(['line', line.id, 'versions'], `lines/${line.id}/plans`, filter);
  const versions = { ...listed, data: filter && listed.data };
  const [, navigate] = useLocation();
  if (!status.latest) {
    return (
      <div className="card">
        <Empty icon={History} title="No versions yet">
          Every plan is kept here, with what caused it.
        </Empty>
      </div>
    );
  }
  const newest = isFiltered ? versions.data?.[0]?.version : status.latest.version;
  const to = chosen.to ?? newest ?? status.latest.version;
  // Numbers have gaps where versions were pruned, or lost in a restore.
  const before = versions.data?.find(({ version }) => version < to)?.version;
  const pair = { from: chosen.from ?? before ?? (versions.hasNextPage ? Math.max(1, to - 1) : to), to };
  const compare = ({ from, to }: typeof pair): void =>
    navigate(`/lines/${line.id}/history/${from}/${to}`, { replace: true });
  const ask = (next: Question): void => {
    keep(next);
    navigate(`/lines/${line.id}/history`, { replace: true });
  };

  return (
    <div className="beside">
      <Card title="Versions" note={`Choose any two. Times are in ${line.timeZone}.`} className="versions">
        <QuestionFields question={question} onChange={ask} />
        <Loaded query={versions} what="the versions">
          {(items) =>
            items.length > 0 && (
              <Table label="Versions">
                <Headings texts={['From', 'To', 'Version and cause']} />
                <tbody>
                  {items.map((item) => (
                    <tr
                      key={item.version}
                      className={item.version === to || item.version === pair.from ? 'chosen' : undefined}
                    >
                      {(['from', 'to'] as const).map((side) => (
                        <td key={side}>
                          <input
                            type="radio"
                            name={side}
                            aria-label={`Compare ${side} version ${item.version}`}
                            checked={pair[side] === item.version}
                            onChange={() => compare({ ...pair, [side]: item.version })}
                          />
                        </td>
                      ))}
                      <VersionCell item={item} />
                    </tr>
                  ))}
                </tbody>
              </Table>
            )
          }
        </Loaded>
        <ShowMore query={listed} />
      </Card>
      <div className="stack">
        {versions.data?.length === 0 ? (
          <div className="card">
            <Empty icon={History} title={filter?.date ? 'That date was not planned' : 'There was no plan yet'}>
              No version that is kept {filter?.date ? 'covers it' : 'was made'}
              {filter?.asOf && (filter.date ? ' and was made by then' : ' by then')}.
            </Empty>
          </div>
        ) : (
          (chosen.from !== undefined || versions.data) && <Compared {...pair} date={filter?.date} />
        )}
      </div>
    </div>
  );
}

function VersionCell({ item }: { item: ListedVersion }): ReactElement {
  const { line } = useLine();
  const { totalRunTime, totalDelivered, totalUnmet, status } = item.plan;
  const authors = [...new Set(item.causes.filter(({ via }) => via !== 'clock').map(({ by }) => by))];
  return (
    <th scope="row">
      <a href={`#/lines/${line.id}/versions/${item.version}`}>Version {item.version}</a>{' '}
      <span className="muted">{clockTime(item.createdAt, line.timeZone)}</span>
      <p>
        {summaryOfCauses(item)} {authors.length > 0 && <span className="muted">by {someOf(authors, 2)}</span>}
      </p>
      <small>
        Run time {withUnit(totalRunTime, line.timeUnit)} · {percent(totalDelivered, totalDelivered + totalUnmet)} met
        {status === 'feasible' && ' · not proven'}
      </small>
    </th>
  );
}

function Compared({ from, to, date }: { from: number; to: number; date: string | undefined }): ReactElement {
  const { line } = useLine();
  const [version, diff] = [useVersion(line.id, to), useDiff(line.id, from, to)];
  const names = { from: `Version ${from}`, to: `Version ${to}` };
  return (
    <Loaded query={{ ...version, data: version.isPlaceholderData ? undefined : version.data }} what="the version">
      {(solved) => (
        <>
          {date && <PlannedDay solved={solved} date={date} />}
          <Causes solved={solved} />
          {from === to ? (
            <Notice>A comparison takes two different versions.</Notice>
          ) : (
            <Loaded query={diff} what="the comparison">
              {(changes) => <Comparison diff={changes} days={solved.plan.days} base={from} names={names} />}
            </Loaded>
          )}
        </>
      )}
    </Loaded>
  );
}
