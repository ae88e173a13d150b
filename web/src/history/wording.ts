import type { Cause, InputChange, ListedVersion } from '../api/shapes';
import { capitalized, exact, shortDate, someOf } from '../ui/format';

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

export function inputValue(value: InputChange['from']): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (value !== null && typeof value === 'object') return JSON.stringify(value);
  return typeof value === 'number' ? exact(value) : (value ?? 'none');
}
