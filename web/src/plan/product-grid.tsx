import { Pin, SearchX, Snowflake, TriangleAlert } from 'lucide-react';
import { useDeferredValue, useMemo, useState, type ReactElement } from 'react';
import type { ShopProblem, ProductDay } from '../api/shapes';
import { Check, SearchField, Segments } from '../ui/controls';
import { DayGrid } from '../ui/day-grid';
import { amount, dayName, exact, longestId, matcher, sum } from '../ui/format';
import type { GridCell, Place } from '../ui/grid-row';
import { Empty } from '../ui/states';
import { Card } from '../ui/surfaces';
import { ChangeDot, type Changes } from './changes';
import type { Day, Shortage } from './digest';

const MEASURES = {
  stock: 'Stock',
  demand: 'Demand',
  produced: 'Made',
  delivered: 'Delivered',
  toOutlets: 'Outlets',
  unmet: 'Short',
};
type Measure = keyof typeof MEASURES;

function measured(flows: ProductDay, measure: Measure): number {
  return measure === 'demand' ? flows.delivered + flows.unmet : flows[measure];
}

interface ProductGridProps {
  problem: ShopProblem;
  days: Day[];
  shortages: Shortage[];
  changes: Changes;
  onChoose: (productId: string, date: string) => void;
}

export function ProductGrid({
  problem: { products },
  days,
  shortages,
  changes,
  onChoose,
}: ProductGridProps): ReactElement {
  const [measure, setMeasure] = useState<Measure>('stock');
  const [search, setSearch] = useState('');
  const [onlyShort, setOnlyShort] = useState(false);
  const wanted = useDeferredValue(search);
  const short = useMemo(() => new Set(shortages.map(({ product }) => product)), [shortages]);
  const rows = useMemo(() => {
    const matches = matcher(wanted);
    return [...products.keys()].filter((index) => (!onlyShort || short.has(index)) && matches(products[index]!.id));
  }, [products, wanted, onlyShort, short]);
  const largest = useMemo(
    () =>
      Math.max(
        ...days.map((day) =>
          day.products.reduce((most, each) => Math.max(most, measured(each, measure), each.unmet), 0),
        ),
      ),
    [days, measure],
  );

  const totals = useMemo(
    () => days.map((day) => sum(rows, (index) => measured(day.products[index]!, measure))),
    [days, rows, measure],
  );

  const flowsAt = ({ row, column }: Place): ProductDay => days[column]!.products[rows[row]!]!;

  function cell(place: Place): GridCell {
    const flows = flowsAt(place);
    const value = measured(flows, measure);
    if (flows.unmet > 0) {
      // A short product has no stock, so that cell has room to say what is missing.
      const text = measure === 'stock' ? `−${amount(flows.unmet)}` : amount(value);
      return { className: 'short', content: text, label: `Short ${text}` };
    }
    const fill = measure === 'stock' && value > 0 ? value / products[rows[place.row]!]!.stockLimit : 0;
    return { content: amount(value), fill, className: value === 0 ? 'muted' : fill >= 1 ? 'full' : undefined };
  }

  function detail(place: Place): ReactElement {
    const { id, produced, delivered, unmet, toOutlets, stock } = flowsAt(place);
    return (
      <>
        <strong>
          {id}, {dayName(days[place.column]!.date)}:
        </strong>{' '}
        {exact(produced)} made · {exact(delivered)} of {exact(delivered + unmet)} delivered · {exact(toOutlets)} to
        outlets · {exact(stock)} in stock, of {exact(products[rows[place.row]!]!.stockLimit)}
      </>
    );
  }

  const tools = (
    <>
      <Segments label="Show" value={measure} options={MEASURES} onChange={setMeasure} />
      <Check checked={onlyShort} onChange={setOnlyShort}>
        Only short
      </Check>
      <SearchField value={search} onChange={setSearch} />
    </>
  );
  const note = `${rows.length < products.length ? `${exact(rows.length)} of ${exact(products.length)}. ` : ''}${measure === 'stock' ? 'Bars show how full the stock is. ' : ''}Choose a cell to chart its product.`;
  return (
    <Card title="Products" note={note} tools={tools} className="products">
      {rows.length === 0 ? (
        <Empty icon={SearchX} title="No product matches" />
      ) : (
        <DayGrid
          label={`${MEASURES[measure]} by product and day`}
          rowCount={rows.length}
          dates={days.map((day) => day.date)}
          characters={amount(largest).length + 2}
          idCharacters={longestId(products)}
          rowHeader={(row) => (
            <>
              <span title={products[rows[row]!]!.id}>{products[rows[row]!]!.id}</span>
              {short.has(rows[row]!) && <TriangleAlert className="bad" role="img" aria-label="Goes short" />}
            </>
          )}
          dayMarks={(column) => (
            <>
              {changes.has(days[column]!.date) && (
                <span role="img" aria-label="Changed">
                  <ChangeDot {...changes.get(days[column]!.date)!} />
                </span>
              )}
              {days[column]!.pinned && <Pin role="img" aria-label="Pinned" />}
              {days[column]!.frozen && <Snowflake role="img" aria-label="Frozen" />}
            </>
          )}
          cell={cell}
          totals={{ name: measure === 'stock' ? 'Total stock' : 'Total', values: totals }}
          detail={detail}
          onChoose={(place) => onChoose(flowsAt(place).id, days[place.column]!.date)}
        />
      )}
    </Card>
  );
}
