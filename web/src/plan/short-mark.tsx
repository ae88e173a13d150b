import { Clock, TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Day } from './digest';

export function losesOrders({ short }: Day): boolean {
  return short.some(({ unmet }) => unmet > 0);
}

/** Orders that only wait are no alarm, so they get a mark of their own. */
export function ShortMark({ lost, label }: { lost: boolean; label?: string }): ReactElement {
  const named = label ? { role: 'img', 'aria-label': label } : {};
  return lost ? <TriangleAlert className="bad" {...named} /> : <Clock className="warn" {...named} />;
}

/** The marks of these days, as items of a legend. */
export function ShortKey({ days, waits }: { days: Day[]; waits: boolean }): ReactElement {
  return (
    <>
      {days.some(losesOrders) && (
        <li>
          <ShortMark lost /> {waits ? 'Orders are lost' : 'Shortage'}
        </li>
      )}
      {days.some((day) => day.short.length > 0 && !losesOrders(day)) && (
        <li>
          <ShortMark lost={false} /> Orders wait
        </li>
      )}
    </>
  );
}
