import type { Shop, SomeSlots } from '../../model/shop';
import { Campaigns } from './campaigns';
import { Editor } from './editor';
import type { Random } from './random';
import { timeOf, type Timetable } from './timetable';

type Move = (slot: number) => void;

/** Random changes to one machine's runs. */
export class Moves {
  /** The slots that may change. */
  readonly free: number[];
  private readonly isFree: Uint8Array;
  private readonly editor: Editor;
  /** Each move stands in a list as often as it is to be drawn. */
  private readonly forOneBatch: Move[];
  private readonly forSeveral: Move[];

  constructor(
    private readonly shop: Shop,
    pins: SomeSlots,
    private readonly preferred: SomeSlots,
    private readonly table: Timetable,
    private readonly random: Random,
  ) {
    const editor = (this.editor = new Editor(shop, pins, table, random));
    const campaigns = new Campaigns(shop, table, editor, random);
    this.isFree = Uint8Array.from(table.slots, (_, slot) => Number(!pins[slot] && editor.hours(slot) > 0));
    this.free = [...table.slots.keys()].filter((slot) => this.isFree[slot]);
    const resequence: Move = (slot) => campaigns.change(slot, this.near(slot));
    const drawn = (...weighted: [number, Move][]): Move[] =>
      weighted.flatMap(([count, move]) => Array<Move>(count).fill(move));
    const restores = preferred.some(Boolean) ? 2 : 0;
    this.forOneBatch = drawn(
      [4, this.resize],
      [8, this.shift],
      [2, this.spread],
      [1, this.swapDays],
      [3, this.shiftTwice],
      [restores, this.restore],
    );
    this.forSeveral = drawn(
      [3, this.resize],
      [3, this.grow],
      [2, this.remove],
      [1, this.replace],
      [4, this.shift],
      [1, this.swapDays],
      [1, this.reorder],
      [5, resequence],
      [restores, this.restore],
    );
  }

  /** Edits the timetable. Unless it returns true, the edit must be undone. */
  make(): boolean {
    const slot = this.random.pick(this.free);
    this.random.pick(this.batchesAt(slot).length > 1 ? this.forSeveral : this.forOneBatch)(slot);
    return this.editor.settle() && this.table.apply();
  }

  private batchesAt(slot: number): number[] {
    return this.shop.machines[(slot / this.shop.days) | 0]!.batches;
  }

  /** Another free day of the machine, most often the next one on either side; the slot itself if none is met. */
  private near(slot: number, way = this.random.chance(0.5) ? 1 : -1): number {
    const { days } = this.shop;
    const first = slot - (slot % days);
    let found = slot;
    let count = this.random.chance(0.4) ? 1 : this.random.size(Math.min(days, 14));
    for (let other = slot + way; other >= first && other < first + days && count > 0; other += way) {
      if (!this.isFree[other]) continue;
      found = other;
      count--;
    }
    return found;
  }

  private length(slot: number, batch: number): number {
    return this.random.size(this.shop.batches[batch]!.longest[slot % this.shop.days]!);
  }

  private readonly resize: Move = (slot) => {
    const { editor, random } = this;
    const run = editor.otherRun(slot, -1);
    if (!run) return this.grow(slot);
    const change = this.length(slot, run.batch);
    if (random.chance(0.5)) {
      const freed = -editor.add(slot, run.batch, -change);
      if (random.chance(0.5)) editor.fill(slot, freed, run.batch);
    } else {
      editor.add(slot, run.batch, change);
      editor.trim(slot, run.batch);
    }
  };

  private readonly grow: Move = (slot) => {
    const batch = this.random.pick(this.batchesAt(slot));
    this.editor.add(
      slot,
      batch,
      this.length(slot, batch) + this.random.below(2) * this.shop.batches[batch]!.minRunTime,
    );
    this.editor.trim(slot, batch);
  };

  private readonly remove: Move = (slot) => {
    const run = this.editor.otherRun(slot, -1);
    if (!run) return;
    this.editor.add(slot, run.batch, -run.time);
    if (this.random.chance(0.7)) this.editor.fill(slot, Infinity);
  };

  private readonly replace: Move = (slot) => {
    const [run, batch] = [this.editor.otherRun(slot, -1), this.random.pick(this.batchesAt(slot))];
    if (!run || run.batch === batch) return;
    this.editor.add(slot, run.batch, -run.time);
    this.editor.add(slot, batch, run.time);
  };

  /** Moves time of a batch to another day, from which another batch's time comes back if that day is full. */
  private readonly shift: Move = (slot) => {
    const { editor, random, table } = this;
    const run = editor.otherRun(slot, -1);
    if (!run) return;
    let to = this.near(slot);
    if (timeOf(table.slots[to]!, run.batch) === 0) to = this.near(slot);
    if (to === slot) return;
    const wanted = editor.add(to, run.batch, random.chance(0.25) ? run.time : random.size(run.time));
    editor.add(slot, run.batch, -wanted);
    const [lacking, other] = [-editor.freeTime(to), editor.otherRun(to, run.batch)];
    if (lacking > 0 && other) {
      const freed = -editor.add(to, other.batch, -lacking);
      if (timeOf(table.slots[slot]!, other.batch) > 0 || random.chance(0.6)) editor.add(slot, other.batch, freed);
      else editor.fill(slot, wanted, run.batch);
    }
  };

  private readonly shiftTwice: Move = (slot) => {
    this.shift(slot);
    (this.random.chance(0.5) ? this.shift : this.resize)(this.near(slot));
  };

  /** Ends a run and shares its time between a day on either side, or starts one with time from both. */
  private readonly spread: Move = (slot) => {
    const { editor, random } = this;
    const batch = this.batchesAt(slot)[0]!;
    const time = timeOf(this.table.slots[slot]!, batch);
    const change = editor.add(slot, batch, time ? -time : 1);
    const part = editor.add(this.near(slot, -1), batch, -Math.round(change * random.fraction()));
    editor.add(this.near(slot, 1), batch, -change - part);
  };

  private readonly swapDays: Move = (slot) => {
    const other = this.near(slot);
    const [here, there] = [this.table.slots[slot]!, this.table.slots[other]!];
    this.copy(slot, there);
    this.copy(other, here);
  };

  private readonly reorder: Move = (slot) => {
    const runs = this.table.slots[slot]!;
    const at = this.random.below(runs.length - 1);
    if (runs.length > 1) this.editor.set(slot, [...runs.toSpliced(at, 1), runs[at]!]);
  };

  private readonly restore: Move = (slot) => {
    const other = this.random.chance(0.5) ? slot : this.near(slot);
    for (let at = Math.min(slot, other); at <= Math.max(slot, other); at++)
      if (this.preferred[at] && this.isFree[at]) this.copy(at, this.preferred[at]!);
  };

  private copy(slot: number, runs: Timetable['slots'][number]): void {
    this.editor.set(slot, this.editor.allowed(slot, runs));
  }
}
