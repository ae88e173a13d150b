import { inflowOf } from '../../model/check';
import { customersFirst } from '../../model/rules';
import { mayHaveWaited, type Shop, type SomeSlots } from '../../model/shop';
import { sum } from '../model/model';
import { goalOf, limited, LINEAR_RULES, programOf, type Objective, type Program } from './program';
import { Relaxation } from './relaxation';
import { timeOf } from './timetable';
import type { Tools } from './tools';

/** No plan beats the first objective's bound, and none that is as good on the first as the best one beats the second's. */
export type Bounds = Record<Objective, number>;

/** Windows are only as wide as this many steps allow. */
const WINDOW_WORK = 5e6;

/** Bounds from one pass over the problem. */
export function quickBounds(shop: Shop, pins: SomeSlots): Bounds {
  return { runTime: mostRunTime(shop, pins), cost: leastCost(shop, pins) };
}

/** Each machine runs all its hours, and each batch no more than its products' own limits allow. */
function mostRunTime(shop: Shop, pins: SomeSlots): number {
  const { days, batches } = shop;
  const rates = sum(batches.map(({ products }) => products.length));
  const width = Math.max(1, Math.floor(WINDOW_WORK / (rates * days)));
  const ofMachines = shop.machines.map((machine, at) => {
    const byBatch = machine.batches.map((batch) => {
      const { longest, minRunTime } = batches[batch]!;
      const pinned = (day: number): number | undefined =>
        pins[at * days + day] && timeOf(pins[at * days + day]!, batch);
      return longest.map((most, day) => pinned(day) ?? (most < minRunTime ? 0 : most));
    });
    const byDay = machine.hours.map((hours, day) => Math.min(hours, sum(byBatch.map((most) => most[day]!))));
    const byRoom = byBatch.map((most, place) => mostByWindows(shop, machine.batches[place]!, most, width));
    return Math.min(sum(byDay), sum(byRoom));
  });
  return sum(ofMachines);
}

/**
 * Over a window of days, a product can place what may be waiting, the demand, the outlet room and its last day's stock
 * limit. That bounds a batch's run time in the window. Returns the least sum over windows that cover all days.
 */
function mostByWindows(shop: Shop, batch: number, byDay: Float64Array, width: number): number {
  const { days, demand, received, stockLimit, outletLimit } = shop;
  const { products, rates } = shop.batches[batch]!;
  const [until, most] = [new Float64Array(days + 1).fill(Infinity, 1), new Float64Array(days)];
  for (let first = 0; first < days; first++) {
    const end = Math.min(days, first + width);
    most.fill(Infinity);
    products.forEach((product, at) => {
      let room = mayHaveWaited(shop, product, first) - (first ? 0 : shop.openingStock[product]!);
      for (let day = first, cell = product * days + first, sells = true; day < end; day++, cell++) {
        room += demand[cell]! - received[cell]!;
        if (sells && shop.outletsOpen[day]) {
          room += outletLimit[product]!;
          sells = !shop.horizon;
        }
        most[day] = Math.min(most[day]!, (room + stockLimit[cell]!) / rates[at]!);
      }
    });
    for (let day = first; day < end; day++) {
      const inWindow = Math.min(Math.floor(most[day]!), day === first ? byDay[day]! : Infinity);
      until[day + 1] = Math.min(until[day + 1]!, until[first]! + inWindow);
    }
  }
  return until[days]!;
}

/** Each product has every machine to itself, and throws away what it does not need. */
function leastCost(shop: Shop, pins: SomeSlots): number {
  const { products, days, costs } = shop;
  const inflow = inflowOf(shop, pins);
  const fastest = new Float64Array(products);
  shop.machines.forEach((machine, at) => {
    const made: number[] = [];
    for (const batch of machine.batches)
      shop.batches[batch]!.products.forEach((product, place) => {
        if (fastest[product] === 0) made.push(product);
        fastest[product] = Math.max(fastest[product]!, shop.batches[batch]!.rates[place]!);
      });
    for (const product of made) {
      for (let day = 0; day < days; day++)
        if (!pins[at * days + day]) inflow[product * days + day]! += fastest[product]! * machine.hours[day]!;
      fastest[product] = 0;
    }
  });
  let cost = 0;
  for (let product = 0, cell = 0; product < products; product++) {
    let [level, lost] = [shop.openingStock[product]! - shop.openingBacklog[product]!, 0];
    for (let day = 0; day < days; day++, cell++) {
      const short = Math.max(0, -shop.mayWait[cell]! - (level += inflow[cell]!));
      lost += short;
      level = Math.min(level + short, shop.stockLimit[cell]!);
      const late = (lost + Math.max(0, -level)) * (costs.late + (day === days - 1 ? 1 : 0));
      cost += shop.value[product]! * (late + costs.low * Math.max(0, shop.safetyStock[product]! - Math.max(0, level)));
    }
  }
  return cost;
}

/** The linear program for an objective, if need be among the plans with at least a given run time. */
export function relaxationOf(
  { shop, cuts }: Tools,
  pins: SomeSlots,
  objective: Objective,
  leastRunTime?: number,
): Relaxation {
  let program = programOf(shop, pins, [...LINEAR_RULES, ...(objective === 'cost' ? [] : [customersFirst]), ...cuts]);
  if (leastRunTime) program = limited(program, goalOf(shop, program, 'runTime'), -leastRunTime);
  return new Relaxation(program, goalOf(shop, program, objective), scalesOf(shop, program));
}

/** A run time counts in its own unit, and a product's quantities in what that unit makes of it. */
function scalesOf({ products, days, batches, demand }: Shop, { v, variables }: Program): Float64Array {
  const rate = new Float64Array(products);
  for (const batch of batches)
    batch.products.forEach((product, at) => (rate[product] = Math.max(rate[product]!, batch.rates[at]!)));
  return new Float64Array(variables.length).map((_, column) => {
    const variable = variables[column]!;
    if (variable >= v.sells) return 1;
    const cell = variable % demand.length;
    return rate[Math.floor(cell / days)] || Math.max(1, demand[cell]!);
  });
}
