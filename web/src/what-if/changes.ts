import { daysBetween, isCalendarDate } from '../../../src/input/dates';
import { roundQuantity } from '../../../src/input/quantities';
import type { Line, PostedUpdate, Suggestion } from '../api/shapes';
import { numberText, quantityFault, typedNumber } from '../ui/format';

interface Kind {
  label: string;
  product?: 'required' | 'optional';
  dated?: true;
  /** Absent where the change needs no number. */
  value?: 'whole' | 'quantity';
}

export const KINDS = {
  demand: { label: 'Demand', product: 'required', dated: true, value: 'quantity' },
  maxRunTime: { label: 'Time available', dated: true, value: 'whole' },
  pin: { label: 'Pin a day', dated: true, value: 'whole' },
  liftPin: { label: 'Lift a pin', dated: true },
  openOutlets: { label: 'Open the outlets', dated: true },
  closeOutlets: { label: 'Close the outlets', dated: true },
  stockLimit: { label: 'Stock limit', product: 'optional', value: 'quantity' },
  outletLimit: { label: 'Outlet limit', product: 'optional', value: 'quantity' },
  rate: { label: 'Rate', product: 'required', value: 'quantity' },
  frozenDays: { label: 'Frozen days', value: 'whole' },
  demandFirst: { label: 'Put deliveries first' },
  runTimeFirst: { label: 'Put run time first' },
} satisfies Record<string, Kind>;

/** One change as it is typed. A limit with no product is the shared one. */
export interface Change {
  kind: keyof typeof KINDS;
  productId: string;
  date: string;
  value: string;
}

export type Faults = Partial<Record<keyof Change, string>>;

export function kindOf(change: Change): Kind {
  return KINDS[change.kind];
}

export function faultsOf(change: Change, line: Line, firstOpenDay: string): Faults {
  const { product, dated, value } = kindOf(change);
  const faults: Faults = {};
  if (
    product &&
    (change.productId || product === 'required') &&
    !line.products.some(({ id }) => id === change.productId)
  )
    faults.productId = change.productId ? 'is not a product of this line' : 'is required';
  if (dated && !isCalendarDate(change.date)) faults.date = 'is required';
  else if (dated && change.date < firstOpenDay) faults.date = 'is no longer open';
  const number = typedNumber(change.value);
  if (!value) return faults;
  if (number === undefined) faults.value = 'is required';
  else if (quantityFault(change.value)) faults.value = quantityFault(change.value);
  else if (value === 'whole' && !Number.isInteger(number)) faults.value = 'must be a whole number';
  else if (change.kind === 'rate' && number === 0) faults.value = 'must be above 0';
  return faults;
}

export interface Scenario {
  settings: Partial<Line>;
  demand: PostedUpdate[];
  pins: { date: string; runTime: number | null }[];
}

/** The same request serves to try the changes and, through the ordinary routes, to apply them. */
export function scenarioOf(changes: readonly Change[], line: Line): Scenario {
  const settings: Partial<Line> = {};
  const demand: PostedUpdate[] = [];
  const pins = new Map<string, number | null>();
  const except = (date: string, change: { maxRunTime: number } | { outletsOpen: boolean }): void => {
    const calendar = settings.calendar ?? line.calendar ?? [];
    const entry = { ...calendar.find((each) => each.date === date), date, ...change };
    settings.calendar = [...calendar.filter((each) => each.date !== date), entry].sort((a, b) =>
      a.date.localeCompare(b.date),
    );
  };

  for (const { kind, productId, date, value: text } of changes) {
    const value = Number(typedNumber(text));
    if (kind === 'demand') demand.push({ date, mode: 'merge', demand: Object.fromEntries([[productId, value]]) });
    else if (kind === 'pin' || kind === 'liftPin') pins.set(date, kind === 'pin' ? value : null);
    else if (kind === 'maxRunTime') except(date, { maxRunTime: value });
    else if (kind === 'openOutlets' || kind === 'closeOutlets') except(date, { outletsOpen: kind === 'openOutlets' });
    else if (kind === 'demandFirst' || kind === 'runTimeFirst')
      settings.objective = kind === 'demandFirst' ? 'demand' : 'run-time';
    else if (kind === 'frozenDays' || (kind !== 'rate' && productId === '')) settings[kind] = value;
    else
      settings.products = (settings.products ?? line.products).map((each) =>
        each.id === productId ? { ...each, [kind]: value } : each,
      );
  }
  return { settings, demand, pins: [...pins].map(([date, runTime]) => ({ date, runTime })) };
}

/** Advice speaks of the problem that was solved, and a change speaks of the line. */
export function changeFor({ change }: Suggestion, line: Line, firstOpenDay: string, pinned: boolean): Change {
  const { field, productId = '', date = firstOpenDay, from, to } = change;
  const about = { productId, date, value: numberText(Number(to)) };
  if (field === 'maxRunTime') return { ...about, kind: field };
  if (field === 'outletsOpen') return { ...about, kind: 'openOutlets', value: '' };
  if (field === 'fixedRunTime') {
    // The solver sees a frozen day as a pin, but only fewer frozen days set it free.
    return pinned
      ? { ...about, kind: 'liftPin', value: '' }
      : { ...about, kind: 'frozenDays', value: String(daysBetween(firstOpenDay, date)) };
  }
  // Outlets that fill up have less room in the problem than their limit, so it is the rise that carries over.
  const limit = (line.products.find(({ id }) => id === productId) ?? line)[field] ?? 0;
  return { ...about, kind: field, value: numberText(roundQuantity(limit + Number(to) - Number(from))) };
}
