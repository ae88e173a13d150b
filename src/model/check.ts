import { RULES, type Statements } from './rules';
import type { Schedule, Shop, SomeSlots } from './shop';
import { valuesOf, variablesOf, type Flows } from './variables';

/** The grid of what reaches each product, less what is ordered of it. */
export function inflowOf(shop: Shop, schedule: SomeSlots): Float64Array {
  const { days, demand } = shop;
  const inflow = shop.received.map((received, cell) => received - demand[cell]!);
  schedule.forEach((runs, slot) => {
    for (const { batch, time } of runs ?? []) {
      const { products, rates } = shop.batches[batch]!;
      for (let at = 0; at < products.length; at++) inflow[products[at]! * days + (slot % days)]! += rates[at]! * time;
    }
  });
  return inflow;
}

/** The grid of what each product must hold at the end of each day, for later demand and its safety stock. */
export function reservesOf({ products, days, safetyStock }: Shop, inflow: Float64Array): Float64Array {
  const reserve = new Float64Array(inflow.length);
  for (let product = 0; product < products; product++) {
    for (let cell = (product + 1) * days - 1, needed = 0; cell >= product * days; cell--)
      needed = (reserve[cell] = Math.max(safetyStock[product]!, needed)) - inflow[cell]!;
  }
  return reserve;
}

/** The name of the first rule that a plan breaks. All sums are of whole numbers, and so exact. */
export function brokenRule(shop: Shop, pins: SomeSlots, schedule: Schedule, flows: Flows): string | undefined {
  const values = valuesOf(shop, schedule, flows);
  if (!values.every(Number.isInteger)) return 'whole steps';
  let [sum, holds] = [0, true];
  const say: Statements = {
    range: (variable, least, most) => void (holds &&= least <= values[variable]! && values[variable]! <= most),
    plus: (weight, variable) => ((sum += weight * values[variable]!), say),
    atMost: (limit) => void ((holds &&= sum <= limit), (sum = 0)),
    equals: (amount) => void ((holds &&= sum === amount), (sum = 0)),
  };
  const v = variablesOf(shop);
  for (const rule of RULES) {
    rule.state(say, shop, v, pins);
    if (!holds) return rule.name;
  }
  return outletsBeforeStock(shop, schedule, flows) ? undefined : 'outlets before stock';
}

/** Stock is above the reserve only where the outlets can take no more. */
function outletsBeforeStock(shop: Shop, schedule: Schedule, { stock, toOutlets }: Flows): boolean {
  const { days, horizon } = shop;
  const reserve = reservesOf(shop, inflowOf(shop, schedule));
  const [ofProduct, ofAll] = [new Float64Array(shop.products), new Float64Array(days)];
  toOutlets.forEach((sold, cell) => {
    ofProduct[Math.floor(cell / days)]! += sold;
    ofAll[horizon ? 0 : cell % days]! += sold;
  });
  return stock.every((kept, cell) => {
    const [product, day] = [Math.floor(cell / days), cell % days];
    if (kept <= reserve[cell]! || !shop.outletsOpen[day]) return true;
    const sold = horizon ? ofProduct[product]! : toOutlets[cell]!;
    return sold === shop.outletLimit[product] || ofAll[horizon ? 0 : day] === shop.sharedOutletLimit;
  });
}
