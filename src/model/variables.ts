import type { Schedule, Shop } from './shop';

/** What happens to the products, as grids. */
export interface Flows {
  toOutlets: Float64Array;
  stock: Float64Array;
  backlog: Float64Array;
  unmet: Float64Array;
}

/**
 * The kinds of variable that the rules speak of, each for every product, batch or machine and every day.
 *
 * - A product's stock is `safe`, up to its safety stock, and `spare` above it. `sells` is 1 if the outlets may get some.
 * - A batch runs for `run`. `runs` is 1 if it does at all, `change` if it is changed over to, `mounted` if its machine
 *   ends the day with it, and `stays` if that is so because the machine has no changeover.
 * - `changes` is 1 if a machine has a changeover.
 */
const KINDS = {
  product: ['outlets', 'safe', 'spare', 'backlog', 'unmet', 'sells'],
  batch: ['run', 'runs', 'change', 'mounted', 'stays'],
  machine: ['changes'],
} as const;

export type Kind = (typeof KINDS)[keyof typeof KINDS][number];

/** Where each kind starts. A variable is at `start + owner * days + day`, and the quantities come before `sells`. */
export type Variables = Record<Kind, number> & { count: number };

export function variablesOf({ products, batches, machines, days }: Shop): Variables {
  const owners = { product: products, batch: batches.length, machine: machines.length };
  const starts = { count: 0 } as Variables;
  for (const owner of ['product', 'batch', 'machine'] as const)
    for (const kind of KINDS[owner]) [starts[kind], starts.count] = [starts.count, starts.count + owners[owner] * days];
  return starts;
}

export function kindOf(starts: Variables, variable: number): Kind {
  return Object.values(KINDS)
    .flat()
    .findLast((kind) => starts[kind] <= variable)!;
}

/** A plan as the value of each variable. */
export function valuesOf(shop: Shop, schedule: Schedule, flows: Flows): Float64Array {
  const { days } = shop;
  const v = variablesOf(shop);
  const values = new Float64Array(v.count);
  values.set(flows.toOutlets, v.outlets);
  values.set(flows.backlog, v.backlog);
  values.set(flows.unmet, v.unmet);
  flows.stock.forEach((stock, cell) => {
    const safe = (values[v.safe + cell] = Math.min(stock, shop.safetyStock[Math.floor(cell / days)]!));
    values[v.spare + cell] = stock - safe;
    values[v.sells + cell] = flows.toOutlets[cell]! > 0 ? 1 : 0;
  });
  shop.machines.forEach(({ mounted }, machine) => {
    for (let day = 0, slot = machine * days; day < days; day++, slot++) {
      for (const { batch, time } of schedule[slot]!) {
        const at = batch * days + day;
        values[v.run + at]! += time;
        values[v.runs + at]! += 1;
        if (batch !== mounted) values[v.change + at] = values[v.changes + slot] = 1;
        mounted = batch;
      }
      if (mounted < 0) continue;
      values[v.mounted + mounted * days + day] = 1;
      values[v.stays + mounted * days + day] = 1 - values[v.changes + slot]!;
    }
  });
  return values;
}
