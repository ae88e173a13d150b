import { inflowOf } from '../../model/check';
import type { BatchRun, Schedule, Shop, SomeSlots } from '../../model/shop';

export type Runs = readonly BatchRun[];

export function sameRuns(a: Runs, b: Runs): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at]!.batch !== b[at]!.batch || a[at]!.time !== b[at]!.time) return false;
  return true;
}

/** The time that runs take with their changeovers. */
export function timeTaken({ batches }: Shop, runs: Runs, mounted: number): number {
  let taken = 0;
  for (let at = 0; at < runs.length; at++) {
    const { batch, time } = runs[at]!;
    taken += at > 0 || batch !== mounted ? time + batches[batch]!.changeoverTime : time;
  }
  return taken;
}

/** The batch that a slot's machine ran last before it, or -1. */
export function mountedBefore({ days, machines }: Shop, schedule: Schedule, slot: number): number {
  const first = slot - (slot % days);
  while (--slot >= first) if (schedule[slot]!.length > 0) return schedule[slot]![schedule[slot]!.length - 1]!.batch;
  return machines[first / days]!.mounted;
}

/** Whether each slot's runs keep to its hours and, unless it is pinned, to their minimums. */
export function fitsMachines(shop: Shop, pins: SomeSlots, schedule: Schedule): boolean {
  return shop.machines.every(({ hours, mounted }, machine) =>
    hours.every((most, day) => {
      const slot = machine * shop.days + day;
      const runs = schedule[slot]!;
      const fits = timeTaken(shop, runs, mounted) <= most;
      mounted = runs.at(-1)?.batch ?? mounted;
      return fits && (pins[slot] || runs.every(({ batch, time }) => time >= shop.batches[batch]!.minRunTime));
    }),
  );
}

export function changeoversOn({ days, machines }: Shop, schedule: Schedule, machine: number): number {
  let count = 0;
  for (let slot = machine * days, mounted = machines[machine]!.mounted; slot < (machine + 1) * days; slot++) {
    const runs = schedule[slot]!;
    if (runs.length === 0) continue;
    count += runs[0]!.batch === mounted ? runs.length - 1 : runs.length;
    mounted = runs[runs.length - 1]!.batch;
  }
  return count;
}

/** A schedule under change, with the sums that follow from it. Edits are `set`, then `apply`, then `keep` or `undo`. */
export class Timetable {
  readonly slots: Runs[];
  readonly inflow: Float64Array;
  runTime = 0;
  changeovers = 0;
  /** The slots that are not as preferred. */
  moved = 0;
  /** The products whose inflow `apply` changed. */
  readonly touched: Int32Array;
  touchedCount = 0;
  private readonly isTouched: Uint8Array;
  private readonly ofMachine: Int32Array;
  private readonly editedSlots: Int32Array;
  private readonly earlier: (Runs | undefined)[];
  private edits = 0;
  private applied = false;

  constructor(
    private readonly shop: Shop,
    schedule: Schedule,
    private readonly preferred: SomeSlots,
  ) {
    this.slots = [...schedule];
    this.inflow = inflowOf(shop, schedule);
    this.touched = new Int32Array(shop.products);
    this.isTouched = new Uint8Array(shop.products);
    this.ofMachine = Int32Array.from(shop.machines, (_, machine) => changeoversOn(shop, schedule, machine));
    this.changeovers = this.ofMachine.reduce((a, b) => a + b);
    this.editedSlots = new Int32Array(schedule.length);
    this.earlier = schedule.map(() => undefined);
    schedule.forEach((runs, slot) => {
      for (const { time } of runs) this.runTime += time;
      this.moved += this.differs(slot, runs);
    });
  }

  set(slot: number, runs: Runs): void {
    if (!this.earlier[slot]) {
      this.earlier[slot] = this.slots[slot];
      this.editedSlots[this.edits++] = slot;
    }
    this.slots[slot] = runs;
  }

  /** Returns whether anything has changed. */
  apply(): boolean {
    for (let at = 0; at < this.edits && !this.applied; at++) {
      const slot = this.editedSlots[at]!;
      this.applied = !sameRuns(this.earlier[slot]!, this.slots[slot]!);
    }
    if (!this.applied) return false;
    for (let at = 0; at < this.edits; at++) {
      const slot = this.editedSlots[at]!;
      this.account(slot, this.earlier[slot]!, this.slots[slot]!);
    }
    this.recount();
    return true;
  }

  undo(): void {
    for (let at = 0; at < this.edits; at++) {
      const slot = this.editedSlots[at]!;
      if (this.applied) this.account(slot, this.slots[slot]!, this.earlier[slot]!);
      this.slots[slot] = this.earlier[slot]!;
    }
    if (this.applied) this.recount();
    this.keep();
  }

  keep(): void {
    while (this.edits > 0) this.earlier[this.editedSlots[--this.edits]!] = undefined;
    while (this.touchedCount > 0) this.isTouched[this.touched[--this.touchedCount]!] = 0;
    this.applied = false;
  }

  private recount(): void {
    for (let at = 0, last = -1; at < this.edits; at++) {
      const machine = (this.editedSlots[at]! / this.shop.days) | 0;
      if (machine === last) continue;
      const count = changeoversOn(this.shop, this.slots, (last = machine));
      this.changeovers += count - this.ofMachine[machine]!;
      this.ofMachine[machine] = count;
    }
  }

  private differs(slot: number, runs: Runs): number {
    const preferred = this.preferred[slot];
    return preferred && !sameRuns(preferred, runs) ? 1 : 0;
  }

  private account(slot: number, from: Runs, to: Runs): void {
    const day = slot % this.shop.days;
    this.moved += this.differs(slot, to) - this.differs(slot, from);
    for (let at = 0; at < to.length; at++) this.add(to[at]!.batch, day, to[at]!.time - timeOf(from, to[at]!.batch));
    for (let at = 0; at < from.length; at++)
      if (timeOf(to, from[at]!.batch) === 0) this.add(from[at]!.batch, day, -from[at]!.time);
  }

  private add(batch: number, day: number, time: number): void {
    if (time === 0) return;
    const { inflow, isTouched } = this;
    const { days } = this.shop;
    const { products, rates } = this.shop.batches[batch]!;
    this.runTime += time;
    for (let at = 0; at < products.length; at++) {
      const product = products[at]!;
      inflow[product * days + day]! += rates[at]! * time;
      if (isTouched[product]) continue;
      isTouched[product] = 1;
      this.touched[this.touchedCount++] = product;
    }
  }
}

export function timeOf(runs: Runs, batch: number): number {
  for (let at = 0; at < runs.length; at++) if (runs[at]!.batch === batch) return runs[at]!.time;
  return 0;
}
