import { DateTime } from 'luxon';
import { isCalendarDate } from '../../input/dates';
import { optionName, type DateOrder } from '../sheet-options.schema';
import type { Cell, DateSystem } from '../table';
import { Spelling } from './spelling';
import { plainWords } from './words';

const MONTHS = [
  'january janeiro enero januar janner janvier',
  'february fevereiro febrero februar fevrier',
  'march marco marzo marz maerz mrz mars',
  'april abril avril',
  'may maio mayo mai',
  'june junho junio juni juin',
  'july julho julio juli juillet',
  'august agosto aout',
  'september setembro septiembre setiembre septembre',
  'october outubro octubre oktober octobre',
  'november novembro noviembre novembre',
  'december dezembro diciembre dezember decembre',
].map((names) => names.split(' '));

const WEEKDAYS =
  `monday tuesday wednesday thursday friday saturday sunday segunda terca quarta quinta sexta sabado domingo
  lunes martes miercoles jueves viernes montag dienstag mittwoch donnerstag freitag samstag sonntag
  lundi mardi mercredi jeudi vendredi samedi dimanche`.split(/\s+/);

const FILLERS = /^(de|del|of|the|den|le|feira|st|nd|rd|th|er)$/;
const TIME =
  /(?:T|,?\s+)(\d{1,2}):(\d{2})(?::(\d{2})(?:[.,]\d+)?)?\s*(?:([ap])\.?\s?m\.?)?\s*(Z|UTC|GMT|[+-]\d{2}(?::?\d{2})?)?$/i;
const LONGEST_DATE = 60;
// 1982 to 2105. A number outside is far likelier a week or a quantity than a date.
const SERIALS = { least: 30_000, most: 75_000 };
const EPOCHS: Record<DateSystem, number> = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };

interface Written {
  /** The three parts as written, with a month's name turned into its number. */
  parts: string[];
  /** Set where the spelling itself shows the order. */
  order?: DateOrder;
  hyphens: boolean;
  time: 'midnight' | 'local' | 'zoned';
}

export function serialToText(serial: number, system: DateSystem): string | undefined {
  const instant = new Date(EPOCHS[system] + Math.round(serial * 86_400) * 1000);
  if (Number.isNaN(instant.getTime())) return undefined;
  return instant.toISOString().slice(0, 19).replace('T00:00:00', '').replace('T', ' ');
}

export function serialOf(cell: Cell): number | undefined {
  if (typeof cell === 'string' && !/^\d{5}([.,]\d+)?$/.test(cell)) return undefined;
  const serial = Number(String(cell).replace(',', '.'));
  return serial >= SERIALS.least && serial <= SERIALS.most ? serial : undefined;
}

/** By its shape alone: 31/02/2027 looks like a date, and a serial does not. */
export function looksLikeDate(cell: Cell): boolean {
  return written(String(cell)) !== undefined;
}

/** What systems write for "no date yet": 9999-12-31, 00.00.0000, 1900-01-01, 31/12/2099 and their serials. */
export function isPlaceholderDate(cell: Cell): boolean {
  const text = String(cell);
  if (/^(0[0\s./:-]*|2958465|(9999|2999|2099|4712)1231|(0001|1753|1900)0101)$/.test(text)) return true;
  const parts = written(text)?.parts ?? [];
  const year = parts.find((part) => part.length === 4);
  const endsYear = parts.includes('31') && parts.includes('12');
  return year !== undefined && (year <= '1970' || year >= (endsYear ? '2049' : '2099'));
}

/** The plant's date at an instant that is written with its offset. Any other cell stays as it is. */
export function inTimeZone(cell: Cell, zone: string): Cell {
  const [date, clock] = [written(String(cell)), TIME.exec(String(cell))];
  if (date?.order === undefined || !clock?.[5]) return cell;
  const [day, offset] = [calendarDate(date.parts, date.order), /^[+-]/.test(clock[5]) ? clock[5] : 'Z'];
  const time = `${String(hoursOf(clock)).padStart(2, '0')}:${clock[2]}`;
  return DateTime.fromISO(`${day}T${time}${offset}`, { zone }).toISODate() ?? cell;
}

export function isZoned(cell: Cell): boolean {
  return written(String(cell))?.time === 'zoned';
}

