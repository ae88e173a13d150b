import { Archive, ArrowDown, ArrowUp, RefreshCw } from 'lucide-react';
import { memo, type ReactElement } from 'react';
import type { Concern, LineOverview, OverviewQuery } from '../api/shapes';
import { amount, dayAmongYears, keysOf, percent } from '../ui/format';
import { Age, Badge, Meter, Table } from '../ui/surfaces';

export const CONCERNS: Record<Concern, string> = {
  failed: 'Planning failed',
  short: 'Short',
  'demand-ends': 'Demand runs out',
  'not-closed': 'Days not closed',
  warnings: 'Warnings',
};

type Sort = OverviewQuery['sort'];

/** `down` where the largest value is the one to look at first. */
const COLUMNS: Record<Sort, { name: string; className?: string; down?: true }> = {
  name: { name: 'Line' },
  worst: { name: 'State' },
  firstShortage: { name: 'First shortage' },
  met: { name: 'Demand met', className: 'number' },
  unmet: { name: 'Short', className: 'number wide-only', down: true },
  use: { name: 'Machine use', className: 'number wide-only', down: true },
  demandUntil: { name: 'Demand until', className: 'wide-only' },
  lastClosedDay: { name: 'Last closed', className: 'wide-only' },
  plannedAt: { name: 'Planned', className: 'wide-only' },
};

interface LinesTableProps {
  lines: LineOverview[];
  archived: boolean;
  sort: string;
  descending: boolean;
  onSort: (by: Sort, descending: boolean) => void;
}

export function LinesTable({ lines, archived, sort, descending, onSort }: LinesTableProps): ReactElement {
  const Arrow = descending ? ArrowDown : ArrowUp;
  return (
    <div className="lines in-full">
      <Table label="Lines">
        <thead>
          <tr>
            {keysOf(COLUMNS).map((by) => {
              const { name, className, down = false } = COLUMNS[by];
              const order = descending ? 'descending' : 'ascending';
              return (
                <th key={by} className={className} aria-sort={by === sort ? order : undefined}>
                  <button type="button" onClick={() => onSort(by, by === sort ? !descending : down)}>
                    {name} {by === sort && <Arrow />}
                  </button>
                </th>
              );
            })}
          </tr>
        </thead>
        <tbody>
          {lines.map((line) => (
            <LineRow key={line.id} line={line} archived={archived} />
          ))}
        </tbody>
      </Table>
    </div>
  );
}

const LineRow = memo(function LineRow({ line, archived }: { line: LineOverview; archived: boolean }): ReactElement {
  const { id, name, plan, concerns } = line;
  const day = (date: string | null | undefined): string => (date ? dayAmongYears(date) : '–');
  return (
    <tr>
      <th scope="row">
        <a href={`#/lines/${id}`}>{name || id}</a> {name && <span className="muted wide-only">{id}</span>}
      </th>
      <td>
        <div className="row" title={line.remark}>
          {concerns.map((concern) => (
            <Badge key={concern} tone={concern === 'failed' || concern === 'short' ? 'bad' : 'warn'}>
              {CONCERNS[concern]}
            </Badge>
          ))}
          {archived ? (
            <Badge icon={Archive}>Archived</Badge>
          ) : line.state === 'planning' ? (
            <Badge tone="info" icon={RefreshCw}>
              Planning
            </Badge>
          ) : (
            concerns.length === 0 && <Badge tone="good">Fine</Badge>
          )}
        </div>
      </td>
      <td className="unbroken">{day(plan?.firstShortage)}</td>
      <td className="number">
        {plan ? percent(plan.delivered, plan.delivered + plan.unmet) : '–'}
        {plan && <Meter share={plan.delivered / (plan.delivered + plan.unmet)} />}
      </td>
      <td className={`number wide-only ${plan?.unmet ? 'shortfall' : 'muted'}`}>{plan ? amount(plan.unmet) : '–'}</td>
      <td className="number wide-only">{plan ? percent(plan.runTime, plan.availableTime) : '–'}</td>
      <td className="unbroken wide-only">{day(line.demandUntil)}</td>
      <td className="unbroken wide-only">{day(line.lastClosedDay)}</td>
      <td className="unbroken wide-only muted">
        {plan ? <Age of={plan.createdAt} timeZone={line.timeZone} /> : '–'}
        {plan?.proven === false && ', not proven'}
      </td>
    </tr>
  );
});
