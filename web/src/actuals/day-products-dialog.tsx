import { useQuery } from '@tanstack/react-query';
import { useState, type ReactElement } from 'react';
import { readAll } from '../api/client';
import type { PastDay } from '../api/shapes';
import { useLine } from '../lines/line-context';
import { SearchField } from '../ui/controls';
import { exact, fullDate, matcher } from '../ui/format';
import { Loaded } from '../ui/states';
import { Dialog, Headings, Table } from '../ui/surfaces';
import { FlowCells, flowsShown, RunsCompared } from './flows';

const LISTED = 100;

type PastProduct = NonNullable<PastDay['products']>[number];

const stockMoved = ({ planned, actual }: PastProduct): number => Math.abs(actual.stock - (planned ?? actual).stock);

export function DayProductsDialog({ date, onClose }: { date: string; onClose: () => void }): ReactElement {
  const { line } = useLine();
  const [search, setSearch] = useState('');
  const past = useQuery({
    queryKey: ['line', line.id, 'past-day', date],
    queryFn: async () => {
      const [day] = await readAll<PastDay>(`lines/${line.id}/past-days`, { from: date, to: date });
      day?.products?.sort((a, b) => stockMoved(b) - stockMoved(a));
      return day ?? null;
    },
  });
  const matches = matcher(search);
  const found = past.data?.products?.filter(({ id }) => matches(id)) ?? [];
  const columns = flowsShown(line, past.data ? [past.data] : []);
  return (
    <Dialog title={`${fullDate(date)}, by product`} onClose={onClose}>
      {past.data?.actual.runs && <RunsCompared {...past.data} />}
      <div className="row spread">
        <p className="muted">
          The largest difference in stock first{found.length > LISTED && `: ${LISTED} of ${exact(found.length)}`}.
        </p>
        <SearchField value={search} onChange={setSearch} />
      </div>
      <Loaded query={past} what="the products">
        {() => (
          <Table label="Products">
            <Headings texts={['Product']} numbers={Object.values(columns)} />
            <tbody>
              {found.slice(0, LISTED).map(({ id, counted, planned, actual }) => (
                <tr key={id}>
                  <th scope="row">
                    {id} {counted && <span className="muted">counted</span>}
                  </th>
                  <FlowCells columns={columns} planned={planned} actual={actual} />
                </tr>
              ))}
            </tbody>
          </Table>
        )}
      </Loaded>
    </Dialog>
  );
}
