import { quoted } from '../input/fields';
import { InputError } from '../input/input-error';
import { fieldPath } from '../input/parse';
import { toThousandths, type Quantities } from '../input/quantities';
import { costsOf, hoursOf, machineOf, objectiveOf, type CostRates } from './defaults';
import type { Batch, ShopProblem } from './shop.schema';
import { refuseInexact, toSteps } from './steps';

/**
 * A problem as numbers, with quantities in whole steps: units if all are whole, else thousandths. A grid has a number
 * for each product and day, at `product * days + day`. A slot is a machine's day, at `machine * days + day`.
 */
export interface Shop {
  products: number;
  days: number;
  /** Thousandths in one step. */
  step: number;
  /** Whether the outlet limits hold for all days together. */
  horizon: boolean;
  costFirst: boolean;
  costs: CostRates;
  /** Of one step. */
  value: Float64Array;
  openingStock: Float64Array;
  openingBacklog: Float64Array;
  safetyStock: Float64Array;
  outletLimit: Float64Array;
  /** A grid. */
  demand: Float64Array;
  /** A grid. */
  received: Float64Array;
  /** A grid of the orders so far that could still wait at the end of the day. */
  mayWait: Float64Array;
  /** A grid, raised to what standing idle leaves. */
  stockLimit: Float64Array;
  /** Infinity where there is none. */
  sharedOutletLimit: number;
  /** By day, raised like `stockLimit`. */
  sharedStockLimit: Float64Array;
  outletsOpen: boolean[];
  /** A problem with no batches has one, mounted, at the products' rates. */
  batches: ShopBatch[];
  machines: Machine[];
}

export interface ShopBatch {
  machine: number;
  changeoverTime: number;
  /** At least 1. */
  minRunTime: number;
  products: Int32Array;
  rates: Float64Array;
  /** By day: its machine's hours, or less where one product alone could not place a longer run's output. */
  longest: Float64Array;
}

export interface Machine {
  id: string;
  batches: number[];
  /** -1 for none. */
  mounted: number;
  hours: Float64Array;
}

export interface BatchRun {
  readonly batch: number;
  readonly time: number;
}

/** By slot, the runs in their order. */
export type Schedule = readonly (readonly BatchRun[])[];
/** The same, for the slots that have a pin or a preference. */
export type SomeSlots = readonly (readonly BatchRun[] | undefined)[];

export function batchesOf({ batches, products }: ShopProblem): Batch[] {
  return batches ?? [{ id: '', mounted: true, rates: Object.fromEntries(products.map(({ id, rate }) => [id, rate!])) }];
}

export function toShop(problem: ShopProblem): Shop {
  const [products, days] = [problem.products.length, problem.days.length];
  const places = new Map(problem.products.map(({ id }, place) => [id, place]));
  const column = (field: 'openingStock' | 'safetyStock' | 'outletLimit' | 'stockLimit'): Float64Array =>
    Float64Array.from(problem.products, (product) => toThousandths(product[field] ?? 0));
  const grid = (field: 'demand' | 'receipts'): Float64Array => {
    const cells = new Float64Array(products * days);
    problem.days.forEach((given, day) => {
      const quantities: Quantities = given[field] ?? {};
      for (const id of Object.keys(quantities)) {
        const product = places.get(id);
        if (product === undefined)
          throw InputError.at(fieldPath(['days', day, field, id]), `${quoted(id)} is not one of the products`);
        cells[product * days + day] = toThousandths(quantities[id]!);
      }
    });
    return cells;
  };
  const listed = batchesOf(problem);
  const machineIds = [...new Set(listed.map(machineOf))];
  const batches = listed.map((batch) => ({
    machine: machineIds.indexOf(machineOf(batch)),
    changeoverTime: batch.changeoverTime ?? 0,
    minRunTime: Math.max(1, batch.minRunTime ?? problem.minRunTime ?? 0),
    products: Int32Array.from(Object.keys(batch.rates), (id) => places.get(id)!),
    rates: Float64Array.from(Object.values(batch.rates), toThousandths),
    longest: new Float64Array(days),
  }));
  const quantities = {
    openingStock: column('openingStock'),
    safetyStock: column('safetyStock'),
    outletLimit: column('outletLimit'),
    demand: grid('demand'),
    received: grid('receipts'),
  };
  const ownLimit = column('stockLimit');
  const backlog = Float64Array.from(
    problem.products.flatMap(({ backlog = [] }) => backlog.map(({ quantity }) => toThousandths(quantity))),
  );
  const shared = Float64Array.of(toThousandths(problem.outletLimit ?? 0), toThousandths(problem.stockLimit ?? 0));
  const step = toSteps([...Object.values(quantities), ownLimit, backlog, shared, ...batches.map(({ rates }) => rates)]);

  const shop: Shop = {
    products,
    days,
    step,
    horizon: problem.outletScope === 'horizon' && days > 1,
    costFirst: objectiveOf(problem) === 'demand',
    costs: costsOf(problem),
    value: Float64Array.from(problem.products, ({ value = 1 }) => (value * step) / 1000),
    ...quantities,
    openingBacklog: new Float64Array(products),
    mayWait: new Float64Array(products * days),
    stockLimit: new Float64Array(products * days),
    sharedOutletLimit: problem.outletLimit == null ? Infinity : shared[0]!,
    sharedStockLimit: new Float64Array(days),
    outletsOpen: problem.days.map(({ outletsOpen }) => outletsOpen !== false),
    batches,
    machines: machineIds.map((id, machine) => {
      const own = [...batches.keys()].filter((batch) => batches[batch]!.machine === machine);
      const hours = Float64Array.from(problem.days, (day) => hoursOf(day, id));
      return { id, batches: own, mounted: own.find((batch) => listed[batch]!.mounted) ?? -1, hours };
    }),
  };
  addWaitingOrders(shop, problem);
  raiseStockLimits(shop, ownLimit, problem.stockLimit == null ? Infinity : shared[1]!);
  limitRuns(shop);
  return shop;
}

