import type { ReactElement } from 'react';
import { amount, exact, shortDate, weekdayName } from '../ui/format';
import type { Day } from './digest';
import type { Measured } from './measures';
import { acrossPages } from './paper';

/** What fits beside the ids on an upright A4 page. */
const CHARACTERS_ACROSS = 112;
const MOST_DAYS_ACROSS = 14;

interface PrintedProductsProps {
  title: string;
  products: readonly { id: string }[];
  /** The places of the products that the grid shows. */
  rows: number[];
  days: Day[];
  measured: Measured;
  totals: { name: string; values: number[] };
  /** The length of the longest text in a cell. */
  characters: number;
}

export function PrintedProducts(props: PrintedProductsProps): ReactElement {
  const { title, products, rows, days, measured, totals, characters } = props;
  const widest = Math.max(characters, amount(Math.max(...totals.values)).length + 1);
  return (
    <section>
      <h2>
        {title} by product and day
        {rows.length < products.length && `: only ${exact(rows.length)} of ${exact(products.length)} products`}
      </h2>
      {acrossPages(days.length, Math.min(MOST_DAYS_ACROSS, Math.floor(CHARACTERS_ACROSS / widest))).map((columns) => (
        <table key={columns[0]} className="by-day">
          <thead>
            <tr>
              <th>Product</th>
              {columns.map((column) => (
                <th key={column} className="number">
                  <small>{weekdayName(days[column]!.date)}</small> {shortDate(days[column]!.date)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((product) => (
              <tr key={product}>
                <th scope="row">{products[product]!.id}</th>
                {columns.map((column) => {
                  const { content, className = '' } = measured.cell(column, product);
                  return (
                    <td key={column} className={`number ${className}`}>
                      {content}
                    </td>
                  );
                })}
              </tr>
            ))}
            <tr className="totals">
              <th scope="row">{totals.name}</th>
              {columns.map((column) => (
                <td key={column} className="number">
                  {amount(totals.values[column]!)}
                </td>
              ))}
            </tr>
          </tbody>
        </table>
      ))}
    </section>
  );
}
