import { LIMITS } from '../../../src/input/limits';
import { dayLength } from '../../../src/input/time-unit';
import { meaningsOf, spellingOf } from './numbers';
import { respelled } from './respell';

/** Numbers and dates are written as the browser's language writes them, in the digits and calendar that fields read. */
const LOCALE = new Intl.Locale(navigator.language, { numberingSystem: 'latn', calendar: 'gregory' }).toString();
export const SPELLING = spellingOf(LOCALE);

const numbers = (options: Intl.NumberFormatOptions): ((value: number) => string) => {
  const format = new Intl.NumberFormat(LOCALE, options);
  return (value) => format.format(value);
};

export const exact = numbers({ maximumFractionDigits: 3 });
export const compact = numbers({ notation: 'compact', maximumFractionDigits: 1 });
const whole = numbers({ maximumFractionDigits: 0 });
const ungrouped = numbers({ maximumFractionDigits: 20, useGrouping: false });

/** A stored number as a field holds it. `String` will not do: in German, 1.375 is above a thousand. */
export function numberText(value: number | null | undefined): string {
  return value === undefined || value === null ? '' : ungrouped(value);
}

/** A quantity to read at a glance: decimals only where they are a real part of it. */
export function amount(value: number): string {
  return Math.abs(value) >= 100 ? whole(value) : exact(value);
}

/** For a place with room for seven characters. */
export function brief(value: number): string {
  return value < 1e6 ? amount(value) : compact(value);
}

export function signed(value: number): string {
  return `${value < 0 ? '−' : '+'}${amount(Math.abs(value))}`;
}

/** Rounded down, so that 100% means all of it. */
export function percent(part: number, total: number): string {
  return total > 0 ? `${exact(Math.floor((part / total) * 1000 + 1e-9) / 10)}%` : '–';
}

export function counted(count: number, noun: string, plural: string = `${noun}s`): string {
  return `${exact(count)} ${count === 1 ? noun : plural}`;
}

export function withUnit(runTime: number, unit: string | undefined): string {
  return unit ? `${exact(runTime)} ${unit}` : exact(runTime);
}

/** The first few of a list: "A, B and 3 more". */
export function someOf(names: readonly string[], most: number, total: number = names.length): string {
  const shown = names.slice(0, most);
  return total > shown.length ? `${shown.join(', ')} and ${exact(total - shown.length)} more` : shown.join(', ');
}

export function sum<Item>(items: readonly Item[], valueOf: (item: Item) => number): number {
  return items.reduce((total, item) => total + Math.round(valueOf(item) * 1000), 0) / 1000;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A line's dates are read as midnight UTC and written in UTC, so the browser's time zone cannot move them. */
const dates = (options: Intl.DateTimeFormatOptions): ((date: string) => string) => {
  const format = new Intl.DateTimeFormat(LOCALE, { ...options, timeZone: 'UTC' });
  return (date) => format.format(Date.parse(date));
};

export const monthName = dates({ month: 'short' });
export const weekdayName = dates({ weekday: 'short' });
export const shortDate = dates({ day: 'numeric', month: 'short' });
export const dayName = dates({ weekday: 'short', day: 'numeric', month: 'short' });
export const fullDate = dates({ weekday: 'short', day: 'numeric', month: 'short', year: 'numeric' });

const longDate = dates({ day: 'numeric', month: 'short', year: 'numeric' });
const HALF_A_YEAR_MS = 183 * 86_400_000;

/** For a list in which dates of several years may meet. */
export function dayAmongYears(date: string): string {
  return Math.abs(Date.parse(date) - Date.now()) > HALF_A_YEAR_MS ? longDate(date) : dayName(date);
}

export function inLocale(sentence: string, names: readonly string[] = []): string {
  return respelled(sentence, names, { number: exact, date: longDate });
}

export function dayOfMonth(date: string): number {
  return Number(date.slice(8));
}

export function clockTime(instant: string, timeZone: string): string {
  return new Date(instant).toLocaleString(LOCALE, { timeZone, dateStyle: 'medium', timeStyle: 'short' });
}

export function age(instant: string, now: number): string {
  const minutes = Math.floor((now - Date.parse(instant)) / 60_000);
  if (minutes < 1) return 'just now';
  if (minutes < 60) return `${minutes} min ago`;
  return minutes < 48 * 60 ? `${Math.floor(minutes / 60)} h ago` : `${Math.floor(minutes / (24 * 60))} days ago`;
}

export function meanings(text: string): number[] {
  return meaningsOf(text, SPELLING);
}

/**
 * A typed number for a request. Anything else stays text, so that the service refuses it by name. It gains a question
 * mark, since the service would read a bare `1.200` in its own way.
 */
export function typedNumber(text: string): number | string | undefined {
  if (text.trim() === '') return undefined;
  const values = meanings(text);
  return values.length === 1 ? values[0] : `${text.trim()}?`;
}

/** Why typed text is not one number. Empty is fine. */
export function numberFault(text: string): string | undefined {
  const values = meanings(text);
  if (text.trim() === '' || values.length === 1) return undefined;
  return values.length === 0
    ? `must be a number such as ${exact(1200.5)}`
    : `could be ${values.map(numberText).join(' or ')}: type the one that you mean`;
}

/** What is wrong with a typed quantity, for the places that say so before anything is sent. Empty is fine. */
export function quantityFault(text: string): string | undefined {
  const value = typedNumber(text) ?? 0;
  if (typeof value === 'string') return numberFault(text);
  if (value < 0) return 'must not be negative';
  return value > LIMITS.quantity ? `must be at most ${exact(LIMITS.quantity)}` : undefined;
}

/** As `quantityFault`, for a run time in the line's unit. */
export function runTimeFault(text: string, timeUnit: string | undefined): string | undefined {
  const fault = quantityFault(text);
  if (fault || Number.isInteger(typedNumber(text) ?? 0)) return fault;
  return dayLength(timeUnit) === 24
    ? 'must be a whole number. For half hours, run the line in minutes'
    : 'must be a whole number';
}

export function longestId(products: readonly { id: string }[]): number {
  return products.reduce((most, { id }) => Math.max(most, id.length), 0);
}

export function matcher(search: string): (id: string) => boolean {
  const wanted = search.trim().toLowerCase();
  return (id) => id.toLowerCase().includes(wanted);
}

/** The keys of a table of labels, with their type kept. */
export function keysOf<Key extends string>(labels: Record<Key, unknown>): Key[] {
  return Object.keys(labels) as Key[];
}
