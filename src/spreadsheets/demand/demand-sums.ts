import { quoted } from '../../input/fields';
import { InputError } from '../../input/input-error';
import { grouped, LIMITS } from '../../input/limits';
import { fromThousandths, roundQuantity, toThousandths, type Quantities } from '../../input/quantities';
import { optionName } from '../sheet-options.schema';

/** The dates that share a quantity: one, or those of a week or a month. The same dates are always the same list. */
export type Dates = readonly string[];

/** Adds up order lines by date and product, and stops as soon as a limit is passed. */
export class DemandSums {
  private readonly byDate = new Map<string, Map<string, number>>();
  private readonly byPeriod = new Map<Dates, Map<string, number>>();
  private readonly products = new Set<string>();
  private pairs = 0;
  /** Quantities that were added to an earlier one for the same date and product. */
  repeats = 0;

  nameDate(date: string): Map<string, number> {
    let day = this.byDate.get(date);
    if (!day) refusePast(this.byDate.set(date, (day = new Map<string, number>())).size, LIMITS.days, 'days');
    return day;
  }

  nameProduct(id: string): void {
    refusePast(this.products.add(id).size, LIMITS.products, 'products');
  }

  add(dates: Dates, id: string, quantity: number): void {
    if (dates.length === 1) return this.addTo(this.nameDate(dates[0]!), dates[0]!, id, quantity);
    const period = this.byPeriod.get(dates) ?? this.byPeriod.set(dates, new Map()).get(dates)!;
    this.addTo(period, dates[0]!, id, quantity);
  }

  /** Each product's sum is spread, not each row: the odd units of many small orders would all fall on one day. */
  spreadPeriods(keeps: (date: string, quantity: number) => boolean): void {
    const { repeats } = this;
    for (const [dates, period] of this.byPeriod) {
      this.pairs -= period.size;
      for (const [id, sum] of period) {
        const step = Number.isInteger(roundQuantity(sum)) ? 1000 : 1;
        const upTo = (day: number): number => Math.ceil(((toThousandths(sum) / step) * day) / dates.length) * step;
        for (const [day, date] of dates.entries()) {
          const share = fromThousandths(upTo(day + 1) - upTo(day));
          if (keeps(date, share)) this.addTo(this.nameDate(date), date, id, share);
        }
      }
    }
    this.repeats = repeats;
  }

  private addTo(sums: Map<string, number>, date: string, id: string, quantity: number): void {
    const before = sums.get(id);
    if (before === undefined) refusePast(++this.pairs, LIMITS.productDays, 'products × days');
    else if (before > 0 && quantity > 0) this.repeats++;
    const sum = (before ?? 0) + quantity;
    if (sum > LIMITS.quantity) {
      const limit = `the limit of ${grouped(LIMITS.quantity)} for a quantity`;
      throw InputError.at('', `the rows for ${quoted(id)} on ${date} add up to more than ${limit}`);
    }
    sums.set(id, sum);
  }

  /** In a grid every product is named on every date, so an empty cell is a demand of 0. */
  fillGrid(): void {
    refusePast(this.byDate.size * this.products.size, LIMITS.productDays, 'products × days');
    for (const day of this.byDate.values()) for (const id of this.products) if (!day.has(id)) day.set(id, 0);
  }

  days(): { date: string; demand: Quantities }[] {
    return [...this.byDate.keys()].sort().map((date) => ({
      date,
      demand: Object.fromEntries([...this.byDate.get(date)!].map(([id, sum]) => [id, roundQuantity(sum)])),
    }));
  }

  totals(): { total: number; products: { id: string; total: number }[] } {
    const sums = new Map([...this.products].map((id) => [id, 0]));
    for (const day of this.byDate.values())
      for (const [id, sum] of day) sums.set(id, sums.get(id)! + toThousandths(sum));
    return {
      total: fromThousandths([...sums.values()].reduce((all, sum) => all + sum, 0)),
      products: [...sums].map(([id, sum]) => ({ id, total: fromThousandths(sum) })),
    };
  }
}

/** A file has too many products or dates. */
export class PastLimit extends InputError {
  constructor(limit: string) {
    super([{ field: '', message: `the file has more than ${limit}` }]);
  }
}

export function refusePast(count: number, limit: number, noun: string): void {
  if (count <= limit) return;
  const remedy = noun === 'products' ? `; keep the line's own with ${optionName('skip', ['unknown'])}` : '';
  throw new PastLimit(`the limit of ${grouped(limit)} ${noun}${remedy}`);
}
