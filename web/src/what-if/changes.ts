import { isCalendarDate } from '../../../src/input/dates';
import { quantityOf, roundQuantity } from '../../../src/input/quantities';
import { Calendar } from '../../../src/ledger/line/calendar';
import { hoursOf, machineOf } from '../../../src/model/defaults';
import type { Line, LineStatus, PlanDay, ShopSuggestion, StoredDemand } from '../api/shapes';
import { numberFault, numberText, quantityFault, runTimeFault, typedNumber } from '../ui/format';

type Need = 'required' | 'optional';

interface Kind {
  label: string;
  product?: Need;
  /** Only on a line with batches. */
  batch?: Need;
  machine?: true;
  dated?: true;
  /** Absent where the change needs no number. */
  value?: 'time' | 'days' | 'quantity';
}

export const KINDS = {
  demand: { label: 'Demand', product: 'required', dated: true, value: 'quantity' },
  receipts: { label: 'Goods received', product: 'required', dated: true, value: 'quantity' },
  maxRunTime: { label: 'Time available', dated: true, value: 'time' },
  machineTime: { label: 'One machine’s time', machine: true, dated: true, value: 'time' },
  pin: { label: 'Pin a day', batch: 'required', dated: true, value: 'time' },
  liftPin: { label: 'Plan a day afresh', dated: true },
  openOutlets: { label: 'Open the outlets', dated: true },
  closeOutlets: { label: 'Close the outlets', dated: true },
  stockLimit: { label: 'Stock limit', product: 'optional', value: 'quantity' },
  outletLimit: { label: 'Outlet limit', product: 'optional', value: 'quantity' },
  safetyStock: { label: 'Safety stock', product: 'required', value: 'quantity' },
  maxDelayDays: { label: 'Days an order may wait', product: 'required', value: 'days' },
  rate: { label: 'Rate', product: 'required', batch: 'required', value: 'quantity' },
  minRunTime: { label: 'Shortest run', batch: 'optional', value: 'time' },
  changeoverTime: { label: 'Changeover time', batch: 'required', value: 'time' },
  frozenDays: { label: 'Frozen days', value: 'days' },
  demandFirst: { label: 'Put deliveries first' },
  runTimeFirst: { label: 'Put run time first' },
} satisfies Record<string, Kind>;

/** One change as it is typed. A limit with no product is the shared one, and a shortest run with no batch the line's. */
export interface Change {
  kind: keyof typeof KINDS;
  productId: string;
  batchId: string;
  machine: string;
  date: string;
  /** With a sign, it is added to the present value. */
  value: string;
}

/** What a change is made against. */
export interface Present {
  line: Line;
  status: LineStatus;
  /** Of the changes' dates, once it is read. */
  demand: ReadonlyMap<string, StoredDemand | undefined> | undefined;
  /** Of the latest plan, on a line with batches. */
  days: PlanDay[] | undefined;
}

export function machinesOf({ batches = [] }: Line): string[] {
  return [...new Set(batches.map(machineOf))].filter(Boolean);
}

export function isOffered(kind: Change['kind'], line: Line): boolean {
  if (kind === 'machineTime') return machinesOf(line).length > 0;
  return kind !== 'changeoverTime' || Boolean(line.batches);
}

export function kindOf(change: Change, line: Line): Kind {
  const kind: Kind = KINDS[change.kind];
  return line.batches ? kind : { ...kind, batch: undefined };
}

