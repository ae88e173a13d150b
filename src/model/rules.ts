import { mayHaveWaited, type Machine, type Shop, type SomeSlots } from './shop';
import type { Variables } from './variables';

/** Where a rule is stated: to check a plan, to write a file, or to build a solver's matrix. */
export interface Statements {
  /** Every variable is at least 0, and one that no rule gives a range is 0. */
  range(variable: number, least: number, most: number): void;
  /** Adds a term to the sum that the next `atMost` or `equals` ends. */
  plus(weight: number, variable: number): Statements;
  atMost(limit: number): void;
  equals(amount: number): void;
}

export interface Rule {
  name: string;
  state(say: Statements, shop: Shop, v: Variables, pins: SomeSlots): void;
}

const rule = (name: string, state: Rule['state']): Rule => ({ name, state });

function eachCell({ products, days }: Shop, visit: (cell: number, product: number, day: number) => void): void {
  for (let product = 0, cell = 0; product < products; product++)
    for (let day = 0; day < days; day++) visit(cell++, product, day);
}

function eachSlot({ machines, days }: Shop, visit: (slot: number, machine: Machine, day: number) => void): void {
  machines.forEach((machine, at) => machine.hours.forEach((_, day) => visit(at * days + day, machine, day)));
}

const neverChanges = ({ batches, mounted }: Machine): boolean => batches.length === 1 && mounted >= 0;

/** A machine's runs and changeovers fit in its hours. A pin fixes the runs. */
export const hours = rule('hours', (say, shop, v, pins) =>
  eachSlot(shop, (slot, machine, day) => {
    for (const batch of machine.batches) {
      const { longest, minRunTime, changeoverTime } = shop.batches[batch]!;
      const at = batch * shop.days + day;
      const pinned = pins[slot] && (pins[slot].find((run) => run.batch === batch)?.time ?? 0);
      say.range(v.run + at, pinned ?? 0, pinned ?? (longest[day]! < minRunTime ? 0 : longest[day]!));
      say.plus(1, v.run + at).plus(changeoverTime, v.change + at);
    }
    say.atMost(machine.hours[day]!);
  }),
);

/** A run that is not pinned is 0 or at least its minimum. */
export const minimumRun = rule('minimum run', (say, shop, v, pins) =>
  shop.batches.forEach(({ machine, minRunTime, longest }, batch) =>
    longest.forEach((most, day) => {
      const at = batch * shop.days + day;
      const least = pins[machine * shop.days + day] ? 1 : minRunTime;
      say.range(v.runs + at, 0, most < least ? 0 : 1);
      say
        .plus(1, v.run + at)
        .plus(-most, v.runs + at)
        .atMost(0);
      say
        .plus(least, v.runs + at)
        .plus(-1, v.run + at)
        .atMost(0);
    }),
  ),
);

/** A batch runs only if it was mounted or is changed over to. A machine keeps its batch until its next changeover. */
export const changeovers = rule('changeovers', (say, shop, v, pins) =>
  eachSlot(shop, (slot, machine, day) => {
    const [pin = [], fixed] = [pins[slot], neverChanges(machine)];
    const places = machine.batches.map((batch) => batch * shop.days + day);
    say.range(v.changes + slot, 0, fixed ? 0 : 1);
    machine.batches.forEach((batch, index) => {
      const [at, turn] = [places[index]!, pin.findIndex((run) => run.batch === batch)];
      say.range(v.change + at, turn > 0 ? 1 : 0, fixed ? 0 : 1);
      say.range(v.mounted + at, fixed || pin.at(-1)?.batch === batch ? 1 : 0, 1);
      say.range(v.stays + at, fixed ? 1 : 0, 1);
      if (fixed) return;
      const atMostMountedBefore = (sum: Statements): void =>
        day ? sum.plus(-1, v.mounted + at - 1).atMost(0) : sum.atMost(batch === machine.mounted ? 1 : 0);
      atMostMountedBefore(say.plus(1, v.runs + at).plus(-1, v.change + at));
      atMostMountedBefore(say.plus(1, v.stays + at));
      say
        .plus(1, v.mounted + at)
        .plus(-1, v.change + at)
        .plus(-1, v.stays + at)
        .atMost(0);
      say
        .plus(1, v.change + at)
        .plus(-1, v.runs + at)
        .atMost(0);
      say
        .plus(1, v.change + at)
        .plus(-1, v.changes + slot)
        .atMost(0);
    });
    if (fixed) return;
    for (const at of places) say.plus(1, v.mounted + at);
    say.atMost(1);
    for (const at of places) say.plus(1, v.stays + at);
    say.plus(1, v.changes + slot).atMost(1);
  }),
);

