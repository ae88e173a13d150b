import { CircleCheck, Clock, Pin, Snowflake, Store, TriangleAlert } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { useLine } from '../lines/line-context';
import { useCaller } from '../shell/session';
import { amount, brief, exact, fullDate, keysOf, someOf, sum, withUnit } from '../ui/format';
import { Badge, Card } from '../ui/surfaces';
import { inParts, type Day } from './digest';
import { PinForm } from './pin-form';
import { ReasonList } from './reason-list';
import { reasonsOf, type Told } from './reasons';

const LISTED = 3;
const CAUSES_LISTED = 50;
const FLOWS = { produced: 'Made', delivered: 'Delivered', toOutlets: 'Outlets', stock: 'Stock' };

interface DayPanelProps {
  day: Day;
  was?: number | null;
  waits: boolean;
  current: boolean;
  onCure: (productId: string) => void;
}

/** With batches, the limits and the pin belong to a machine's day, which has a panel of its own. */
export function DayPanel({ day, was, waits, current, onCure }: DayPanelProps): ReactElement {
  const { line } = useLine();
  const { mayPlan } = useCaller();
  const badges = (
    <>
      {!day.runs && <HeldBadge held={day.pinned ? 'pinned' : day.frozen ? 'frozen' : undefined} />}
      {!day.outletsOpen && <Badge icon={Store}>Outlets closed</Badge>}
    </>
  );
  return (
    <Card title={fullDate(day.date)} className="day-panel" tools={badges}>
      <p className="figure">
        {exact(day.runTime)} <small>of {withUnit(day.maxRunTime, line.timeUnit)}</small>{' '}
        {was != null && was !== day.runTime && <Badge tone="changed">was {exact(was)}</Badge>}
      </p>
      {!day.runs && (
        <div>
          <div className="row spread">
            <h3>Why not longer?</h3>
            {current && <a href={`#/lines/${line.id}/what-if`}>See what would help</a>}
          </div>
          <ReasonList reasons={reasonsOf(day)} />
        </div>
      )}
      <div>
        <div className="row spread">
          <h3>Short on this day</h3>
          {current && day.short.length > 0 && (
            <button className="link" onClick={() => onCure(day.short[0]!.id)}>
              Find a cure
            </button>
          )}
        </div>
        <ReasonList reasons={shortOn(day, waits)} />
      </div>
      <dl>
        {keysOf(FLOWS).map((flow) => (
          <div key={flow}>
            <dt>{FLOWS[flow]}</dt>
            <dd>{brief(sum(day.products, (product) => product[flow]))}</dd>
          </div>
        ))}
      </dl>
      {current && mayPlan && !day.runs && <PinForm day={day} />}
    </Card>
  );
}

function shortOn({ short, shortages }: Day, waits: boolean): Told[] {
  if (short.length === 0) return [{ icon: CircleCheck, text: 'Nothing' }];
  if (!shortages) {
    const first = short.slice(0, LISTED).map(({ id, unmet }) => `${id} by ${amount(unmet)}`);
    return [{ icon: TriangleAlert, text: someOf(first, LISTED, short.length) }];
  }
  const causes = new Map(shortages.map(({ productId, message }) => [productId, message]));
  const first = short.slice(0, CAUSES_LISTED).map(({ id, unmet, backlog }) => ({
    icon: unmet > 0 ? TriangleAlert : Clock,
    text: `${id}: ${inParts({ [waits ? 'lost' : 'short']: unmet, waiting: backlog })}. ${causes.get(id) ?? ''}`,
  }));
  const more = short.length - first.length;
  return more > 0 ? [...first, { icon: TriangleAlert, text: `and ${exact(more)} more, marked in the grid` }] : first;
}

export function HeldBadge({ held }: { held: 'pinned' | 'frozen' | undefined }): ReactNode {
  return (
    held && (
      <Badge tone="info" icon={held === 'pinned' ? Pin : Snowflake}>
        {held === 'pinned' ? 'Pinned' : 'Frozen'}
      </Badge>
    )
  );
}
