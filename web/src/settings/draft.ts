import { WEEKDAYS, type Weekday } from '../../../src/input/dates';
import type { Line, Product } from '../api/shapes';
import { keysOf, numberText, typedNumber } from '../ui/format';

export type ProductDraft = Record<keyof Product, string>;

export interface ExceptionDraft {
  date: string;
  maxRunTime: string;
  outlets: 'usual' | 'open' | 'closed';
}

/** A line's settings as they are typed. */
export interface Draft {
  name: string;
  timeUnit: string;
  timeZone: string;
  startDate: string;
  horizonDays: string;
  frozenDays: string;
  objective: NonNullable<Line['objective']>;
  outletScope: NonNullable<Line['outletScope']>;
  outletLimit: string;
  stockLimit: string;
  maxRunTime: string | Record<Weekday, string>;
  outletsClosedOn: Weekday[];
  calendar: ExceptionDraft[];
  products: ProductDraft[];
}

export const LABELS: Record<keyof Draft, string> = {
  name: 'Name',
  timeUnit: 'Unit of run time',
  timeZone: 'Time zone',
  startDate: 'Start date',
  horizonDays: 'Days planned ahead',
  frozenDays: 'Frozen days',
  objective: 'What comes first',
  outletScope: 'Outlet limits hold',
  outletLimit: 'Shared outlet limit',
  stockLimit: 'Shared stock limit',
  maxRunTime: 'Time available',
  outletsClosedOn: 'Outlets closed on',
  calendar: 'Calendar exceptions',
  products: 'Products',
};

const text = (value: number | string | null | undefined): string =>
  typeof value === 'string' ? value : numberText(value);

export function byWeekday<Value>(valueOn: (weekday: Weekday) => Value): Record<Weekday, Value> {
  return Object.fromEntries(WEEKDAYS.map((weekday) => [weekday, valueOn(weekday)])) as Record<Weekday, Value>;
}

export function productDraft({ id, rate, outletLimit, stockLimit, openingStock }: Partial<Product>): ProductDraft {
  return {
    id: text(id),
    rate: text(rate),
    outletLimit: text(outletLimit),
    stockLimit: text(stockLimit),
    openingStock: text(openingStock),
  };
}

export function draftOf(line: Partial<Line>): Draft {
  const { maxRunTime } = line;
  return {
    name: text(line.name),
    timeUnit: text(line.timeUnit),
    timeZone: text(line.timeZone),
    startDate: text(line.startDate),
    horizonDays: text(line.horizonDays),
    frozenDays: text(line.frozenDays),
    objective: line.objective ?? 'run-time',
    outletScope: line.outletScope ?? 'daily',
    outletLimit: text(line.outletLimit),
    stockLimit: text(line.stockLimit),
    maxRunTime: typeof maxRunTime === 'object' ? byWeekday((weekday) => text(maxRunTime[weekday])) : text(maxRunTime),
    outletsClosedOn: line.outletsClosedOn ?? [],
    calendar: (line.calendar ?? []).map((entry) => ({
      date: entry.date,
      maxRunTime: text(entry.maxRunTime),
      outlets: entry.outletsOpen === undefined ? 'usual' : entry.outletsOpen ? 'open' : 'closed',
    })),
    products: (line.products ?? [{}]).map(productDraft),
  };
}

/** The body of the request. The service checks it, and its errors name the fields of this form. */
export function settingsOf(draft: Draft): Record<keyof Draft, unknown> {
  const { maxRunTime } = draft;
  return {
    ...draft,
    name: draft.name || undefined,
    timeUnit: draft.timeUnit || undefined,
    timeZone: draft.timeZone.trim() || undefined,
    startDate: draft.startDate || undefined,
    horizonDays: typedNumber(draft.horizonDays),
    frozenDays: typedNumber(draft.frozenDays),
    outletLimit: typedNumber(draft.outletLimit),
    stockLimit: typedNumber(draft.stockLimit),
    maxRunTime:
      typeof maxRunTime === 'string'
        ? typedNumber(maxRunTime)
        : byWeekday((weekday) => typedNumber(maxRunTime[weekday])),
    calendar: draft.calendar.map((entry) => ({
      date: entry.date,
      maxRunTime: typedNumber(entry.maxRunTime),
      outletsOpen: entry.outlets === 'usual' ? undefined : entry.outlets === 'open',
    })),
    products: draft.products.map((product) => ({
      id: product.id,
      rate: typedNumber(product.rate),
      outletLimit: typedNumber(product.outletLimit),
      stockLimit: typedNumber(product.stockLimit),
      openingStock: typedNumber(product.openingStock),
    })),
  };
}

export function changedFields(from: Draft, to: Draft): (keyof Draft)[] {
  return keysOf(LABELS).filter(
    (field) => from[field] !== to[field] && JSON.stringify(from[field]) !== JSON.stringify(to[field]),
  );
}

/** Someone else's settings, with the fields that the planner changed laid over them. */
export function rebased(base: Draft, mine: Draft, theirs: Draft): Draft {
  return { ...theirs, ...Object.fromEntries(changedFields(base, mine).map((field) => [field, mine[field]])) };
}

export interface SectionProps {
  draft: Draft;
  errors: Map<string, string>;
  onChange: (change: Partial<Draft>) => void;
}
