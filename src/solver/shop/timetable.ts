import type { BatchRun, Schedule, Shop, SomeSlots } from '../../model/shop';

export type Runs = readonly BatchRun[];

function sameRuns(a: Runs, b: Runs): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at]!.batch !== b[at]!.batch || a[at]!.time !== b[at]!.time) return false;
  return true;
}

/** What a change of run times counts on each of the first days, and 1 after them. Other batches count double. */
const UPSET_BY_DAY = [4, 4, 4, 2, 2, 2, 2];

/** How much it upsets a machine's day to have these runs in place of the preferred ones. */
export function upsetOf(preferred: Runs | undefined, runs: Runs, day: number): number {
  if (!preferred || sameRuns(preferred, runs)) return 0;
  let sameBatches = preferred.length === runs.length;
  for (let at = 0; sameBatches && at < runs.length; at++) sameBatches = runs[at]!.batch === preferred[at]!.batch;
  return (day < UPSET_BY_DAY.length ? UPSET_BY_DAY[day]! : 1) * (sameBatches ? 1 : 2);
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

/** A schedule under change, with its totals. Edits are `set`, then `apply`, then `keep` or `undo`. */
export class Timetable {
  readonly slots: Runs[];
  runTime = 0;
  changeovers = 0;
  /** The sum of `upsetOf`. */
  moved = 0;
  /** What `apply` found changed: for each of `changes`, a batch, a day, and the run time that it gains. */
  readonly changedBatch: Int32Array;
  readonly changedDay: Int32Array;
  readonly changedTime: Float64Array;
  changes = 0;
  private readonly kept = { runTime: 0, changeovers: 0, moved: 0 };
  private readonly keptSlots: Runs[];
  /** The range of the edited slots, which are all of one machine. */
  private first = -1;
  private last = -1;

  constructor(
    private readonly shop: Shop,
    schedule: Schedule,
    private readonly preferred: SomeSlots,
  ) {
    [this.slots, this.keptSlots] = [[...schedule], [...schedule]];
    const most = shop.days * Math.max(...shop.machines.map(({ batches }) => batches.length));
    [this.changedBatch, this.changedDay, this.changedTime] = [
      new Int32Array(most),
      new Int32Array(most),
      new Float64Array(most),
    ];
    shop.machines.forEach((_, machine) => (this.changeovers += changeoversOn(shop, schedule, machine)));
    schedule.forEach((runs, slot) => {
      for (const { time } of runs) this.runTime += time;
      this.moved += this.differs(slot, runs);
    });
    this.keep();
  }

  get firstEdited(): number {
    return this.first;
  }

  get lastEdited(): number {
    return this.last;
  }

  set(slot: number, runs: Runs): void {
    if (slot < this.first || this.first < 0) this.first = slot;
    if (slot > this.last) this.last = slot;
    this.slots[slot] = runs;
  }

  /** Returns whether anything has changed. */
  apply(): boolean {
    const { shop, slots, keptSlots, first, last } = this;
    const start = first - (first % shop.days);
    let changed = false;
    let mounted = mountedBefore(shop, slots, first);
    let wasMounted = mounted;
    for (let slot = first; slot <= last || (mounted !== wasMounted && slot < start + shop.days); slot++) {
      const from = keptSlots[slot]!;
      const to = slots[slot]!;
      if (from.length > 0) {
        this.changeovers -= from[0]!.batch === wasMounted ? from.length - 1 : from.length;
        wasMounted = from[from.length - 1]!.batch;
      }
      if (to.length > 0) {
        this.changeovers += to[0]!.batch === mounted ? to.length - 1 : to.length;
        mounted = to[to.length - 1]!.batch;
      }
      if (from === to || sameRuns(from, to)) continue;
      changed = true;
      this.moved += this.differs(slot, to) - this.differs(slot, from);
      for (let at = 0; at < to.length; at++)
        this.note(to[at]!.batch, slot - start, to[at]!.time - timeOf(from, to[at]!.batch));
      for (let at = 0; at < from.length; at++)
        if (timeOf(to, from[at]!.batch) === 0) this.note(from[at]!.batch, slot - start, -from[at]!.time);
    }
    return changed;
  }

  undo(): void {
    this.runTime = this.kept.runTime;
    this.changeovers = this.kept.changeovers;
    this.moved = this.kept.moved;
    this.finish(this.keptSlots, this.slots);
  }

  keep(): void {
    this.kept.runTime = this.runTime;
    this.kept.changeovers = this.changeovers;
    this.kept.moved = this.moved;
    this.finish(this.slots, this.keptSlots);
  }

  private finish(from: Runs[], to: Runs[]): void {
    for (let slot = Math.max(0, this.first); slot <= this.last; slot++) to[slot] = from[slot]!;
    this.first = this.last = -1;
    this.changes = 0;
  }

  private differs(slot: number, runs: Runs): number {
    return upsetOf(this.preferred[slot], runs, slot % this.shop.days);
  }

  private note(batch: number, day: number, time: number): void {
    if (time === 0) return;
    this.runTime += time;
    this.changedBatch[this.changes] = batch;
    this.changedDay[this.changes] = day;
    this.changedTime[this.changes++] = time;
  }
}

export function timeOf(runs: Runs, batch: number): number {
  for (let at = 0; at < runs.length; at++) if (runs[at]!.batch === batch) return runs[at]!.time;
  return 0;
}