/** With level = stock − backlog: level = yesterday's level + produced + received − demand + unmet − to outlets. */
export const balance = rule('balance', (say, shop, v) => {
  const makers = Array.from({ length: shop.products }, (): { run: number; rate: number }[] => []);
  shop.batches.forEach(({ products, rates }, batch) =>
    products.forEach((product, at) => makers[product]!.push({ run: v.run + batch * shop.days, rate: rates[at]! })),
  );
  const level = (sign: number, cell: number): Statements =>
    say
      .plus(sign, v.safe + cell)
      .plus(sign, v.spare + cell)
      .plus(-sign, v.backlog + cell);
  eachCell(shop, (cell, product, day) => {
    level(1, cell)
      .plus(-1, v.unmet + cell)
      .plus(1, v.outlets + cell);
    if (day > 0) level(-1, cell - 1);
    for (const { run, rate } of makers[product]!) say.plus(-rate, run + day);
    const opening = day ? 0 : shop.openingStock[product]! - shop.openingBacklog[product]!;
    say.equals(opening + shop.received[cell]! - shop.demand[cell]!);
  });
});

/** Orders wait for as long as they may, and are unmet on their last day. */
export const waitingOrders = rule('waiting orders', (say, shop, v) =>
  eachCell(shop, (cell, product, day) => {
    say.range(v.backlog + cell, 0, shop.mayWait[cell]!);
    say.range(v.unmet + cell, 0, mayHaveWaited(shop, product, day) + shop.demand[cell]! - shop.mayWait[cell]!);
  }),
);

export const outletLimits = rule('outlet limits', (say, shop, v) => {
  const { products, days, outletLimit, sharedOutletLimit } = shop;
  const total = (first: number, count: number, stride: number, limit: number): void => {
    if (limit === Infinity) return;
    for (let at = 0; at < count; at++) say.plus(1, v.outlets + first + at * stride);
    say.atMost(limit);
  };
  eachCell(shop, (cell, product, day) =>
    say.range(v.outlets + cell, 0, shop.outletsOpen[day] ? outletLimit[product]! : 0),
  );
  if (shop.horizon) {
    outletLimit.forEach((limit, product) => total(product * days, days, 1, limit));
    total(0, products * days, 1, sharedOutletLimit);
  } else for (let day = 0; day < days; day++) total(day, products, days, sharedOutletLimit);
});

export const stockLimits = rule('stock limits', (say, shop, v) => {
  eachCell(shop, (cell, product) => {
    const safe = Math.min(shop.safetyStock[product]!, shop.stockLimit[cell]!);
    say.range(v.safe + cell, 0, safe);
    say.range(v.spare + cell, 0, shop.stockLimit[cell]! - safe);
  });
  shop.sharedStockLimit.forEach((limit, day) => {
    if (limit === Infinity) return;
    for (let cell = day; cell < shop.demand.length; cell += shop.days)
      say.plus(1, v.safe + cell).plus(1, v.spare + cell);
    say.atMost(limit);
  });
});

/**
 * Nothing goes to the outlets while an order waits. The rest of "demand comes first" needs no statement: to keep or
 * sell a unit and lose an order never lowers the cost or makes room, and `dayAtPlant` never does it.
 */
export const customersFirst = rule('customers first', (say, shop, v) =>
  eachCell(shop, (cell, product, day) => {
    const [room, mayWait] = [shop.outletsOpen[day] ? shop.outletLimit[product]! : 0, shop.mayWait[cell]!];
    const most = Math.min(room, shop.sharedOutletLimit);
    say.range(v.sells + cell, 0, 1);
    if (most === 0 || mayWait === 0) return;
    say
      .plus(1, v.outlets + cell)
      .plus(-most, v.sells + cell)
      .atMost(0);
    say
      .plus(1, v.backlog + cell)
      .plus(mayWait, v.sells + cell)
      .atMost(mayWait);
  }),
);

/** All the rules that bear on which plan is best. "Outlets before stock" does not, and is in `check.ts`. */
export const RULES = [
  hours,
  minimumRun,
  changeovers,
  balance,
  waitingOrders,
  outletLimits,
  stockLimits,
  customersFirst,
];
