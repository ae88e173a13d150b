import { quoted } from '../../input/fields';
import { grouped } from '../../input/limits';
import { fromThousandths, totalOf } from '../../input/quantities';
import { hoursOf } from '../../model/defaults';
import type { Warning } from '../../model/plan.schema';
import { Calendar } from '../line/calendar';
import { ProductIds } from '../line/product-ids';
import type { LineSettings } from '../line/settings.schema';
import { recentDoubts, type Doubt } from '../past/doubts';
import { holdingsOf, type Position } from '../past/position';
import type { LineProblem } from './line-problem';

const PRODUCTS_NAMED = 100;

/** A midnight-UTC timestamp that fell on another date than the one written. */
export interface Misdated {
  date: string;
  writtenDate: string;
}

/** One warning for each product that has demand, or receipts, but is not on the line, at its first date. */
export function unknownProductWarnings(entries: LineProblem['unknownDemand'], what = 'demand'): Warning[] {
  const byProduct = new Map<string, LineProblem['unknownDemand']>();
  for (const entry of entries) {
    if (!byProduct.get(entry.productId)?.push(entry)) byProduct.set(entry.productId, [entry]);
  }
  return firstNamed(
    [...byProduct],
    ([productId, own]) => ({
      code: 'unknown-product',
      message: `The line has no product ${quoted(productId)}, so its ${what} of ${grouped(totalOf(own, 'quantity'))} is not planned`,
      productId,
      date: own[0]!.date,
    }),
    (more) =>
      `${what === 'demand' ? 'Demand' : 'A receipt'} for ${more} more products that the line does not have is not planned`,
  );
}

/** What looks wrong in the past that a plan rests on. */
export function pastWarnings(position: Position, settings: LineSettings, firstDay: string): Warning[] {
  const calendar = new Calendar(settings);
  // Overtime that has been entered in the calendar since is no longer in doubt.
  const doubts = recentDoubts(position.doubts, firstDay).filter(
    (doubt) => doubt.code === 'unknown-product' || doubt.runTime > hoursOf(calendar.hoursOn(doubt.date), doubt.machine),
  );
  const doubted = new Set(doubts.map((doubt) => doubt.code === 'unknown-product' && doubt.productId));
  const orphans = orphanedStock(position, settings).filter(({ productId }) => !doubted.has(productId!));
  return [...doubts.map(doubtWarning), ...orphans];
}

export function doubtWarning(doubt: Doubt): Warning {
  const { code, date } = doubt;
  if (doubt.code === 'unknown-product') {
    const { productId, quantity } = doubt;
    const message = `The line has no product ${quoted(productId)}, so the ${grouped(quantity)} reported for it on ${date} is not used. Correct the report, or make the id an alias`;
    return { code, message, date, productId };
  }
  const where = doubt.machine ? ` on ${quoted(doubt.machine)}` : '';
  const message = `A run time of ${grouped(doubt.runTime)} is reported${where} for ${date}, which had ${grouped(doubt.hours)}. Check the unit`;
  return { code, message, date };
}

export function orphanedStock(position: Position, settings: LineSettings): Warning[] {
  const ids = new ProductIds(settings.products);
  const { stock, waiting } = holdingsOf(position, ids);
  const orphans = [...new Set([...stock.keys(), ...waiting.keys()])]
    .filter((id) => !ids.knows(id) && (stock.get(id) || waiting.has(id)))
    .sort();
  return firstNamed(
    orphans,
    (productId) => {
      const orders = (waiting.get(productId) ?? []).reduce((sum, { quantity }) => sum + quantity, 0);
      const left = [
        stock.get(productId) && `${grouped(fromThousandths(stock.get(productId)!))} in stock`,
        orders && `waiting orders of ${grouped(fromThousandths(orders))}`,
      ];
      const message = `The line no longer has ${quoted(productId)}, which leaves ${left.filter(Boolean).join(' and ')} out of the plan. Make the id an alias, or report it as 0`;
      return { code: 'orphaned-stock', message, productId };
    },
    (more) => `Stock of ${more} more products that the line no longer has is left out of the plan`,
  );
}

export function midnightWarnings(misdated: readonly Misdated[], { timeZone }: LineSettings): Warning[] {
  const [first] = misdated.toSorted((one, other) => one.date.localeCompare(other.date));
  if (!first) return [];
  const others = misdated.length > 1 ? `, and ${grouped(misdated.length - 1)} more went the same way` : '';
  const message = `Midnight UTC on ${first.writtenDate} was taken as ${first.date}, which it is in ${timeZone}${others}. If the date is meant as written, set timestamps to date, then remove these and send them again`;
  return [{ code: 'midnight-utc', message, date: first.date }];
}

/** One warning an item, up to a number that still fits in an event. */
export function firstNamed<Item>(
  items: readonly Item[],
  warningOf: (item: Item) => Warning,
  rest: (count: string) => string,
): Warning[] {
  const warnings = items.slice(0, PRODUCTS_NAMED).map(warningOf);
  if (items.length > warnings.length)
    warnings.push({ code: warnings[0]!.code, message: rest(grouped(items.length - warnings.length)) });
  return warnings;
}