export function hasTimeOfDay(cell: Cell): boolean {
  return written(String(cell))?.time === 'local';
}

export function dateSpelling(asked: DateOrder | undefined, system: DateSystem): Spelling<DateOrder, string> {
  const read = (cell: Cell, order: DateOrder): string | undefined => {
    const serial = serialOf(cell);
    const date = written(serial === undefined ? String(cell) : serialToText(serial, system)!);
    if (!date || date.time === 'zoned') return undefined;
    if (date.order) return calendarDate(date.parts, date.order);
    const [first, , last] = date.parts as [string, string, string];
    // 25/01/27 is not taken for 2025-01-27 unasked, but 27-01-04 may well be this decade's ISO date.
    const mayBeYearFirst = asked === 'ymd' || (Number(first) >= 20 && (date.hyphens || Number(last) < 20));
    return order === 'ymd' && (last.length > 2 || !mayBeYearFirst) ? undefined : calendarDate(date.parts, order);
  };
  const ways = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };
  return new Spelling({ option: 'dateOrder', ways, read, fault }, asked);
}

function fault(cell: Cell): string {
  const date = written(String(cell));
  if (!date) return 'is not a date with a day, a month and a year, such as 2027-01-04';
  return date.time === 'zoned'
    ? `is an instant in a time zone, which may fall on another date at the plant; name the plant's with ${optionName('timeZone')}`
    : 'is not a real date';
}

function calendarDate(parts: string[], order: DateOrder): string | undefined {
  const [year, month, day] = [...'ymd'].map((part) => parts[order.indexOf(part)]!) as [string, string, string];
  const date = `${year.length === 2 ? `20${year}` : year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  return isCalendarDate(date) ? date : undefined;
}

function written(text: string): Written | undefined {
  if (text.length < 6 || text.length > LONGEST_DATE) return undefined;
  const clock = TIME.exec(text);
  if (clock && (Number(clock[1]) > 23 || Number(clock[2]) > 59)) return undefined;
  const date = clock ? text.slice(0, clock.index) : text;
  const shape = { hyphens: date.includes('-'), time: clock ? timeKind(clock) : 'midnight' } as const;
  const compact = /^(20\d\d)([01]\d)([0-3]\d)$/.exec(date);
  if (compact) return { ...shape, parts: compact.slice(1), order: 'ymd' };
  if (!/^[\p{L}\p{M}\d\s.,/()'‐-–-]+$/u.test(date)) return undefined;

  const tokens = (plainWords(date.replace('º', '')).match(/\d+|\p{L}+/gu) ?? []).filter(
    (token) => !FILLERS.test(token),
  );
  // "mar" is a weekday or a month: it is the weekday only when a whole date is left without it.
  if (tokens.length === 4 && isWeekday(tokens[0]!)) tokens.shift();
  else if (tokens.length === 4 && isWeekday(tokens[3]!)) tokens.pop();
  if (tokens.length !== 3) return undefined;
  const nameAt = tokens.findIndex((token) => !/^\d/.test(token));
  const parts = tokens.map((token, at) => (at === nameAt ? monthNumber(token) : token));
  if (nameAt === 2 || !/^(\d{4} \d\d? \d\d?|\d\d? \d\d? (\d\d){1,2})$/.test(parts.join(' '))) return undefined;
  if (parts[0]!.length === 4) return { ...shape, parts, order: 'ymd' };
  return nameAt < 0 ? { ...shape, parts } : { ...shape, parts, order: nameAt === 0 ? 'mdy' : 'dmy' };
}

function hoursOf([, hour, , , half]: RegExpExecArray): number {
  return half ? (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hour);
}

function timeKind(clock: RegExpExecArray): Written['time'] {
  const [, , minute, second, , zone] = clock;
  if (hoursOf(clock) + Number(minute) + Number(second ?? 0) === 0) return 'midnight';
  return zone ? 'zoned' : 'local';
}

function isWeekday(word: string): boolean {
  return word.length >= 2 && WEEKDAYS.some((name) => name.startsWith(word));
}

export function monthNumber(word: string): string {
  const months = MONTHS.flatMap((names, month) => (names.some((name) => name.startsWith(word)) ? [month + 1] : []));
  return word.length >= 3 && months.length === 1 ? String(months[0]) : '';
}
