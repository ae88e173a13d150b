import type { BatchRun, Shop } from '../../model/shop';
import type { Editor } from './editor';
import type { Random } from './random';
import { mountedBefore, timeOf, timeTaken, type Timetable } from './timetable';

/**
 * A campaign is a batch's runs from one changeover to the next, over however many days. On a busy machine, a change to
 * one campaign pushes the later ones along, which no change to a day or two can do.
 */
export class Campaigns {
  private readonly batches: number[] = [];
  private readonly times: number[] = [];
  private readonly taken: Float64Array;

  constructor(
    private readonly shop: Shop,
    private readonly table: Timetable,
    private readonly editor: Editor,
    private readonly random: Random,
  ) {
    this.taken = new Float64Array(shop.days);
  }

  /** Reads the campaigns between two slots of a machine, changes one or two, and lays them out over the days again. */
  change(one: number, other: number): void {
    const [first, last] = [Math.min(one, other), Math.max(one, other)];
    this.read(first, last);
    if (this.batches.length === 0) return;
    this.alter(this.shop.machines[(first / this.shop.days) | 0]!.batches, this.editor.hours(one));
    this.write(first, last);
  }

  private read(first: number, last: number): void {
    const { shop, batches, times } = this;
    batches.length = times.length = 0;
    for (let slot = first, mounted = mountedBefore(shop, this.table.slots, first); slot <= last; slot++) {
      const runs = this.table.slots[slot]!;
      this.taken[slot - first] = timeTaken(shop, runs, mounted);
      for (const { batch, time } of runs) {
        if (batch === mounted && times.length > 0) times[times.length - 1]! += time;
        else {
          batches.push(batch);
          times.push(time);
        }
        mounted = batch;
      }
    }
  }

  private alter(ofMachine: number[], hours: number): void {
    const { batches, times, random } = this;
    const count = batches.length;
    const [from, to] = random.chance(0.5)
      ? random.chance(0.5)
        ? [0, count - 1]
        : [count - 1, 0]
      : [random.below(count), random.below(count)];
    const batch = batches[from]!;
    const kind = random.below(6);
    const part = kind === 5 || random.chance(0.3) ? times[from]! : Math.min(times[from]!, random.size(hours));
    if (kind === 0) {
      [batches[from], batches[to]] = [batches[to]!, batch];
      [times[from], times[to]] = [times[to]!, times[from]!];
      return;
    }
    times[from]! -= part;
    const twin = from === to ? -1 : to > from ? batches.lastIndexOf(batch) : batches.indexOf(batch);
    if (kind === 1) times[to]! += part;
    else if (kind >= 4 && twin >= 0 && twin !== from) times[twin]! += part;
    else {
      const place = to + random.below(2);
      batches.splice(place, 0, kind === 2 ? random.pick(ofMachine) : batch);
      times.splice(place, 0, part);
    }
  }

  /** Each day takes as much time as it did. The last takes the rest, or is filled as it was. */
  private write(first: number, last: number): void {
    const { shop, batches, times, editor, random } = this;
    let mounted = mountedBefore(shop, this.table.slots, first);
    for (let at = 0, open = -1; at < batches.length; at++) {
      if (times[at] === 0) continue;
      if (open < 0 || batches[open] !== batches[at]) open = at;
      else [times[open], times[at]] = [times[open]! + times[at]!, 0];
    }
    for (let slot = first, at = 0; slot <= last; slot++) {
      const runs: BatchRun[] = [];
      let free = slot === last ? editor.hours(slot) : this.taken[slot - first]!;
      if (editor.hours(slot) === 0) continue;
      for (; at < batches.length && free > 0; at++) {
        const batch = batches[at]!;
        const { minRunTime, changeoverTime, longest } = shop.batches[batch]!;
        if (2 * times[at]! < minRunTime) continue;
        const room = Math.min(free - (batch === mounted ? 0 : changeoverTime), longest[slot % shop.days]!);
        if (room < minRunTime || timeOf(runs, batch) > 0) break;
        const time = Math.max(minRunTime, Math.min(times[at]!, room));
        runs.push({ batch, time });
        free -= batch === mounted ? time : time + changeoverTime;
        mounted = batch;
        if ((times[at]! -= time) > 0) break;
      }
      editor.set(slot, runs);
      const unused = slot === last ? free - editor.hours(slot) + this.taken[slot - first]! : free;
      if (unused > 0 && runs.length > 0 && (slot < last || random.chance(0.7))) {
        const run = runs[runs.length - 1]!;
        const added = editor.add(slot, run.batch, unused);
        if (batches[at] === run.batch) times[at]! -= added;
      }
    }
  }
}