/** What could wait before the day: on the first, the backlog. */
export function mayHaveWaited({ days, mayWait, openingBacklog }: Shop, product: number, day: number): number {
  return day ? mayWait[product * days + day - 1]! : openingBacklog[product]!;
}

function addWaitingOrders({ days, step, demand, mayWait, openingBacklog }: Shop, problem: ShopProblem): void {
  const dayNumber = (date: string): number => Date.parse(date) / 86_400_000;
  const numbers = problem.days.map(({ date }) => dayNumber(date));
  numbers.push(numbers.at(-1)! + 1);
  problem.products.forEach(({ maxDelayDays = 0, backlog = [] }, product) => {
    const first = product * days;
    for (const { date, quantity } of backlog) {
      const [size, last] = [toThousandths(quantity) / step, dayNumber(date) + maxDelayDays];
      openingBacklog[product]! += size;
      for (let day = 0; day < days && numbers[day + 1]! <= last; day++) mayWait[first + day]! += size;
    }
    for (let day = 0, oldest = 0, waiting = 0; day < days; day++) {
      waiting += demand[first + day]!;
      while (oldest <= day && numbers[oldest]! + maxDelayDays < numbers[day + 1]!) waiting -= demand[first + oldest++]!;
      mayWait[first + day]! += waiting;
    }
  });
}

function raiseStockLimits(shop: Shop, ownLimit: Float64Array, sharedLimit: number): void {
  const { products, days, demand, received, mayWait, stockLimit, sharedStockLimit } = shop;
  for (let product = 0, cell = 0; product < products; product++) {
    let level = shop.openingStock[product]! - shop.openingBacklog[product]!;
    for (let day = 0; day < days; day++, cell++) {
      level = Math.max(level + received[cell]! - demand[cell]!, -mayWait[cell]!);
      stockLimit[cell] = Math.max(ownLimit[product]!, level);
      sharedStockLimit[day]! += Math.max(0, level);
    }
  }
  sharedStockLimit.forEach((idle, day) => (sharedStockLimit[day] = Math.max(idle, sharedLimit)));
}

function limitRuns(shop: Shop): void {
  const { days, demand, stockLimit, outletLimit } = shop;
  const total = (list: Float64Array): number => list.reduce((a, b) => a + b, 0);
  let supply = total(shop.openingStock) + total(shop.received);
  for (const { machine, products, rates, longest } of shop.batches) {
    longest.set(shop.machines[machine]!.hours);
    products.forEach((product, at) => {
      for (let day = 0, cell = product * days; day < days; day++, cell++) {
        const sold = shop.outletsOpen[day] ? outletLimit[product]! : 0;
        const room = mayHaveWaited(shop, product, day) + demand[cell]! + sold + stockLimit[cell]!;
        longest[day] = Math.min(longest[day]!, Math.floor(room / rates[at]!));
      }
    });
    supply += total(rates) * total(longest);
  }
  refuseInexact('the demand of all days', (total(demand) + total(shop.openingBacklog)) * shop.step);
  refuseInexact('opening stock and the most that all days could make', supply * shop.step);
}

/** Whether some machine has a choice of batches. */
export function changesOver({ batches, machines }: Shop): boolean {
  return batches.length > machines.length;
}
