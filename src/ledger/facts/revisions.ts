// A day's demand and its report are each made of parts, and every part remembers the update that last wrote it. An
// update is judged part by part, so that updates end in the same state whatever the order in which they arrive.

import { LIMITS } from '../../input/limits';

/** Which update last wrote a part of a day. */
export interface Stamp {
  revision: number | null;
  receipt: number;
  /** False where that update had no revision, so that `revision` is an earlier one's. */
  ranked: boolean;
}

/** A part with no stamp of its own was last written by the replace that `whole` stamps. */
export interface Parts<Value> {
  values: Map<string, Value>;
  stamps: Map<string, Stamp>;
  whole?: Stamp;
}

/** How an update came. Both times are in microseconds. */
export interface Arrival {
  /** When it was first received, which orders updates that have no revision. */
  receipt: number;
  /** When its producer sent it, which tells whether it was known before a day ended. */
  sentAt: number;
  /** A replayed dead letter is the only update that can be older than what is stored. */
  replayed: boolean;
}

/** The parts that an update changed, and those that it would have changed but for a newer update. */
export interface Effect {
  changed: string[];
  outranked: string[];
  /** It lost on every part that it names. */
  stale: boolean;
}

export function noParts<Value>(): Parts<Value> {
  return { values: new Map(), stamps: new Map() };
}

/** The same parts with no revisions, so that they yield to every update but an older one that is replayed. */
export function unranked<Value>({ values, stamps, whole }: Parts<Value>): Parts<Value> {
  const plain = ({ receipt }: Stamp): Stamp => ({ revision: null, receipt, ranked: false });
  return {
    values,
    stamps: new Map([...stamps].map(([name, one]) => [name, plain(one)])),
    whole: whole && plain(whole),
  };
}

export function highestRevision(stamps: Iterable<Stamp | undefined>): number | null {
  let highest: number | null = null;
  for (const stamp of stamps) {
    if (stamp?.revision != null && (highest === null || stamp.revision > highest)) highest = stamp.revision;
  }
  return highest;
}

/** Writes one update into stored parts, in place, and keeps count of its effect. */
export class Writer {
  private readonly changed: string[] = [];
  private readonly outranked: string[] = [];
  private won = false;
  private lost = false;

  constructor(
    private readonly revision: number | null,
    private readonly arrival: Arrival,
    /** The other names of a part, where its product has aliases. Writing one clears the rest, or it would count twice. */
    private readonly othersOf: (name: string) => string[],
    /** For a deleted row, whose successor may count its revisions from 1 again. */
    private readonly forgets: boolean = false,
  ) {}

  get effect(): Effect {
    return { changed: this.changed, outranked: this.outranked, stale: this.lost && !this.won };
  }

  /** Sets the named parts. Undefined removes one. */
  merge<Value>(parts: Parts<Value>, values: ReadonlyMap<string, Value | undefined>): void {
    const stampOf = (name: string): Stamp | undefined => parts.stamps.get(name) ?? parts.whole;
    const writes = new Map<string, Stamp>();
    for (const [name, value] of values) {
      const names = [name, ...this.othersOf(name)];
      if (this.wins(names.map(stampOf))) for (const one of names) writes.set(one, this.stampOver(stampOf(one)));
      else if (parts.values.get(name) !== value) this.outranked.push(name);
    }
    for (const [name, stamp] of writes) {
      const value = values.get(name);
      if (parts.values.get(name) !== value) this.changed.push(name);
      if (value === undefined) parts.values.delete(name);
      else parts.values.set(name, value);
      parts.stamps.set(name, stamp);
    }
  }

  /** Makes `values` the whole, but for the parts that a newer merge wrote. It keeps the map. */
  replace<Value>(parts: Parts<Value>, values: Map<string, Value>): void {
    if (!this.wins([parts.whole])) return listDifferences(parts.values, values, this.outranked);
    for (const [name, stamp] of parts.stamps) {
      if (!this.wins([stamp])) {
        if (parts.values.get(name) !== values.get(name)) this.outranked.push(name);
        for (const one of [name, ...this.othersOf(name)]) {
          if (parts.values.has(one)) values.set(one, parts.values.get(one)!);
          else values.delete(one);
        }
      } else if (this.revision === null && stamp.revision !== null && !this.forgets)
        parts.stamps.set(name, this.stampOver(stamp));
      else parts.stamps.delete(name);
    }
    listDifferences(parts.values, values, this.changed);
    parts.values = values;
    parts.whole = this.stampOver(parts.whole);
  }

  private wins(stamps: (Stamp | undefined)[]): boolean {
    const wins = stamps.every((stamp) => !stamp || this.beats(stamp));
    if (wins) this.won = true;
    else this.lost = true;
    return wins;
  }

  /** Revisions decide where both updates have one. Otherwise the later one wins, and only a replay can be the earlier. */
  private beats(stamp: Stamp): boolean {
    const { revision, arrival } = this;
    const outranks = revision === null || stamp.revision === null || revision > stamp.revision;
    const earlier = arrival.replayed && arrival.receipt < stamp.receipt;
    return outranks && (!earlier || (revision !== null && stamp.ranked));
  }

  private stampOver(stamp: Stamp | undefined): Stamp {
    return {
      revision: this.revision ?? (this.forgets ? null : (stamp?.revision ?? null)),
      receipt: this.arrival.receipt,
      ranked: this.revision !== null,
    };
  }
}

/**
 * A removed part keeps its stamp, so that an older update cannot bring it back. Ever new ids that come and go would pile
 * these up, so of those that are not the line's, only the newest stay. The line has `own` names.
 */
export function forgetOldRemovals(
  { values, stamps }: Parts<unknown>,
  own: number,
  isOwn: (name: string) => boolean,
): void {
  if (stamps.size <= values.size + own + 2 * LIMITS.products) return;
  const removed = [...stamps].filter(([name]) => !values.has(name) && !isOwn(name));
  removed.sort(([, one], [, other]) => other.receipt - one.receipt);
  for (const [name] of removed.slice(LIMITS.products)) stamps.delete(name);
}

function listDifferences<Value>(before: Map<string, Value>, after: Map<string, Value>, names: string[]): void {
  for (const [name, value] of after) if (before.get(name) !== value) names.push(name);
  for (const name of before.keys()) if (!after.has(name)) names.push(name);
}

/** Stamps as they are stored: the parts that one merge wrote share its stamp. */
export interface PackedStamps {
  whole?: Stamp;
  merged: [Stamp, string[]][];
}

export function packStamps({ whole, stamps }: Parts<unknown>): PackedStamps {
  const merged = new Map<string, [Stamp, string[]]>();
  for (const [name, stamp] of stamps) {
    const key = `${stamp.receipt} ${stamp.revision} ${stamp.ranked}`;
    if (!merged.get(key)?.[1].push(name)) merged.set(key, [stamp, [name]]);
  }
  return { whole, merged: [...merged.values()] };
}

export function unpackParts<Value>(values: Iterable<[string, Value]>, { whole, merged }: PackedStamps): Parts<Value> {
  const stamps = new Map(merged.flatMap(([stamp, names]) => names.map((name) => [name, stamp] as const)));
  return { values: new Map(values), stamps, whole };
}
