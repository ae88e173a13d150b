import { addDays } from '../../input/dates';
import type { DayDemand } from '../facts/day-demand';
import type { Reported } from '../facts/report.schema';
import { lastHorizonDay } from '../line/calendar';
import { endOfDay } from '../line/line-time';
import type { Standing } from '../line/standing';
import { basisOf, widenedFor, type DayBasis, type PublishedDay } from './day-basis';
import { firstMorning, liveDay, type DayOutcome } from './live-day';
import type { Position } from './position';

/** Sorts before every date, so that all past days are worked out again. */
export const FROM_THE_START = '0000';

export interface SettledDay {
  date: string;
  basis: DayBasis;
  outcome: DayOutcome;
  position: Position;
}

/** Which dates have facts, and since when. */
export interface Diary {
  demand: Map<string, number>;
  reports: Map<string, number>;
  planned: Set<string>;
}

/** Where a line's facts and settled days are kept: in PostgreSQL for the service, in memory for `replay`. */
export interface PastRecords {
  /** The last settled day before `date` that is not in doubt. One with no plan only counts before `unplannedBefore`. */
  lastSure(date: string, unplannedBefore: string): Promise<Pick<SettledDay, 'date' | 'position'> | undefined>;
  diary(from: string, to: string): Promise<Diary>;
  facts(date: string): Promise<{ basis?: DayBasis; demand?: DayDemand; report?: Reported }>;
  published(date: string): Promise<PublishedDay | undefined>;
  keep(day: SettledDay): Promise<void>;
  /** Of the days after `sure`: those from `stop` to the first open day are in doubt, and the others go unless `kept`. */
  tidy(sure: string, kept: string[], stop: string): Promise<void>;
}

export interface Settling {
  /** The earliest date that a change since the last plan bears on. */
  reworkFrom: string | null;
  /** False for a what-if, which cannot publish. */
  plansFirst: boolean;
}

/** The day to plan from, with its morning. It is before the first open day where a past day is still owed its plan. */
export interface Morning {
  date: string;
  position: Position;
}

/**
 * Works through the days that are newly past or that a change has put in doubt. Each is kept with the position after it,
 * so this costs the same however old the line is.
 */
export async function settlePast(line: Standing, records: PastRecords, how: Settling): Promise<Morning> {
  const { settings, firstDay, firstOpenDay } = line;
  const doubtedFrom = [firstDay, [how.reworkFrom ?? firstOpenDay, firstOpenDay].sort()[0]!].sort()[1]!;
  // Demand that arrives late may be owed a plan on any day whose horizon reached it.
  const found = await records.lastSure(doubtedFrom, addDays(doubtedFrom, 1 - settings.horizonDays));
  const sure = found && found.date >= firstDay ? found : undefined;
  const eve = addDays(firstDay, -1);
  let position = sure?.position ?? firstMorning(settings, eve, (await records.facts(eve)).report);

  let date = addDays(sure?.date ?? eve, 1);
  const diary = await records.diary(date, lastHorizonDay(settings, firstOpenDay));
  const isOwedAPlan = owedDays(line, diary);
  const products = new Set(settings.products.map(({ id }) => id));
  const kept: string[] = [];
  for (; date < firstOpenDay; date = addDays(date, 1)) {
    if (how.plansFirst && isOwedAPlan(date)) break;
    // A day with no plan, report, demand or waiting order changes nothing, so a gap of years is cheap.
    const eventful = diary.planned.has(date) || diary.reports.has(date) || diary.demand.has(date);
    if (!eventful && !position.waiting.some(([id]) => products.has(id))) continue;

    const { basis: stored, demand, report } = await records.facts(date);
    const fixed = stored && (stored.planned || !diary.planned.has(date));
    const basis = widenedFor(report, fixed ? stored : basisOf(date, settings, await records.published(date)), settings);
    const lived = liveDay(position, { date, basis, demand, report }, settings);
    await records.keep({ date, basis, ...lived });
    kept.push(date);
    position = lived.position;
  }
  await records.tidy(sure?.date ?? '', kept, date);
  return { date, position };
}

/** A day with no plan is owed one if demand within its horizon was sent before it ended: the planner was only behind. */
function owedDays({ settings, resumedOn }: Standing, diary: Diary): (date: string) => boolean {
  const demandDates = [...diary.demand.keys()].sort();
  const reportDates = [...diary.reports.keys()].sort();
  // A report closes every earlier day too.
  const closedAt = reportDates.map((date) => diary.reports.get(date)!);
  for (let at = closedAt.length - 2; at >= 0; at--) closedAt[at] = Math.min(closedAt[at]!, closedAt[at + 1]!);
  let [nextDemand, nextReport] = [0, 0];

  return (date) => {
    if (diary.planned.has(date) || (resumedOn !== null && date < resumedOn)) return false;
    while (nextDemand < demandDates.length && demandDates[nextDemand]! < date) nextDemand++;
    while (nextReport < reportDates.length && reportDates[nextReport]! < date) nextReport++;
    const last = lastHorizonDay(settings, date);
    const reached = demandDates.slice(nextDemand, nextDemand + settings.horizonDays).filter((day) => day <= last);
    if (reached.length === 0) return false;
    const midnight = settings.startDate ? Infinity : endOfDay(settings.timeZone, date);
    const ended = Math.min(closedAt[nextReport] ?? Infinity, midnight);
    return ended < Infinity && reached.some((day) => diary.demand.get(day)! <= ended);
  };
}
