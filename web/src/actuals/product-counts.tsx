import { useState, type ReactElement } from 'react';
import type { Quantities } from '../../../src/input/quantities';
import type { DayReport } from '../api/shapes';
import { useLine } from '../lines/line-context';
import { ordersWait } from '../plan/orders';
import { NumberField, SearchField } from '../ui/controls';
import { amount, keysOf, matcher, numberText, quantityFault, typedNumber } from '../ui/format';
import { LongForm } from '../ui/long-form';

const COLUMNS = {
  produced: { heading: 'Good output', label: 'Good output' },
  stock: { heading: 'Counted stock', label: 'Counted stock' },
  backlog: { heading: 'Still waiting', label: 'Orders still waiting' },
  room: { heading: 'Room at outlets', label: 'Outlet room' },
};

/** For each column, what is typed by product id. */
export type Counts = Record<keyof typeof COLUMNS, Map<string, string>>;

export function countsOf(report: DayReport | undefined): Counts {
  const typed = (quantities: Quantities | null | undefined): Map<string, string> =>
    new Map(Object.entries(quantities ?? {}).map(([id, quantity]) => [id, numberText(quantity)]));
  return {
    produced: typed(report?.produced),
    stock: typed(report?.stock),
    backlog: typed(report?.backlog),
    room: typed(report?.outletRoom?.products),
  };
}

/** Of a column with no faults. */
export function quantitiesOf(typed: Map<string, string>): Quantities | undefined {
  const filled = [...typed].filter(([, text]) => text.trim() !== '');
  return filled.length > 0
    ? Object.fromEntries(filled.map(([id, text]) => [id, typedNumber(text) as number]))
    : undefined;
}

/** In a sentence, since its row may be scrolled or searched out of view. */
export function firstFaultIn(counts: Counts): string | undefined {
  for (const column of keysOf(COLUMNS))
    for (const [id, text] of counts[column])
      if (quantityFault(text)) return `${COLUMNS[column].label} of ${id} ${quantityFault(text)}.`;
  return undefined;
}

interface ProductCountsProps {
  counts: Counts;
  plannedStock: Map<string, number> | undefined;
  /** What the runs make at their rates. */
  expected: Map<string, number>;
  onChange: (counts: Counts) => void;
}

export function ProductCounts({ counts, plannedStock, expected, onChange }: ProductCountsProps): ReactElement {
  const { line } = useLine();
  const [search, setSearch] = useState('');
  const ids = line.products.map(({ id }) => id).filter(matcher(search));
  // A column that the line has no use for still shows where another sender filled it.
  const used = { produced: line.batches, stock: true, backlog: ordersWait(line), room: line.outletScope === 'horizon' };
  const columns = keysOf(COLUMNS).filter((column) => used[column] || counts[column].size > 0);
  const planned = line.batches ? undefined : plannedStock;
  return (
    <>
      <div className="row spread">
        <p className="muted">
          {line.batches
            ? 'What you leave empty is worked out from the runs.'
            : 'Where nothing was counted, the stock is worked out.'}
        </p>
        <SearchField value={search} onChange={setSearch} />
      </div>
      <LongForm
        className="counts"
        count={ids.length}
        headings={[
          'Product',
          ...(planned ? ['Planned stock'] : []),
          ...columns.map((column) => COLUMNS[column].heading),
        ]}
      >
        {(row) => {
          const id = ids[row]!;
          return (
            <>
              <span className="clipped" title={id}>
                {id}
              </span>
              {planned && <span className="clipped muted">{planned.has(id) && amount(planned.get(id)!)}</span>}
              {columns.map((column) => (
                <NumberField
                  key={column}
                  hideLabel
                  label={`${COLUMNS[column].label} of ${id}`}
                  placeholder={column === 'produced' ? numberText(expected.get(id) ?? 0) : undefined}
                  value={counts[column].get(id) ?? ''}
                  error={quantityFault(counts[column].get(id) ?? '')}
                  onChange={(text) => onChange({ ...counts, [column]: new Map(counts[column]).set(id, text) })}
                />
              ))}
            </>
          );
        }}
      </LongForm>
    </>
  );
}
