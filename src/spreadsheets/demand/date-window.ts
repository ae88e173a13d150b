import { LIMITS } from '../../input/limits';
import { optionName } from '../sheet-options.schema';
import type { DemandReading } from './body';
import { PastLimit, type Dates } from './demand-sums';

/** Why a date is left out, if it is. */
export type DateWindow = (date: string) => string | undefined;

/** The dates that were asked for. Where they are more than the limit, history goes first, and then far periods' days. */
export function dateWindow(found: Iterable<Dates>, options: DemandReading): DateWindow {
  const { firstOpenDay } = options;
  let { from = '0000', to = '9999' } = options;
  let [early, late] = [`before ${from}`, `after ${to}`];
  const lists = [...found];
  const all = [...new Set(lists.flat())].sort();
  const within = (): string[] => all.filter((date) => date >= from && date <= to);
  const limit = `the limit of ${LIMITS.days} days`;

  if (
    within().length > LIMITS.days &&
    firstOpenDay !== undefined &&
    firstOpenDay > from &&
    within().at(-1)! >= firstOpenDay
  )
    [from, early] = [firstOpenDay, `history before ${firstOpenDay}, as the file has more than ${limit}`];
  if (within().length > LIMITS.days) {
    const last = within()[LIMITS.days - 1]!;
    const isFarPeriod = lists.some((dates) => dates.length > 1 && dates.at(-1)! > last);
    if (!isFarPeriod || firstOpenDay === undefined || last < firstOpenDay) {
      const remedy = `keep fewer with ${optionName('from')} or ${optionName('to')}`;
      throw new PastLimit(`${limit}, from ${within()[0]} to ${within().at(-1)}; ${remedy}`);
    }
    [to, late] = [last, `after ${last}, as the file has more than ${limit}`];
  }
  return (date) => (date < from ? early : date > to ? late : undefined);
}
