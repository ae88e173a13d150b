import type { BatchRun, Shop, SomeSlots } from '../../model/shop';
import type { Random } from './random';
import { mountedBefore, timeOf, timeTaken, type Runs, type Timetable } from './timetable';

/** Edits of one machine's days that leave its hours, minimum runs and pins whole once `settle` has passed. */
export class Editor {
  private touchedPin = false;

  constructor(
    private readonly shop: Shop,
    private readonly pins: SomeSlots,
    private readonly table: Timetable,
    private readonly random: Random,
  ) {}

  hours(slot: number): number {
    const { days, machines } = this.shop;
    return machines[(slot / days) | 0]!.hours[slot % days]!;
  }

  freeTime(slot: number): number {
    const { slots } = this.table;
    return this.hours(slot) - timeTaken(this.shop, slots[slot]!, mountedBefore(this.shop, slots, slot));
  }

  set(slot: number, runs: Runs): void {
    if (this.pins[slot]) this.touchedPin = true;
    this.table.set(slot, runs);
  }

  /** Lengthens, starts, shortens or ends a batch's run. Returns the change, which the minimum run may alter. */
  add(slot: number, batch: number, change: number): number {
    const { minRunTime, longest } = this.shop.batches[batch]!;
    const runs = this.table.slots[slot]!;
    const [before, most] = [timeOf(runs, batch), longest[slot % this.shop.days]!];
    let time = Math.min(before + change, most);
    if (time < minRunTime) {
      const keeps = change > 0 || (time > 0 && before > minRunTime && this.random.chance(0.5));
      time = keeps && most >= minRunTime ? minRunTime : 0;
    }
    if (time === before) return 0;
    const edited: BatchRun[] = [];
    const place = before === 0 ? this.placeFor(slot, batch) : -1;
    for (let at = 0; at <= runs.length; at++) {
      if (at === place) edited.push({ batch, time });
      if (at === runs.length) break;
      if (runs[at]!.batch !== batch) edited.push(runs[at]!);
      else if (time > 0) edited.push({ batch, time });
    }
    this.set(slot, edited);
    return time - before;
  }

  /** The runs, each cut to its longest on the slot's day, without those that are then below their minimum. */
  allowed(slot: number, runs: Runs): Runs {
    const kept: BatchRun[] = [];
    for (const run of runs) {
      const { longest, minRunTime } = this.shop.batches[run.batch]!;
      const time = Math.min(run.time, longest[slot % this.shop.days]!);
      if (time >= minRunTime) kept.push(time === run.time ? run : { batch: run.batch, time });
    }
    return kept;
  }

  /** A run of the slot that is not of this batch. */
  otherRun(slot: number, batch: number): BatchRun | undefined {
    const runs = this.table.slots[slot]!;
    if (runs.length === 0) return undefined;
    const at = this.random.below(runs.length);
    if (runs[at]!.batch !== batch) return runs[at];
    return runs.length > 1 ? runs[(at + 1 + this.random.below(runs.length - 1)) % runs.length] : undefined;
  }

  /** Shortens runs until the slot's hours hold them, that of `spared` last. */
  trim(slot: number, spared = -1): void {
    for (let free = this.freeTime(slot); free < 0; free = this.freeTime(slot))
      this.add(slot, (this.otherRun(slot, spared) ?? this.table.slots[slot]![0]!).batch, free);
  }

  /** Gives the slot's free time, up to `most`, to one of its runs. */
  fill(slot: number, most: number, notTo = -1): void {
    const run = this.otherRun(slot, notTo);
    const free = run ? Math.min(most, this.freeTime(slot)) : 0;
    if (free > 0) this.add(slot, run!.batch, free);
  }

  /** Fits the edited days, and the next one whose changeover they alter. False if a pin is in the way. */
  settle(): boolean {
    const { shop, table, random } = this;
    const first = table.firstEdited;
    if (first < 0) return false;
    const machine = shop.machines[(first / shop.days) | 0]!;
    if (machine.batches.length > 1) {
      const [end, fills] = [first - (first % shop.days) + shop.days, random.chance(0.6)];
      let mounted = mountedBefore(shop, table.slots, first);
      for (let slot = first; slot < end && !this.touchedPin; slot++) {
        let runs = table.slots[slot]!;
        if (runs.length === 0) continue;
        if (runs[0]!.batch !== mounted && timeOf(runs, mounted) > 0 && !this.pins[slot] && random.chance(0.9))
          this.set(slot, (runs = withFirst(runs, mounted)));
        const free = machine.hours[slot % shop.days]! - timeTaken(shop, runs, mounted);
        const saved = runs[0]!.batch === mounted && free > 0 && free <= shop.batches[mounted]!.changeoverTime;
        const edited = slot <= table.lastEdited;
        if (free < 0) this.trim(slot);
        else if (saved && fills && !this.pins[slot]) this.fill(slot, free);
        if (!edited && free >= 0) break;
        runs = table.slots[slot]!;
        if (runs.length > 0) mounted = runs[runs.length - 1]!.batch;
      }
    } else {
      // The first run of a batch that is not mounted takes a changeover, wherever that run now is.
      const end = machine.mounted < 0 ? first - (first % shop.days) + shop.days : first;
      for (let slot = first; slot < end; slot++) this.trim(slot);
    }
    const fits = !this.touchedPin;
    this.touchedPin = false;
    return fits;
  }

  /** Where a new run saves a changeover, or else anywhere that costs no more than its own. */
  private placeFor(slot: number, batch: number): number {
    const { slots } = this.table;
    const runs = slots[slot]!;
    if (runs.length === 0) return 0;
    const mounted = mountedBefore(this.shop, slots, slot);
    if (batch === mounted) return 0;
    let next = slot + 1;
    while (next % this.shop.days > 0 && slots[next]!.length === 0) next++;
    if (next % this.shop.days > 0 && slots[next]![0]!.batch === batch) return runs.length;
    const from = runs[0]!.batch === mounted ? 1 : 0;
    return from + this.random.below(runs.length + 1 - from);
  }
}

function withFirst(runs: Runs, batch: number): Runs {
  const edited = [{ batch, time: timeOf(runs, batch) }];
  for (const run of runs) if (run.batch !== batch) edited.push(run);
  return edited;
}
