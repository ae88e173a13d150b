import { isCalendarDate } from '../../../src/input/dates';
import type { FieldChange } from '../../../src/ledger/line/field-changes';
import type { Cause, InputChange, ListedVersion } from '../api/shapes';
import { LABELS } from '../settings/draft';
import { capitalized, dayName, exact, shortDate, someOf } from '../ui/format';

const CAUSES: Record<Cause['type'], string> = {
  demand: 'demand',
  'demand-forgotten': 'demand forgotten',
  replan: 'solved again',
  'day-closed': 'day closed',
  'report-withdrawn': 'report withdrawn',
  settings: 'settings changed',
  pin: 'pin',
  'pin-lifted': 'pin lifted',
  'new-day': 'a new day',
};

export const CHANNELS: Record<Cause['via'], string> = {
  kafka: 'Kafka',
  http: 'HTTP',
  replay: 'a replay',
  clock: 'the clock',
};

export function causeName({ type, date }: Cause): string {
  return capitalized(date ? `${CAUSES[type]} (${shortDate(date)})` : CAUSES[type]);
}

/** "Demand (5 Jan, 6 Jan and 3 more), settings changed". */
export function summaryOfCauses({ causes }: Pick<ListedVersion, 'causes'>): string {
  const parts = [...new Set(causes.map(({ type }) => type))].map((type) => {
    const dates = [...new Set(causes.flatMap((cause) => (cause.type === type && cause.date) || []))].sort();
    return dates.length > 0 ? `${CAUSES[type]} (${someOf(dates.map(shortDate), 2)})` : CAUSES[type];
  });
  return capitalized(parts.join(', ') || 'replanned');
}

export const INPUTS: Record<InputChange['field'], string> = {
  objective: 'Objective',
  outletScope: 'Outlet scope',
  outletLimit: 'Outlet limit',
  stockLimit: 'Stock limit',
  product: 'Product in the plan',
  rate: 'Rate',
  openingStock: 'Opening stock',
  day: 'Day in the plan',
  maxRunTime: 'Time available',
  outletsOpen: 'Outlets open',
  fixedRunTime: 'Pinned or frozen at',
  demand: 'Demand',
  receipts: 'Receipts',
  minRunTime: 'Shortest run',
  costs: 'Costs',
  maxDelayDays: 'Days an order may wait',
  backlog: 'Waiting orders',
  safetyStock: 'Safety stock',
  value: 'Value',
  batch: 'Batch in the plan',
  rates: 'Rate',
  machine: 'Machine',
  changeoverTime: 'Changeover time',
  mounted: 'Mounted',
  machineTime: "Machines' time",
  fixedRuns: 'Pinned runs',
};

const FIELDS = new Map<string, string>(
  Object.entries({
    ...INPUTS,
    ...LABELS,
    stockLimit: INPUTS.stockLimit,
    outletLimit: INPUTS.outletLimit,
    product: 'Product',
    batch: 'Batch',
    calendar: 'Calendar',
    aliases: 'Other ids',
    runTime: 'Run time',
    outletRoom: 'Room in the outlets',
    stock: 'Stock',
    produced: 'Made',
  }),
);

const fieldName = (field: string): string => FIELDS.get(field) ?? capitalized(field);

export function subjectOf({ productId, batchId, machineId, date }: Omit<FieldChange, 'from' | 'to'>): string {
  return [productId, batchId, machineId, date && dayName(date)].filter(Boolean).join(', ');
}

/** "Stock limit (P1)". */
export function changeName(change: FieldChange): string {
  const subject = subjectOf(change);
  return subject ? `${fieldName(change.field)} (${subject})` : fieldName(change.field);
}

const PARTS_NAMED = 8;

/** Any value of a setting, a report or a pin, in words. */
export function valueText(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'number') return exact(value);
  if (typeof value === 'string') return isCalendarDate(value) ? shortDate(value) : value;
  if (!value) return 'none';
  if (Array.isArray(value)) {
    const itemText = (item: unknown): string =>
      typeof item === 'object' ? Object.values(item!).map(valueText).join(' ') : valueText(item);
    return someOf(value.map(itemText), PARTS_NAMED) || 'none';
  }
  // An item's id or date already stands in the name of its change.
  const parts = Object.entries(value).filter(([field]) => field !== 'id' && field !== 'date');
  const partText = ([field, part]: [string, unknown]): string =>
    `${FIELDS.get(field)?.toLowerCase() ?? field} ${valueText(part)}`;
  return someOf(parts.map(partText), PARTS_NAMED) || 'as usual';
}
