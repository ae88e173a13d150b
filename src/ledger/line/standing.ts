import { quoted } from '../../input/fields';
import { InputError } from '../../input/input-error';
import { fromThousandths, toThousandths } from '../../input/quantities';
import { machineOf } from '../../model/defaults';
import { dateIn, firstOpenDayOf } from './line-time';
import { idsOf } from './product-ids';
import type { LineProduct, LineSettings } from './settings.schema';

/** A line's settings, and where it stands in time. */
export interface Standing {
  settings: LineSettings;
  /** The day to whose morning the opening stock belongs. */
  firstDay: string;
  /** The first day before a change of time zone moved it back, so that undoing the change restores it. */
  beganOn: string | null;
  /** Days before this were skipped, and get no plan after the fact. */
  resumedOn: string | null;
  today: string;
  lastClosedDay: string | null;
  firstOpenDay: string;
}

export function newLine(settings: LineSettings, now: Date): Standing {
  const today = dateIn(settings.timeZone, now);
  const firstDay = settings.startDate ?? today;
  const line = {
    settings,
    firstDay,
    beganOn: null,
    resumedOn: null,
    today,
    lastClosedDay: null,
    firstOpenDay: firstDay,
  };
  return checked(line);
}

export interface Circumstances {
  now: Date;
  /** Every earlier change has been planned. */
  upToDate: boolean;
  /** The line comes back from the archive. */
  restored?: boolean;
}

/** The line under new settings, and whether its past now starts differently and has to be worked out again. */
export function withSettings(
  before: Standing,
  sent: LineSettings,
  { now, upToDate, restored }: Circumstances,
): { line: Standing; restated: boolean } {
  const begun = before.firstOpenDay > before.firstDay;
  const settings = begun ? { ...sent, products: keepingOpeningStock(before.settings.products, sent.products) } : sent;
  const today = dateIn(settings.timeZone, now);
  const start = settings.startDate ?? today;
  const firstOpenDay = firstOpenDayOf(start, before.lastClosedDay);

  // Until a day has passed, the first day moves with the start date. A time zone only ever moves it back.
  const onTheClock = !before.settings.startDate && !settings.startDate;
  const latest = begun ? before.firstDay : onTheClock ? (before.beganOn ?? before.firstDay) : start;
  const firstDay = earlier(latest, start);
  const beganOn = !begun && firstDay < latest ? latest : null;

  // A longer horizon would reach demand from past days on which there was nothing to plan.
  const skips =
    restored ||
    (!onTheClock && firstOpenDay > before.firstOpenDay) ||
    (upToDate && settings.horizonDays > before.settings.horizonDays);
  const resumedOn = skips ? firstOpenDay : before.resumedOn && earlier(before.resumedOn, firstOpenDay);

  const line = { settings, firstDay, beganOn, resumedOn, today, lastClosedDay: before.lastClosedDay, firstOpenDay };
  const restated = firstDay !== before.firstDay || openingOf(settings) !== openingOf(before.settings);
  return { line: checked(line, before.settings), restated };
}

/** A products list from a system that knows no stock must not empty the store of a running line. */
function keepingOpeningStock(before: readonly LineProduct[], products: LineProduct[]): LineProduct[] {
  const stocks = new Map(before.map(({ id, openingStock = 0 }) => [id, toThousandths(openingStock)]));
  return products.map((product) => {
    const kept = idsOf(product).reduce((sum, id) => sum + (stocks.get(id) ?? 0), 0);
    return product.openingStock === undefined && kept > 0
      ? { ...product, openingStock: fromThousandths(kept) }
      : product;
  });
}

/** All that past days take from the present settings. */
function openingOf({ products }: LineSettings): string {
  return JSON.stringify(products.map((product) => [idsOf(product), product.openingStock ?? 0, product.backlog ?? []]));
}

/** A machine may outlive its last batch, but a new one with none is a slip of the pen. */
function checked(line: Standing, before?: LineSettings): Standing {
  const { products, batches = [], machines = [] } = line.settings;
  const known = new Set([...batches.map(machineOf), ...(before?.machines ?? []).map(({ id }) => id)]);
  const errors = [
    ...machines.flatMap(({ id }, index) =>
      known.has(id) ? [] : [{ field: `machines[${index}].id`, message: `${quoted(id)} is the machine of no batch` }],
    ),
    ...products.flatMap(({ backlog = [] }, index) => {
      const at = backlog.findIndex(({ date }) => date >= line.firstDay);
      const message = `must be before the line's first day, ${line.firstDay}. Send later orders as demand`;
      return at < 0 ? [] : [{ field: `products[${index}].backlog[${at}].date`, message }];
    }),
  ];
  if (errors.length > 0) throw new InputError(errors.slice(0, 50));
  return line;
}

function earlier(one: string, other: string): string {
  return one < other ? one : other;
}
