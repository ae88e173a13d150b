import type { ReactElement } from 'react';
import type { Understood } from '../api/shapes';
import { counted, exact, fullDate, someOf } from '../ui/format';
import { Notice } from '../ui/surfaces';
import { Hint, inFormWords } from './option-hints';
import type { SheetOptions } from './use-sheet';

const LAYOUTS = {
  list: 'A row for each date and product',
  'dates-down': 'Dates down, products across',
  'dates-across': 'Products down, dates across',
};
const DATE_ORDERS = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

interface UnderstoodProps {
  understood: Understood;
  /** Further facts, by their name. */
  more?: Record<string, string>;
  /** With these, a note that names a choice offers it. */
  options?: SheetOptions;
  onChange?: (options: SheetOptions) => void;
}

export function WhatWasUnderstood({ understood, more, options, onChange }: UnderstoodProps): ReactElement {
  const { dateOrder, decimal, unknownProducts, products, firstDate, lastDate, leftOut = [] } = understood;
  const columns = Object.entries(understood.columns).map(
    ([role, { letter, header }]) => `${role} in ${letter}${header && ` (${header})`}`,
  );
  const skipped = understood.skipped.filter((entry) => !leftOut.some(({ message }) => message === entry));
  const facts = {
    Layout: `${LAYOUTS[understood.layout]}, header in row ${understood.headerRow}`,
    Sheet: understood.sheet,
    Columns: columns.join(', '),
    Dates: `${fullDate(firstDate)} to ${fullDate(lastDate)}: ${counted(understood.dateCount, 'day')}${dateOrder ? `, read ${DATE_ORDERS[dateOrder]}` : ''}`,
    Total: `${exact(understood.total)} in ${counted(understood.rowCount, 'row')}${decimal ? `, read with a decimal ${decimal}` : ''}`,
    Products: someOf(
      products.slice(0, 6).map(({ id, total }) => `${id} (${exact(total)})`),
      6,
      products.length,
    ),
    'Not read': someOf(skipped.map(inFormWords), 5),
    ...more,
  };
  return (
    <section className="stack" aria-label="What was understood">
      {unknownProducts.length > 0 && (
        <Notice tone="warn">
          The line does not have {someOf(unknownProducts, 5)}. That demand is stored, but not planned until the product
          is added.
        </Notice>
      )}
      {leftOut.length > 0 && (
        <Notice tone="warn">
          <strong>Left out</strong>
          <ul>
            {leftOut.map(({ reason, quantity, rows, rowCount }) => (
              <li key={reason}>
                {exact(quantity)}
                {rowCount > 0 &&
                  ` in ${rowCount === 1 ? 'row' : 'rows'} ${someOf(rows.map(String), 5, rowCount)}`}: {reason}
              </li>
            ))}
          </ul>
        </Notice>
      )}
      {understood.notes.map((note) => (
        <Hint key={note} message={note} options={options} onChange={onChange} />
      ))}
      <dl className="facts">
        {Object.entries(facts).map(
          ([name, fact]) =>
            fact && (
              <div key={name}>
                <dt>{name}</dt>
                <dd>{fact}</dd>
              </div>
            ),
        )}
      </dl>
    </section>
  );
}
