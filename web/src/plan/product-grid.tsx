import { Pin, SearchX, Snowflake } from 'lucide-react';
import { useDeferredValue, useMemo, useState, type ReactElement } from 'react';
import type { ProductDay, ShopProblem } from '../api/shapes';
import { Check, SearchField, Segments } from '../ui/controls';
import { DayGrid } from '../ui/day-grid';
import { amount, dayName, exact, longestId, matcher, sum } from '../ui/format';
import type { Place } from '../ui/grid-row';
import { Empty } from '../ui/states';
import { Card } from '../ui/surfaces';
import { ChangeDot, type Changes } from './changes';
import { inParts, missing, type Day, type Shortage } from './digest';
import { Measured, measuresOf, type Measure } from './measures';
import { ordersOn, ordersWait } from './orders';
import { OnPaper } from './paper';
import { PrintedProducts } from './printed-products';
import { ShortMark } from './short-mark';

interface ProductGridProps {
  problem: ShopProblem;
  days: Day[];
  shortages: Shortage[];
  changes: Changes;
  onChoose: (productId: string, date: string) => void;
}

export function ProductGrid({ problem, days, shortages, changes, onChoose }: ProductGridProps): ReactElement {
  const { products } = problem;
  const [chosen, setMeasure] = useState<Measure>('stock');
  const [measures, waits] = useMemo(() => [measuresOf(problem), ordersWait(problem)] as const, [problem]);
  const measure = measures[chosen] ? chosen : 'stock';
  const measured = useMemo(() => new Measured(problem, days, measure), [problem, days, measure]);
  const [search, setSearch] = useState('');
  const [onlyShort, setOnlyShort] = useState(false);
  const wanted = useDeferredValue(search);
  const short = useMemo(() => new Map(shortages.map(({ product, lost }) => [product, lost])), [shortages]);
  const rows = useMemo(() => {
    const matches = matcher(wanted);
    return [...products.keys()].filter((index) => (!onlyShort || short.has(index)) && matches(products[index]!.id));
  }, [products, wanted, onlyShort, short]);
  const largest = useMemo(
    () =>
      Math.max(
        ...days.map((day, column) =>
          day.products.reduce((most, each, index) => Math.max(most, measured.value(column, index), missing(each)), 0),
        ),
      ),
    [days, measured],
  );
  const totals = useMemo(
    () => ({
      name: measure === 'stock' ? 'Total stock' : 'Total',
      values: days.map((_, column) => sum(rows, (index) => measured.value(column, index))),
    }),
    [days, rows, measure, measured],
  );

  const characters = amount(largest).length + 2;
  const flowsAt = ({ row, column }: Place): ProductDay => days[column]!.products[rows[row]!]!;

  function detail(place: Place): ReactElement {
    const { id, produced, received, delivered, toOutlets, stock } = flowsAt(place);
    const { stockLimit, safetyStock } = products[rows[place.row]!]!;
    const { demand, onTime, late, lost, waiting } = ordersOn(problem, days, place.column, rows[place.row]!);
    const parts = [
      `${exact(produced)} made`,
      received && `${exact(received)} received`,
      waits ? `${exact(onTime)} of ${exact(demand)} on time` : `${exact(delivered)} of ${exact(demand)} delivered`,
      waits && inParts({ 'delivered late': late, waiting, lost }),
      `${exact(toOutlets)} to outlets`,
      `${exact(stock)} in stock, of ${exact(stockLimit)}`,
      safetyStock && `safety stock ${exact(safetyStock)}`,
    ];
    return (
      <>
        <strong>
          {id}, {dayName(days[place.column]!.date)}:
        </strong>{' '}
        {parts.filter(Boolean).join(' · ')}
      </>
    );
  }

  const tools = (
    <>
      <Segments label="Show" value={measure} options={measures as Record<Measure, string>} onChange={setMeasure} />
      <Check checked={onlyShort} onChange={setOnlyShort}>
        Only short
      </Check>
      <SearchField value={search} onChange={setSearch} />
    </>
  );
  const note = `${rows.length < products.length ? `${exact(rows.length)} of ${exact(products.length)}. ` : ''}${measure === 'stock' ? 'Bars show how full the stock is. ' : ''}Choose a cell to chart its product.`;
  const keepsSafety = measure === 'stock' && products.some(({ safetyStock }) => safetyStock);
  const key = (waits || keepsSafety) && (
    <ul className="legend cell-key">
      <li>
        <span className="short" /> {waits ? 'Orders are lost' : 'Short'}
      </li>
      {waits && (
        <li>
          <span className="waiting" /> Orders wait
        </li>
      )}
      {keepsSafety && (
        <li>
          <span className="low" /> Below safety stock
        </li>
      )}
    </ul>
  );
  return (
    <>
      <Card title="Products" note={note} tools={tools} className="products">
        {rows.length === 0 ? (
          <Empty icon={SearchX} title="No product matches" />
        ) : (
          <DayGrid
            label={`${measures[measure]} by product and day`}
            rowCount={rows.length}
            dates={days.map((day) => day.date)}
            characters={characters}
            idCharacters={longestId(products)}
            rowHeader={(row) => (
              <>
                <span title={products[rows[row]!]!.id}>{products[rows[row]!]!.id}</span>
                {short.has(rows[row]!) && <ShortMark lost={short.get(rows[row]!)! > 0} label="Goes short" />}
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
            cell={({ row, column }) => measured.cell(column, rows[row]!)}
            totals={totals}
            detail={detail}
            onChoose={(place) => onChoose(flowsAt(place).id, days[place.column]!.date)}
          />
        )}
        {key}
      </Card>
      <OnPaper>
        <PrintedProducts title={measures[measure]!} {...{ products, rows, days, measured, totals, characters }} />
        {key}
      </OnPaper>
    </>
  );
}
