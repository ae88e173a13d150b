import type { ReactElement, ReactNode } from 'react';
import { useLine } from '../lines/line-context';
import { amount, dayName, exact, fullDate, sum } from '../ui/format';
import { Headings } from '../ui/surfaces';
import { missing, type Day } from './digest';
import { reasonInBrief } from './reasons';

export function PrintedDays({ days }: { days: Day[] }): ReactElement {
  const { timeUnit } = useLine().line;
  return (
    <section>
      <h2>Run time{timeUnit && ` (${timeUnit})`}</h2>
      <table>
        <Headings texts={['Day', 'Why not longer']} numbers={['Run', 'Available', 'Made', 'Delivered', 'Short']} />
        <tbody>
          {days.map((day) => (
            <tr key={day.date}>
              <th scope="row">{fullDate(day.date)}</th>
              <td>{reasonInBrief(day)}</td>
              <td className="number">
                <strong>{exact(day.runTime)}</strong>
              </td>
              <td className="number">{exact(day.maxRunTime)}</td>
              <td className="number">{amount(sum(day.products, ({ produced }) => produced))}</td>
              <td className="number">{amount(sum(day.products, ({ delivered }) => delivered))}</td>
              <td className="number">{amount(sum(day.short, missing))}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

export function PrintedShortages({ days, waits }: { days: Day[]; waits: boolean }): ReactNode {
  if (days.every((day) => day.short.length === 0)) return undefined;
  const explained = days.some((day) => day.shortages);
  return (
    <section>
      <h2>Shortages</h2>
      <table>
        <Headings
          texts={['Day', 'Product', ...(explained ? ['Cause'] : [])]}
          numbers={waits ? ['Waiting', 'Lost'] : ['Short']}
        />
        <tbody>
          {days.flatMap(({ date, short, shortages }) => {
            const causes = new Map(shortages?.map(({ productId, message }) => [productId, message]));
            return short.map(({ id, unmet, backlog = 0 }) => (
              <tr key={`${date} ${id}`}>
                <td className="unbroken">{dayName(date)}</td>
                <th scope="row">{id}</th>
                {explained && <td>{causes.get(id)}</td>}
                {waits && <td className="number">{exact(backlog)}</td>}
                <td className="number">{exact(unmet)}</td>
              </tr>
            ));
          })}
        </tbody>
      </table>
    </section>
  );
}
