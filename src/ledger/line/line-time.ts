import { DateTime } from 'luxon';
import { addDays } from '../../input/dates';
import type { LineSettings } from './settings.schema';

export function dateIn(timeZone: string, instant: Date): string {
  return DateTime.fromJSDate(instant, { zone: timeZone }).toISODate()!;
}

/** When the next day begins. Where summer time skips midnight, that is 01:00. */
export function nextMidnight(timeZone: string, instant: Date): Date {
  return DateTime.fromJSDate(instant, { zone: timeZone }).plus({ days: 1 }).startOf('day').toJSDate();
}

const MIDNIGHT_UTC = /^.{11}00:00(:00(\.0+)?)?(Z|[+-]00(:?00)?)$/;

/**
 * The line's date for a checked date or timestamp. One with no offset is read on the line's own clock. Many systems write
 * a plain date as midnight UTC: where that falls on another date, `writtenDate` is the one that was probably meant.
 */
export function lineDate(
  { timeZone, timestamps }: Pick<LineSettings, 'timeZone' | 'timestamps'>,
  dateOrTimestamp: string,
): { date: string; writtenDate?: string } {
  const written = dateOrTimestamp.slice(0, 'YYYY-MM-DD'.length);
  if (written === dateOrTimestamp || timestamps === 'date') return { date: written };
  const date = DateTime.fromISO(dateOrTimestamp.replace(' ', 'T'), { zone: timeZone }).toISODate()!;
  return date !== written && MIDNIGHT_UTC.test(dateOrTimestamp) ? { date, writtenDate: written } : { date };
}

/** The microsecond at which a date ends. */
export function endOfDay(timeZone: string, date: string): number {
  return DateTime.fromISO(addDays(date, 1), { zone: timeZone }).toMillis() * 1000;
}

/** The date to which the line has rolled counts too: the replica that rolled it may have a clock ahead of this one. */
export function todayOf(line: { timeZone: string; today: string | null }, now: Date): string {
  const today = dateIn(line.timeZone, now);
  return line.today !== null && line.today > today ? line.today : today;
}

export function firstOpenDayOf(start: string, lastClosedDay: string | null | undefined): string {
  return lastClosedDay != null && lastClosedDay >= start ? addDays(lastClosedDay, 1) : start;
}
