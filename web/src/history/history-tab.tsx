import { History } from 'lucide-react';
import type { ReactElement } from 'react';
import { useLocation } from 'wouter';
import { useDiff, usePages, useVersion, type Solved } from '../api/queries';
import type { ListedVersion } from '../api/shapes';
import { useLine } from '../lines/line-context';
import { clockTime, counted, exact, percent, withUnit } from '../ui/format';
import { Empty, Loaded, ShowMore } from '../ui/states';
import { Card, Headings, Notice, Table } from '../ui/surfaces';
import { Comparison } from './comparison';
import { causeName, CHANNELS, summaryOfCauses } from './wording';

const CAUSES_SHOWN = 100;

export function HistoryTab(chosen: { from?: number; to?: number }): ReactElement {
  const { line, status } = useLine();
  const versions = usePages<ListedVersion>(['line', line.id, 'versions'], `lines/${line.id}/plans`);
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
  const to = chosen.to ?? status.latest.version;
  // Numbers have gaps where versions were pruned, or lost in a restore.
  const before = versions.data?.find(({ version }) => version < to)?.version;
  const pair = { from: chosen.from ?? before ?? (versions.hasNextPage ? Math.max(1, to - 1) : to), to };
  const compare = ({ from, to }: typeof pair): void =>
    navigate(`/lines/${line.id}/history/${from}/${to}`, { replace: true });

  return (
    <div className="beside">
      <Card title="Versions" note={`Choose any two. Times are in ${line.timeZone}.`} className="versions">
        <Loaded query={versions} what="the versions">
          {(items) => (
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
          )}
        </Loaded>
        <ShowMore query={versions} />
      </Card>
      <div className="stack">{(chosen.from !== undefined || !versions.isPending) && <Compared {...pair} />}</div>
    </div>
  );
}

function VersionCell({ item }: { item: ListedVersion }): ReactElement {
  const { line } = useLine();
  const { totalRunTime, totalDelivered, totalUnmet, status } = item.plan;
  return (
    <th scope="row">
      <a href={`#/lines/${line.id}/versions/${item.version}`}>Version {item.version}</a>{' '}
      <span className="muted">{clockTime(item.createdAt, line.timeZone)}</span>
      <p>{summaryOfCauses(item)}</p>
      <small>
        Run time {withUnit(totalRunTime, line.timeUnit)} · {percent(totalDelivered, totalDelivered + totalUnmet)} met
        {status === 'feasible' && ' · not proven'}
      </small>
    </th>
  );
}

function Compared({ from, to }: { from: number; to: number }): ReactElement {
  const { line } = useLine();
  const [version, diff] = [useVersion(line.id, to), useDiff(line.id, from, to)];
  const names = { from: `Version ${from}`, to: `Version ${to}` };
  return (
    <Loaded query={{ ...version, data: version.isPlaceholderData ? undefined : version.data }} what="the version">
      {(solved) => (
        <>
          {from === to ? (
            <Notice>A comparison takes two different versions.</Notice>
          ) : (
            <Loaded query={diff} what="the comparison">
              {(changes) => <Comparison diff={changes} days={solved.plan.days} base={from} names={names} />}
            </Loaded>
          )}
          <Causes solved={solved} />
        </>
      )}
    </Loaded>
  );
}

function Causes({ solved: { version, causes, causeCount } }: { solved: Solved }): ReactElement {
  const { line } = useLine();
  const note = `${counted(causeCount, 'change')}${causeCount > CAUSES_SHOWN ? `, the first ${exact(CAUSES_SHOWN)} shown` : ''}`;
  return (
    <Card title={`What caused version ${version}`} note={note}>
      <Table label="Causes">
        <Headings texts={['Change', 'By', 'Through', 'When']} />
        <tbody>
          {causes.slice(0, CAUSES_SHOWN).map((cause, index) => (
            <tr key={index}>
              <th scope="row">{causeName(cause)}</th>
              <td>
                {cause.by} <small>{cause.eventId}</small>
              </td>
              <td>{CHANNELS[cause.via]}</td>
              <td>{clockTime(cause.at, line.timeZone)}</td>
            </tr>
          ))}
        </tbody>
      </Table>
    </Card>
  );
}
