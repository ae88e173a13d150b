import { PackageCheck } from 'lucide-react';
import type { ReactElement } from 'react';
import { amount, counted, exact, percent, shortDate } from '../ui/format';
import { Empty } from '../ui/states';
import { Card, Headings, Table } from '../ui/surfaces';
import type { Shortage } from './digest';
import { allOrders } from './orders';

const LISTED = 50;

interface ShortagesProps {
  shortages: Shortage[];
  /** Whether orders may wait, so that late is told from lost. */
  waits: boolean;
  current: boolean;
  onChoose: (productId: string, date: string) => void;
}

export function Shortages({ shortages, waits, current, onChoose }: ShortagesProps): ReactElement {
  const count = `${counted(shortages.length, 'product')}${shortages.length > LISTED ? `, the soonest ${exact(LISTED)} shown` : ''}`;
  const note = current ? `${count}. Choose one to see what would cure it.` : count;
  return (
    <Card title="Shortages" note={shortages.length > 0 && note} className="shortages">
      {shortages.length === 0 ? (
        <Empty icon={PackageCheck} title="Nothing goes short" />
      ) : (
        <Table label="Short products">
          <Headings texts={['Product']} numbers={waits ? ['Late', 'Lost', 'On time'] : ['Short', 'Met']} />
          <tbody>
            {shortages.slice(0, LISTED).map(({ id, dates, ...orders }) => (
              <tr key={id}>
                <th scope="row">
                  <button className="link" onClick={() => onChoose(id, dates[0]!)}>
                    {id}
                  </button>
                  <small>
                    {dates.length > 3
                      ? `${dates.length} days from ${shortDate(dates[0]!)}`
                      : dates.map(shortDate).join(', ')}
                    {orders.waiting > 0 && `; ${amount(orders.waiting)} still waiting at the end`}
                  </small>
                </th>
                {waits && <td className="number">{amount(orders.late)}</td>}
                <td className="number">{amount(orders.lost)}</td>
                <td className="number">{percent(orders.onTime, allOrders(orders))}</td>
              </tr>
            ))}
          </tbody>
        </Table>
      )}
    </Card>
  );
}
