import { DateTime } from 'luxon';
import { addDays, daysBetween } from '../../input/dates';
import type { Cell } from '../table';
import { looksLikeDate, monthNumber, serialOf } from './dates';
import { looksLikeNumber } from './numbers';
import { plainWords, QUANTITY } from './words';

export type PeriodKind = 'week' | 'month';

/** A day, a week or a month. */
export interface Span {
  first: string;
  days: number;
}

const LONGEST_PERIOD = 40;
const WEEK = '(?:w|wk|week|cw|kw|woche|kalenderwoche|s|sem|semana|semaine)';
const MONTH = '(?:m|month|mes|monat|mois)';
const YEAR = String.raw`(?<year>20\d\d)`;
const NUMBER = String.raw`(?<number>\d\d?)`;

const forms = (...patterns: string[]): RegExp[] => patterns.map((pattern) => new RegExp(`^${pattern}$`));
// A year of two digits needs more than a letter before it: S1-27 and M10-25 are far likelier a product.
const numbered = (word: string): RegExp[] =>
  forms(
    `${YEAR} ?${word} ?${NUMBER}`,
    `${word} ?${NUMBER} ${YEAR}`,
    `${NUMBER} ${word} ${YEAR}`,
    `${word} ?${YEAR} ?${NUMBER}`,
    String.raw`(?![sm] ?\d)${word} ?${NUMBER} (?<year>[2-4]\d)`,
  );
const NUMBERED = { week: numbered(WEEK), month: numbered(MONTH) };
const NAMED = forms(
  String.raw`(?<name>\p{L}+) ?(?<year>(20)?[2-4]\d|20\d\d)`,
  String.raw`${YEAR} ?(?<name>\p{L}+)`,
).map((form) => new RegExp(form.source, 'u'));
const BARE = forms(`${YEAR}[-/.]${NUMBER}`, `${NUMBER}[-/.]${YEAR}`, String.raw`${YEAR}(?<number>\d\d)`);
const WEEK_OF =
  /^(?:(?<ending>w\/?e|(?:week|wk) end(?:ing)?)|w\/?[cb]|(?:week|wk)(?: (?:of|start(?:ing)?|beginning|commencing))?|semana(?: del?)?|woche(?: (?:vom|ab))?|semaine(?: du)?)[.:]? (?<date>.{6,})$/i;

const NUMBERED_WEEK_OF = new RegExp(String.raw`^${WEEK}\.? ?\d\d?(?:\s*[(:,–-]\s*|\s+)(?<date>[^()]{6,})\)?$`, 'i');
const RANGE = /^(?<from>[^–]*\d[^–]*?)(?:\s+(?:-|to|a|al|at[eé]|bis|au)\s+|\s*–\s*|(?<=[./]\d*)-)(?<date>.{6,})$/i;
/** What may stand beside a period in a header, as in "Jan 2027 units". */
const MEASURED = /^ ?(units|forecast|fcst|unidades|previsao|prevision|stuck|prognose|unites) ?$/;

/** A period by its year and number. With no kind, as in 2027-01 or 202701, it may be a week or a month. */
export interface NumberedPeriod {
  kind?: PeriodKind;
  year: number;
  number: number;
}

export function numberedPeriod(cell: Cell): NumberedPeriod | undefined {
  const text = String(cell);
  if (text.length < 5 || text.length > LONGEST_PERIOD || !/\d\d/.test(text)) return undefined;
  const found = (patterns: RegExp[], within: string): Record<string, string> | undefined =>
    patterns.map((pattern) => pattern.exec(within)?.groups).find(Boolean);
  const period = (kind: PeriodKind | undefined, year: string, number: string): NumberedPeriod | undefined =>
    Number(number) >= 1 && Number(number) <= (kind === 'month' ? 12 : 53)
      ? { kind, year: Number(year.padStart(4, '20')), number: Number(number) }
      : undefined;

  if (!/\p{L}/u.test(text)) {
    const bare = found(BARE, text);
    return bare && period(undefined, bare.year!, bare.number!);
  }
  const words = plainWords(text)
    .replace(/ (de|del|of) /, ' ')
    .replace(/^\w+ | \w+$/g, (word) => (QUANTITY.has(word.trim()) || MEASURED.test(word) ? '' : word));
  for (const kind of ['week', 'month'] as const) {
    const parts = found(NUMBERED[kind], words);
    if (parts) return period(kind, parts.year!, parts.number!);
  }
  const named = found(NAMED, words);
  return named && period('month', named.year!, monthNumber(named.name!));
}

