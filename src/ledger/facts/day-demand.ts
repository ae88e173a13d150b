import { InputError } from '../../input/input-error';
import { grouped, LIMITS } from '../../input/limits';
import { roundQuantity } from '../../input/quantities';
import type { Origin } from '../../service/lines/origin';
import type { PostedUpdate } from '../../service/demand/demand.schema';

/** Which update last wrote a part of a day. */
export interface Stamp {
  revision: number | null;
  receipt: number;
  /** False where that update had no revision, so that `revision` is an earlier one's. */
  ranked: boolean;
}

/** One date's demand. A product with no stamp of its own was last written by the replace that `whole` stamps. */
export interface DemandDay {
  demand: Map<string, number>;
  maxRunTime: number | null;
  whole?: Stamp;
  hours?: Stamp;
  products: Map<string, Stamp>;
}

export function emptyDay(): DemandDay {
  return { demand: new Map(), maxRunTime: null, products: new Map() };
}

export function revisionOf({ whole, hours, products }: DemandDay): number | null {
  let highest: number | null = null;
  for (const stamp of [whole, hours, ...products.values()]) {
    if (stamp?.revision != null && (highest === null || stamp.revision > highest)) highest = stamp.revision;
  }
  return highest;
}

/** Applies an update to the day in place, and tells whether its quantities or hours changed. */
export function applyUpdate(day: DemandDay, update: PostedUpdate, origin: Pick<Origin, 'via' | 'receipt'>): boolean {
  const judge = new Judge(update.revision ?? null, origin);
  const aboveTheDay = judge.outranks(revisionOf(day));
  const replacesTheDay = aboveTheDay && judge.beats(day.whole);
  const setsHours = update.maxRunTime !== undefined && replacesTheDay && judge.beats(day.hours);

  const quantities = new Map<string, number>();
  for (const id of Object.keys(update.demand)) quantities.set(id, roundQuantity(update.demand[id]!));
  let changed =
    update.mode === 'merge' ? merge(day, quantities, judge) : replacesTheDay && replace(day, quantities, judge);
  if (setsHours) {
    changed ||= day.maxRunTime !== update.maxRunTime;
    day.maxRunTime = update.maxRunTime ?? null;
    day.hours = judge.stampOver(day.hours);
  }
  if (day.demand.size > LIMITS.products) {
    throw InputError.at('demand', `would bring ${update.date} above the limit of ${grouped(LIMITS.products)} products`);
  }
  return changed;
}

function merge(day: DemandDay, quantities: Map<string, number>, judge: Judge): boolean {
  let changed = false;
  for (const [id, quantity] of quantities) {
    const stamp = day.products.get(id) ?? day.whole;
    if (!judge.beats(stamp)) continue;
    changed ||= day.demand.get(id) !== quantity;
    day.demand.set(id, quantity);
    day.products.set(id, judge.stampOver(stamp));
  }
  return changed;
}

function replace(day: DemandDay, quantities: Map<string, number>, judge: Judge): boolean {
  for (const [id, stamp] of day.products) {
    // Only a replay can lose here: to a merge that came after it.
    if (!judge.beats(stamp)) {
      if (day.demand.has(id)) quantities.set(id, day.demand.get(id)!);
      else quantities.delete(id);
    } else if (judge.revision === null && stamp.revision !== null) day.products.set(id, judge.stampOver(stamp));
    else day.products.delete(id);
  }
  const changed =
    quantities.size !== day.demand.size || [...quantities].some(([id, quantity]) => day.demand.get(id) !== quantity);
  day.demand = quantities;
  day.whole = judge.stampOver(day.whole);
  return changed;
}

/** Decides for one update which stored parts it may overwrite. */
class Judge {
  constructor(
    readonly revision: number | null,
    private readonly origin: Pick<Origin, 'via' | 'receipt'>,
  ) {}

  outranks(stored: number | null): boolean {
    return this.revision === null || stored === null || this.revision > stored;
  }

  /** Revisions decide where both updates have one. Otherwise the later one wins, and only a replay can be the earlier. */
  beats(stamp: Stamp | undefined): boolean {
    if (!stamp) return true;
    const earlier = this.origin.via === 'replay' && this.origin.receipt < stamp.receipt;
    return this.outranks(stamp.revision) && (!earlier || (this.revision !== null && stamp.ranked));
  }

  stampOver(stamp: Stamp | undefined): Stamp {
    return {
      revision: this.revision ?? stamp?.revision ?? null,
      receipt: this.origin.receipt,
      ranked: this.revision !== null,
    };
  }
}
