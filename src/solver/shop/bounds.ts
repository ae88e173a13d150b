import { inflowOf } from '../../model/check';
import { balance, hours, outletLimits, stockLimits, waitingOrders } from '../../model/rules';
import type { Shop, SomeSlots } from '../../model/shop';
import { sum } from '../model/model';
import { goalOf, limited, programOf, type Objective, type Program } from './program';
import { Relaxation } from './relaxation';

/** No plan beats the first objective's bound, and none that is as good on the first as the best one beats the second's. */
export type Bounds = Record<Objective, number>;

/** The rules that say something when run times need not be whole. */
const LINEAR_RULES = [hours, balance, waitingOrders, outletLimits, stockLimits];

/** Bounds from one pass over the problem. */
export function quickBounds(shop: Shop, pins: SomeSlots): Bounds {
  return { runTime: mostRunTime(shop, pins), cost: leastCost(shop, pins) };
}

/** Each machine runs all its hours, and each batch no more than any one of its products could place in all. */
function mostRunTime(shop: Shop, pins: SomeSlots): number {
  const { days, batches } = shop;
  const openDays = shop.horizon ? 1 : shop.outletsOpen.filter(Boolean).length;
  const room = shop.outletLimit.map((limit, product) => {
    const [first, end] = [product * days, (product + 1) * days];
    const ordered = shop.openingBacklog[product]! + sum(shop.demand.subarray(first, end));
    return ordered + openDays * limit + shop.stockLimit[end - 1]! - shop.openingStock[product]!;
  });
  const ofMachines = shop.machines.map((machine, at) => {
    const own = machine.batches.map((batch) => batches[batch]!);
    const byDay = machine.hours.map((hours, day) => {
      const runs = pins[at * days + day]?.map(({ time }) => time);
      return Math.min(
        hours,
        sum(runs ?? own.map(({ longest, minRunTime }) => (longest[day]! < minRunTime ? 0 : longest[day]!))),
      );
    });
    const byBatch = own.map(({ products, rates }) =>
      rates.reduce((most, rate, place) => Math.min(most, Math.floor(room[products[place]!]! / rate)), Infinity),
    );
    return Math.min(sum(byDay), sum(byBatch));
  });
  return sum(ofMachines);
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
export function relaxationOf(shop: Shop, pins: SomeSlots, objective: Objective, leastRunTime?: number): Relaxation {
  let program = programOf(shop, pins, LINEAR_RULES);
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
    if (variable >= v.sells) return Number(process.env.SC ?? 1);
    const cell = variable % demand.length;
    return rate[Math.floor(cell / days)] || Math.max(1, demand[cell]!);
  });
}
