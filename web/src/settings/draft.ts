import { WEEKDAYS, type Weekday } from '../../../src/input/dates';
import type { Batch, Costs, Line, LineProduct, LineSettings, WaitingOrder } from '../api/shapes';
import { keysOf, numberText } from '../ui/format';
import { choice, count, date, fields, flag, list, positive, quantity, required, runTime, text } from './codecs';
import type { Codec, TypedOf } from './codecs';

type Exception = NonNullable<LineSettings['calendar']>[number];
type Machine = NonNullable<LineSettings['machines']>[number];
type Week = Record<Weekday, number>;

export function byWeekday<Value>(valueOn: (weekday: Weekday) => Value): Record<Weekday, Value> {
  return Object.fromEntries(WEEKDAYS.map((weekday) => [weekday, valueOn(weekday)])) as Record<Weekday, Value>;
}

export type WeekDraft = string | Record<Weekday, string>;

const weekdays = fields<Week>()(byWeekday(() => required(runTime)));
const week: Codec<number | Week, WeekDraft> = {
  show: (stored) => (typeof stored === 'object' ? weekdays.show(stored) : runTime.show(stored)),
  read: (typed, ...rest) => (typeof typed === 'object' ? weekdays.read(typed, ...rest) : runTime.read(typed, ...rest)),
};

const outlets: Codec<boolean, 'usual' | 'open' | 'closed'> = {
  show: (open) => (open === undefined ? 'usual' : open ? 'open' : 'closed'),
  read: (typed) => (typed === 'usual' ? undefined : typed === 'open'),
};

const exception = fields<Exception>()({ date: required(date), maxRunTime: runTime, outletsOpen: outlets });

const machine = fields<Machine>()({
  id: required(text),
  maxRunTime: week,
  calendar: list(
    fields<NonNullable<Machine['calendar']>[number]>()({ date: required(date), maxRunTime: required(runTime) }),
    'date',
  ),
});

const productFields = fields<LineProduct>()({
  id: required(text),
  rate: positive,
  outletLimit: required(quantity),
  stockLimit: required(quantity),
  openingStock: quantity,
  maxDelayDays: count,
  backlog: list(fields<WaitingOrder>()({ date: required(date), quantity: required(quantity) })),
  safetyStock: quantity,
  value: positive,
  aliases: list(required(text)),
});

/** `key` stays while the id is edited, so a product keeps its rates, and a rename is told from a new product. */
export type ProductDraft = TypedOf<typeof productFields> & { key: string };

/** The key of a product that was stored under this id. */
export const keyOf = (id: string): string => `=${id}`;

let productsAdded = 0;

export function newProduct(product: Partial<LineProduct> = {}): ProductDraft {
  return { ...productFields.show(product as LineProduct), key: `+${productsAdded++}` };
}

const product: Codec<LineProduct, ProductDraft> = {
  show: (stored) => ({ ...productFields.show(stored), key: keyOf(stored!.id) }),
  read: ({ key, ...typed }, ...rest) => productFields.read(typed, ...rest),
};

/** By product key, both ways: `settingsOf` puts the ids back. An empty or 0 rate is a product that is not made. */
const rates: Codec<Batch['rates'], Record<string, string>> = {
  show: (stored = {}) => Object.fromEntries(Object.entries(stored).map(([id, rate]) => [keyOf(id), numberText(rate)])),
  read: (typed, path, reading) =>
    Object.fromEntries(
      Object.entries(typed).flatMap(([key, rate]) => {
        const value = quantity.read(rate, `${path}.${key}`, reading);
        return value ? [[key, value]] : [];
      }),
    ),
};

const batch = fields<Batch>()({
  id: required(text),
  rates,
  machine: text,
  changeoverTime: runTime,
  minRunTime: runTime,
  mounted: flag,
});

export const SETTINGS = fields<LineSettings>()({
  name: text,
  timeUnit: text,
  timeZone: text,
  startDate: date,
  horizonDays: count,
  maxRunTime: required(week),
  outletsClosedOn: list(choice<Weekday>()),
  calendar: list(exception, 'date'),
  frozenDays: count,
  outletLimit: quantity,
  stockLimit: quantity,
  outletScope: choice<NonNullable<LineSettings['outletScope']>>(),
  objective: choice<NonNullable<LineSettings['objective']>>(),
  minRunTime: runTime,
  costs: fields<Costs>()({ late: quantity, low: quantity, stock: quantity, changeover: quantity }),
  products: required(list(product, 'id')),
  batches: list(batch, 'id'),
  machines: list(machine, 'id'),
  timestamps: choice<NonNullable<LineSettings['timestamps']>>(),
});

/** A line's settings as they are typed. */
export type Draft = TypedOf<typeof SETTINGS>;
export type BatchDraft = TypedOf<typeof batch>;
export type MachineDraft = TypedOf<typeof machine>;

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
  minRunTime: 'Shortest run',
  costs: 'Costs',
  batches: 'Batches',
  machines: 'Machines',
  timestamps: 'A timestamp’s date',
};

export function draftOf({ id, ...settings }: Partial<Line>): Draft {
  return SETTINGS.show(settings as LineSettings);
}

export function batchDraft(stored: Partial<Batch> = {}): BatchDraft {
  return batch.show(stored as Batch);
}

export function changedFields<Form extends Partial<Record<keyof Draft, unknown>>>(
  from: Form,
  to: Form,
): (keyof Draft)[] {
  return keysOf(LABELS).filter(
    (field) => from[field] !== to[field] && JSON.stringify(from[field]) !== JSON.stringify(to[field]),
  );
}

export interface SectionProps {
  draft: Draft;
  errors: Map<string, string>;
  onChange: (change: Partial<Draft>) => void;
}
