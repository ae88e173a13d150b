import type { Batch, Run, ShopDay, ShopProblem, ShopProduct } from '../../../src/model/shop.schema';
import { dateOf, seeded, tight, times } from './generators';

type Scope = NonNullable<ShopProblem['outletScope']>;

/** `tight`, with a minimum run, orders that may wait, safety stock, receipts and unequal values. */
export function everyday(productCount: number, dayCount: number, seed: number, scope: Scope = 'daily'): ShopProblem {
  const plain = tight(productCount, dayCount, seed, scope, { opening: true });
  const days: ShopDay[] = plain.days;
  const draw = seeded(seed + 1);
  const products = plain.products.map((product): ShopProduct => {
    const { id, rate } = product;
    const more = { maxDelayDays: draw(0, 4), safetyStock: rate * draw(0, 29), value: draw(1, 4) };
    const waits = more.maxDelayDays > 0 && draw(0, 2) === 0;
    const backlog = waits && { backlog: [{ date: dateOf(-1), quantity: draw(0, 40 * rate - 1) }] };
    const day = days[draw(0, dayCount - 1)]!;
    if (draw(0, 3) === 0) day.receipts = { ...day.receipts, [id]: rate * draw(10, 49) };
    return { ...product, ...more, ...backlog };
  });
  return { ...plain, minRunTime: 30, products, days };
}

/** Machines with four batches each, which share products and one store. Demand takes about 80% of the hours. */
export function shop(productCount: number, dayCount: number, seed: number, machines = 1): ShopProblem {
  const draw = seeded(seed);
  const ids = times(productCount, (at) => `P${at + 1}`);
  const batches = times(4 * machines, (at): Batch => {
    const times = { changeoverTime: draw(1, 3), minRunTime: draw(3, 6) };
    const machine = `M${Math.floor(at / 4) + 1}`;
    return { id: `B${at + 1}`, machine, ...times, ...(at % 4 === 0 && { mounted: true }), rates: {} };
  });
  ids.forEach((id, at) => {
    const makers = [at % batches.length, draw(0, batches.length - 1)];
    for (const maker of makers) batches[maker]!.rates[id] = draw(10, 60);
  });
  for (const { rates } of batches)
    if (Object.keys(rates).length === 0) rates[ids[draw(0, productCount - 1)]!] = draw(10, 60);
  const hours = batches.map(() => draw(25, 57) / 10);
  const means = ids.map(
    (id) => batches.reduce((total, { rates }, at) => total + (rates[id] ?? 0) * hours[at]!, 0) * (draw(85, 115) / 100),
  );
  const products = ids.map((id, at) => {
    const tenths = (low: number, high: number): number => Math.round((means[at]! * draw(low, high)) / 10);
    const limits = { outletLimit: tenths(0, 4), stockLimit: tenths(50, 90) };
    const stocks = { openingStock: tenths(10, 40), safetyStock: tenths(0, 15) };
    return { id, ...limits, ...stocks, maxDelayDays: draw(0, 3), value: draw(1, 3) };
  });
  const days = times(dayCount, (day) => ({
    date: dateOf(day),
    maxRunTime: day % 7 === 6 ? 0 : 24,
    demand: Object.fromEntries(ids.map((id, at) => [id, draw(0, 2) ? draw(0, Math.round(3 * means[at]!)) : 0])),
  }));
  const share = (field: 'outletLimit' | 'stockLimit', part: number): number =>
    Math.floor(part * products.reduce((total, product) => total + product[field], 0));
  const shared = { outletLimit: share('outletLimit', 0.5), stockLimit: share('stockLimit', 0.6) };
  return { ...shared, costs: { changeover: 5 }, products, batches, days };
}

/** Every field of a shop at random. `size` is about a day's hours, and `rate` the highest rate. */
export function mixedShop(
  seed: number,
  most: { products: number; days: number; batches: number; size: number; rate: number },
): ShopProblem {
  const draw = seeded(seed);
  const { size } = most;
  const sometimes = (oneIn: number): boolean => draw(1, oneIn) === 1;
  const amount = (days: number): number => draw(0, Math.ceil((days * size * (most.rate + 1)) / 2));
  const [withBatches, twoMachines, horizon, pins] = [!sometimes(3), sometimes(2), sometimes(3), sometimes(3)];
  const products = times(draw(1, most.products), (at): ShopProduct => ({
    id: `P${at + 1}`,
    ...(!withBatches && { rate: draw(1, most.rate) }),
    outletLimit: amount(horizon ? 1 : 0.5),
    stockLimit: amount(1.5),
    ...(sometimes(2) && { openingStock: amount(1) }),
    ...(sometimes(2) && { maxDelayDays: draw(0, 3) }),
    ...(sometimes(3) && { safetyStock: amount(0.7) }),
    ...(sometimes(3) && { value: draw(1, 8) / 2 }),
    ...(sometimes(4) && { backlog: times(draw(1, 2), () => ({ date: dateOf(-draw(1, 3)), quantity: amount(0.4) })) }),
  }));
  const some = (pick: () => number): Record<string, number> =>
    Object.fromEntries(products.filter(() => !sometimes(3)).map(({ id }) => [id, pick()]));
  const batches = times(withBatches ? draw(1, most.batches) : 0, (at): Batch => ({
    id: `B${at + 1}`,
    rates: { ...some(() => draw(1, most.rate)), [`P${draw(1, products.length)}`]: draw(1, most.rate) },
    ...(twoMachines && at % 2 === 1 && { machine: 'M' }),
    ...(!sometimes(3) && { changeoverTime: draw(0, Math.ceil(size / 4)) }),
    ...(sometimes(4) && { minRunTime: draw(0, Math.ceil(size / 2)) }),
    ...(at < (twoMachines ? 2 : 1) && !sometimes(3) && { mounted: true }),
  }));
  const runs = (): Run[] => {
    const list = batches.filter(() => sometimes(2)).map(({ id }) => ({ batchId: id, runTime: draw(0, size) }));
    return sometimes(2) ? list : list.reverse();
  };
  let today = -1;
  const days = times(draw(1, most.days), (): ShopDay => ({
    date: dateOf((today += sometimes(5) ? 2 : 1)),
    maxRunTime: sometimes(2) ? size : draw(0, size),
    demand: some(() => amount(1.2)),
    ...(sometimes(5) && { receipts: some(() => amount(0.7)) }),
    ...(sometimes(5) && { outletsOpen: false }),
    ...(twoMachines && batches.length > 1 && sometimes(3) && { machineTime: { M: draw(0, size) } }),
    ...(pins && sometimes(3) && (withBatches ? { fixedRuns: runs() } : { fixedRunTime: draw(0, size) })),
  }));
  const shared = (field: 'outletLimit' | 'stockLimit'): number | null =>
    sometimes(4) ? null : Math.floor((products.reduce((total, each) => total + each[field], 0) * draw(30, 95)) / 100);
  const late = draw(0, 10) / 50;
  const costs = {
    late,
    low: (late * draw(0, 2)) / 2,
    stock: sometimes(2) ? draw(0, 10) / 100 : 0,
    changeover: draw(0, 3),
  };
  return {
    outletScope: horizon ? 'horizon' : 'daily',
    objective: sometimes(2) ? 'demand' : 'run-time',
    outletLimit: shared('outletLimit'),
    stockLimit: shared('stockLimit'),
    minRunTime: sometimes(2) ? draw(0, Math.ceil(size / 2)) : 0,
    ...(sometimes(2) && { costs }),
    products,
    ...(withBatches && { batches }),
    days,
  };
}