/** A period that is written with a date: "Week of 4 Jan 2027", "w/e 10/01/2027", "4.1.-10.1.2027". */
export interface DatedPeriod {
  date: string;
  endsOnIt: boolean;
  /** In a range, the text of its start. */
  from?: string;
}

export function datedPeriod(cell: Cell): DatedPeriod | undefined {
  if (typeof cell === 'number' || cell.length > 2 * LONGEST_PERIOD) return undefined;
  for (const form of [WEEK_OF, NUMBERED_WEEK_OF, RANGE]) {
    const { date, ending, from } = form.exec(cell)?.groups ?? {};
    if (date !== undefined && looksLikeDate(date)) return { date, endsOnIt: Boolean(ending ?? from), from };
  }
  return undefined;
}

/** `day` is the period's date, as it was read. A range counts only where it is a week or a month. */
export function datedSpan({ endsOnIt, from }: DatedPeriod, day: string): Span | undefined {
  const week = spanFrom(addDays(day, endsOnIt ? -6 : 0), 'week');
  if (from === undefined) return week;
  const numbers = (from.match(/\d+/g) ?? []).map(Number).filter((number) => number <= 31);
  const startsOn = ({ first }: Span): boolean => {
    const [year, month, date] = first.split('-').map(Number) as [number, number, number];
    return numbers.includes(date) && numbers.every((number) => [year % 100, month, date].includes(number));
  };
  const month = addDays(day, 1).endsWith('-01') ? [spanFrom(`${day.slice(0, 8)}01`, 'month')] : [];
  return [week, ...month].find(startsOn);
}

function isPeriod(cell: Cell): boolean {
  return numberedPeriod(cell) !== undefined || datedPeriod(cell) !== undefined;
}

/** A date, a week or a month by its shape, which a number never has. */
export function looksLikeTime(cell: Cell): boolean {
  return looksLikeDate(cell) || (isPeriod(cell) && !looksLikeNumber(cell));
}

/** The same, or a number that may stand for one: the serial 46391, or the period 202701. */
export function mayBeTime(cell: Cell | undefined): boolean {
  return cell !== undefined && (looksLikeDate(cell) || serialOf(cell) !== undefined || isPeriod(cell));
}

/** The number of a week or a month that is written with no year: "KW 2", "W02", "Feb". */
export function yearlessPeriod(cell: Cell): { kind: PeriodKind; number: number } | undefined {
  if (typeof cell === 'number' || cell.length > LONGEST_PERIOD) return undefined;
  const words = plainWords(cell);
  const week = Number(new RegExp(`^${WEEK} ?(\\d\\d?)$`).exec(words)?.[1]);
  if (week >= 1 && week <= 53) return { kind: 'week', number: week };
  const month = Number(monthNumber(words));
  return month > 0 ? { kind: 'month', number: month } : undefined;
}

/** The kind of period that a column's header names, as "Delivery week" does. */
export function periodNamedBy(header: Cell | undefined): PeriodKind | undefined {
  const words = plainWords(String(header ?? '').slice(0, LONGEST_PERIOD));
  if (/(week|wk|\bcw|\bkw|woche|semana|semaine)\b/.test(words)) return 'week';
  return /(month|\bmes|monat|\bmois)\b/.test(words) ? 'month' : undefined;
}

/** Weeks are those of ISO 8601, from Monday. Undefined for a 53rd week that the year does not have. */
export function numberedSpan(kind: PeriodKind, { year, number }: NumberedPeriod): Span | undefined {
  const parts = kind === 'week' ? { weekYear: year, weekNumber: number } : { year, month: number };
  const first = DateTime.fromObject(parts, { zone: 'utc' }).toISODate();
  return first === null ? undefined : spanFrom(first, kind);
}

export function spanFrom(first: string, kind: PeriodKind | undefined): Span {
  if (kind !== 'month') return { first, days: kind === 'week' ? 7 : 1 };
  const next = DateTime.fromISO(first, { zone: 'utc' }).plus({ months: 1 }).toISODate()!;
  return { first, days: daysBetween(first, next) };
}

export function datesOf({ first, days }: Span): string[] {
  return days === 1 ? [first] : Array.from({ length: days }, (_, day) => addDays(first, day));
}
