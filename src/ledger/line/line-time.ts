import { DateTime } from 'luxon';
import { addDays } from '../../input/dates';

export function dateIn(timeZone: string, instant: Date): string {
  return DateTime.fromJSDate(instant, { zone: timeZone }).toISODate()!;
}

/** When the next day begins. Where summer time skips midnight, that is 01:00. */
export function nextMidnight(timeZone: string, instant: Date): Date {
  return DateTime.fromJSDate(instant, { zone: timeZone }).plus({ days: 1 }).startOf('day').toJSDate();
}

/** The line's date for a checked date or timestamp. One with no offset is read on the line's own clock. */
export function lineDate(timeZone: string, dateOrTimestamp: string): string {
  if (dateOrTimestamp.length === 'YYYY-MM-DD'.length) return dateOrTimestamp;
  return DateTime.fromISO(dateOrTimestamp.replace(' ', 'T'), { zone: timeZone }).toISODate()!;
}

/** The date to which the line has rolled counts too: the replica that rolled it may have a clock ahead of this one. */
export function todayOf(line: { timeZone: string; today: string | null }, now: Date): string {
  const today = dateIn(line.timeZone, now);
  return line.today !== null && line.today > today ? line.today : today;
}

export function firstOpenDayOf(start: string, lastClosedDay: string | null | undefined): string {
  return lastClosedDay != null && lastClosedDay >= start ? addDays(lastClosedDay, 1) : start;
}