export function presentValue(change: Change, { line, status, demand, days }: Present): number | undefined {
  const { kind, productId, batchId, machine, date } = change;
  const product = line.products.find(({ id }) => id === productId);
  const batch = line.batches?.find(({ id }) => id === batchId);
  if (kindOf(change, line).dated && !demand?.has(date)) return undefined;
  const stored = demand?.get(date);
  switch (kind) {
    case 'demand':
    case 'receipts':
      return (
        product &&
        [product.id, ...(product.aliases ?? [])].reduce((all, id) => all + (quantityOf(stored?.[kind], id) ?? 0), 0)
      );
    case 'maxRunTime':
      return new Calendar(line).hoursOn(date, stored?.maxRunTime).maxRunTime;
    case 'machineTime':
      return machine ? hoursOf(new Calendar(line).hoursOn(date, stored?.maxRunTime), machine) : undefined;
    case 'pin': {
      if (!line.batches) return status.latest?.days.find((day) => day.date === date)?.runTime;
      const runs = days?.find((day) => day.date === date)?.runs;
      return batch && runs && (runs.find((run) => run.batchId === batchId)?.runTime ?? 0);
    }
    case 'stockLimit':
    case 'outletLimit':
      return (productId ? product : line)?.[kind] ?? undefined;
    case 'safetyStock':
    case 'maxDelayDays':
      return product && (product[kind] ?? 0);
    case 'rate':
      return batch ? product && (quantityOf(batch.rates, productId) ?? 0) : product?.rate;
    case 'minRunTime':
      return batch?.minRunTime ?? line.minRunTime ?? 0;
    case 'changeoverTime':
      return batch && (batch.changeoverTime ?? 0);
    case 'frozenDays':
      return line.frozenDays;
    default:
      return undefined;
  }
}

export function isRelative({ value }: Change): boolean {
  return /^\s*[-−+]/.test(value);
}

export function newValue(change: Change, present: Present): number | undefined {
  const [typed, base] = [typedNumber(change.value), isRelative(change) ? presentValue(change, present) : 0];
  return typeof typed === 'number' && base !== undefined ? roundQuantity(base + typed) : undefined;
}

export type Faults = Partial<Record<keyof Change, string>>;

export function faultsOf(change: Change, present: Present): Faults {
  const { line, status } = present;
  const { product, batch, machine, dated, value } = kindOf(change, line);
  const faults: Faults = {};
  if (product === 'required' && !change.productId) faults.productId = 'is required';
  else if (product && change.productId && !line.products.some(({ id }) => id === change.productId))
    faults.productId = 'is not a product of this line';
  if (batch === 'required' && !line.batches?.some(({ id }) => id === change.batchId)) faults.batchId = 'is required';
  if (machine && !machinesOf(line).includes(change.machine)) faults.machine = 'is required';
  if (dated && !isCalendarDate(change.date)) faults.date = 'is required';
  else if (dated && change.date < status.firstOpenDay) faults.date = 'is no longer open';
  const fault = value && valueFault(change, present, Object.keys(faults).length > 0);
  return fault ? { ...faults, value: fault } : faults;
}

function valueFault(change: Change, present: Present, othersAreFaulty: boolean): string | undefined {
  if (change.value.trim() === '') return 'is required';
  const value = newValue(change, present);
  if (value === undefined)
    return numberFault(change.value) ?? (othersAreFaulty ? undefined : 'has no present value to add to');
  if (value < 0) return 'would be below 0';
  if (change.kind === 'rate' && value === 0) return 'must be above 0';
  const kind = kindOf(change, present.line).value;
  if (kind === 'quantity') return quantityFault(numberText(value));
  return runTimeFault(numberText(value), kind === 'time' ? present.line.timeUnit : undefined);
}

/** Advice speaks of the problem that was solved, and a change speaks of the line. */
export function changeFor({ change }: ShopSuggestion, line: Line, firstOpenDay: string): Change {
  const { field, productId = '', batchId = '', machine = '', date = firstOpenDay, from, to } = change;
  const about = { productId, batchId, machine, date };
  if (field === 'outletsOpen') return { ...about, kind: 'openOutlets', value: '' };
  if (field === 'fixedRunTime' || field === 'fixedRuns') return { ...about, kind: 'liftPin', value: '' };
  if (field !== 'stockLimit' && field !== 'outletLimit')
    return { ...about, kind: field, value: numberText(Number(to)) };
  // Outlets that fill up have less room in the problem than their limit, so it is the rise that carries over.
  const limit = (line.products.find(({ id }) => id === productId) ?? line)[field] ?? 0;
  return { ...about, kind: field, value: numberText(roundQuantity(limit + Number(to) - Number(from))) };
}
