import { addDays, daysBetween } from '../../input/dates';
import { quoted } from '../../input/fields';
import { grouped } from '../../input/limits';
import type { Warning } from '../../model/plan.schema';
import { Calendar, lastHorizonDay } from '../line/calendar';
import { ProductIds } from '../line/product-ids';
import type { Standing } from '../line/standing';
import { overtime, unknownCounts } from '../past/doubts';
import { doubtWarning, firstNamed, midnightWarnings } from '../posing/warnings';
import type { DayReport } from './report.schema';
import type { Effect } from './revisions';
import type { Update } from './update.schema';

// What a sender is told at once about input that was taken, yet may not do what they meant.

const PARTS_NAMED = 5;

export interface Taken<Fact> {
  fact: Fact & { writtenDate?: string };
  effect: Effect;
}

/** The ids that the updates have a quantity for, and that are not the line's. */
export function unknownProductsIn(taken: readonly Taken<Update>[], ids: ProductIds): Set<string> {
  const unknown = new Set<string>();
  for (const { fact, effect } of taken)
    for (const quantities of effect.stale ? [] : [fact.demand, fact.receipts ?? {}])
      for (const id of Object.keys(quantities)) if (quantities[id]! > 0 && !ids.knows(id)) unknown.add(id);
  return unknown;
}

export function demandNotes(
  line: Standing,
  taken: readonly Taken<Update>[],
  unknown: ReadonlySet<string> = unknownProductsIn(taken, new ProductIds(line.settings.products)),
): Warning[] {
  const { settings, firstDay, firstOpenDay } = line;
  const applied = taken.filter(({ effect }) => !effect.stale).map(({ fact }) => fact);
  const horizonEnd = lastHorizonDay(settings, firstOpenDay);
  const datesWhere = (holds: (date: string) => boolean): string[] => applied.map(({ date }) => date).filter(holds);

  return [
    ...staleNotes(taken, 'Forget the date'),
    ...aboutDates(
      'past-date',
      datesWhere((date) => date < firstDay),
      `past, and before the line's first day, ${firstDay}. Such demand is kept and changes nothing`,
    ),
    ...aboutDates(
      'past-date',
      datesWhere((date) => date >= firstDay && date < firstOpenDay),
      `past: the first open day is ${firstOpenDay}. Such demand is not planned, but corrects the stock that was left`,
    ),
    ...aboutDates(
      'beyond-horizon',
      datesWhere((date) => date > horizonEnd),
      `beyond the horizon, which ends on ${horizonEnd}. Such demand is kept until the horizon reaches it`,
    ),
    ...firstNamed(
      [...unknown],
      (productId) => ({
        code: 'unknown-product',
        message: `The line has no product ${quoted(productId)}, so what is sent for it is kept but not planned`,
        productId,
      }),
      (more) => `${more} more products are not the line's`,
    ),
    ...midnightNotes(line, applied),
  ];
}

/** `line` is as it stood before the report, and `sentHours` are those that a demand update gave the date. */
export function reportNotes(
  line: Standing,
  taken: Taken<Omit<DayReport, 'lineId'>>,
  sentHours?: number | null,
): Warning[] {
  const { settings, firstDay, firstOpenDay } = line;
  const { fact: report, effect } = taken;
  const { date } = report;
  const stale = staleNotes([taken], 'Withdraw the report');
  if (effect.stale) return stale;

  const ids = new ProductIds(settings.products);
  const doubts = [
    ...unknownCounts(date, report, (id) => ids.knows(id)),
    ...overtime(date, report, new Calendar(settings).hoursOn(date, sentHours), settings.batches),
  ];
  const onlyCounts = date === addDays(firstDay, -1) && report.stock;
  const early = `${date} is past, and before the line's first day, ${firstDay}: ${onlyCounts ? 'its counts replace the opening stock, and the rest' : 'the report is kept and'} changes nothing`;
  const skipped = daysBetween(firstOpenDay, date);
  const skips = `This also closes the ${skipped === 1 ? 'day' : `${grouped(skipped)} days`} from ${firstOpenDay}, as planned. If the date is wrong, withdraw the report`;
  return [
    ...stale,
    ...(date < firstDay ? [{ code: 'past-date', message: early, date }] : []),
    ...(skipped > 0 ? [{ code: 'days-skipped', message: skips, date }] : []),
    ...firstNamed(doubts, doubtWarning, (more) => `${more} more products are not the line's`),
    ...midnightNotes(line, [report]),
  ];
}

function staleNotes(taken: readonly Taken<{ date: string }>[], cure: string): Warning[] {
  const why = `If the stored revision is a mistake: ${cure.toLowerCase()}, and send this again`;
  return firstNamed(
    taken.filter(({ effect }) => effect.stale || effect.outranked.length > 0),
    ({ fact: { date }, effect: { stale, outranked } }) => {
      const parts =
        outranked.slice(0, PARTS_NAMED).map(quoted).join(', ') + (outranked.length > PARTS_NAMED ? ' and more' : '');
      return stale
        ? {
            code: 'stale',
            message: `This is stale and changes nothing: ${date} has its revision or a higher one. ${why}`,
            date,
          }
        : { code: 'outranked', message: `On ${date}, a higher revision keeps ${parts} as stored`, date };
    },
    (more) => `${more} more updates lose to a higher revision`,
  );
}

function aboutDates(code: string, dates: string[], text: string): Warning[] {
  const sorted = [...new Set(dates)].sort();
  if (sorted.length === 0) return [];
  const subject =
    sorted.length === 1
      ? `${sorted[0]} is`
      : `${grouped(sorted.length)} dates, from ${sorted[0]} to ${sorted.at(-1)}, are`;
  return [{ code, message: `${subject} ${text}`, date: sorted[0] }];
}

function midnightNotes({ settings }: Standing, facts: readonly { date: string; writtenDate?: string }[]): Warning[] {
  return midnightWarnings(
    facts.flatMap(({ date, writtenDate }) => (writtenDate ? [{ date, writtenDate }] : [])),
    settings,
  );
}
