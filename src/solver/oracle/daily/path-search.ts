import type { Network } from './network';

/** The distance of a hub that has not been reached. */
const FAR = 2 ** 29;
/** The days on each side that a search tries first, and the factor by which it widens. */
const NEAR = 4;
const WIDER = 4;
/** In `via`: the hub was reached by a shared limit's arc, not through products. */
export const DIRECT = -1;

/**
 * Dijkstra's search over the hubs. From a hub a unit can enter a product's chain (by delivering or selling less), move
 * along it for free, and leave it for another hub. All products make that trip together, 32 to a word, so the chains
 * never enter the queue.
 */
export class PathSearch {
  /** By hub. The difference across a shared limit's arc is that limit's price. */
  readonly potential: Int32Array;
  /** By hub: the hub before it on the cheapest path, and where in `sets` the products that lead from there start. */
  readonly from: Int32Array;
  readonly via: Int32Array;
  sets = new Int32Array(256);
  /** By hub: the lost deliveries on the cheapest path so far, less the hub's potential. */
  private readonly distance: Int32Array;
  private readonly done: Uint8Array;
  private readonly seen: Int32Array;
  private seenCount = 0;
  /** The hubs in order of distance. All from `head` on are at the distance `level`. */
  private readonly queue: Int32Array;
  private tail = 0;
  private level = 0;
  /** By day, a list in `sets` of [next, cost, the products whose chains were reached at that cost]. */
  private readonly visits: Int32Array;
  private used = 0;
  private worth = 0;
  private target = -1;
  /** How many days from the target the search looks, and the days that leaves. */
  private reach = NEAR;
  private firstDay = 0;
  private lastDay = 0;

  constructor(private readonly network: Network) {
    const byHub = (): Int32Array => new Int32Array(network.stocks);
    [this.potential, this.from, this.via, this.seen, this.queue] = [byHub(), byHub(), byHub(), byHub(), byHub()];
    this.distance = byHub().fill(FAR);
    this.done = new Uint8Array(network.stocks);
    this.visits = new Int32Array(network.days + 1);
  }

  start(worth: number): void {
    this.worth = worth;
    this.target = -1;
    this.potential.fill(0);
  }

  /** Finds a cheapest path round a hub's shared limit, and moves the potentials to make it free. */
  find(source: number): boolean {
    if (this.network.below(source) !== this.target) this.reach = NEAR;
    this.target = this.network.below(source);
    // Most paths are free already and stay within a few days, which spares a search of all days.
    for (; this.reach < this.network.days / WIDER; this.reach *= WIDER)
      if (this.search(source, this.reach, false)) return true;
    this.reach = NEAR;
    return this.search(source, this.network.days, true);
  }

  private search(source: number, reach: number, pays: boolean): boolean {
    const { target } = this;
    this.firstDay = Math.max(0, target - reach);
    this.lastDay = Math.min(this.network.days, target + reach);
    const { distance, done, seen, queue, potential } = this;
    for (let at = 0; at < this.seenCount; at++) {
      distance[seen[at]!] = FAR;
      done[seen[at]!] = 0;
    }
    this.visits.fill(-1);
    this.seenCount = this.tail = this.used = 0;
    this.level = -potential[source]!;
    this.offer(source, 0, source, DIRECT);
    for (let head = 0; !done[target];) {
      if (head < this.tail) this.leave(queue[head++]!);
      else if (!pays || !this.nextLevel()) return false;
    }
    for (let at = 0; at < this.tail; at++) potential[queue[at]!]! += distance[queue[at]!]! - this.level;
    return true;
  }

  /** After a search that failed: whether it reached the hub. */
  reached(hub: number): boolean {
    return this.done[hub] === 1;
  }

  private nextLevel(): boolean {
    const { distance, done, seen, seenCount } = this;
    let level = FAR;
    for (let at = 0; at < seenCount; at++)
      if (!done[seen[at]!] && distance[seen[at]!]! < level) level = distance[seen[at]!]!;
    for (let at = 0; at < seenCount; at++) {
      if (distance[seen[at]!] !== level) continue;
      done[seen[at]!] = 1;
      this.queue[this.tail++] = seen[at]!;
    }
    this.level = level;
    return level < FAR;
  }

  private offer(hub: number, cost: number, from: number, via: number): void {
    const distance = cost - this.potential[hub]!;
    if (distance >= this.distance[hub]!) return;
    if (this.distance[hub] === FAR) this.seen[this.seenCount++] = hub;
    this.distance[hub] = distance;
    this.from[hub] = from;
    this.via[hub] = via;
    if (distance > this.level) return;
    this.done[hub] = 1;
    this.queue[this.tail++] = hub;
    // Nothing limits the way from an exit hub to a later one.
    if (hub < this.target && this.potential[hub] === this.potential[this.target])
      this.offer(hub + 1, cost, hub, DIRECT);
  }

  private leave(hub: number): void {
    const { network } = this;
    const { days, sales, stocks, more, less } = network;
    const day = network.dayOf(hub);
    let cost = this.distance[hub]! + this.potential[hub]!;
    if (day < this.firstDay || day > this.lastDay) return;
    if (network.room[hub]! > 0) this.offer(network.below(hub), cost, hub, DIRECT);
    if (hub < days) {
      this.offer(sales + day, cost, hub, DIRECT);
      this.offer(day + 1, cost, hub, DIRECT);
      cost += this.worth;
    }
    const entered = this.visit(hub, cost, day, -1, less, hub);
    for (let on = day, set = entered; set >= 0 && on > this.firstDay; on--)
      set = this.visit(hub, cost, on - 1, set, less, stocks + on - 1);
    for (let on = day, set = entered; set >= 0 && on < this.lastDay; on++)
      set = this.visit(hub, cost, on + 1, set, more, stocks + on);
  }

  /**
   * Takes the products of `set` (or all) whose arc in `row` is open to their chains on `day`, and offers that day's hubs.
   * Returns the set of those that were not there before at this cost, or -1 if it is empty.
   */
  private visit(hub: number, cost: number, day: number, set: number, open: Int32Array, row: number): number {
    const { network } = this;
    const { words, sales, more } = network;
    network.index(day);
    if (this.used + 2 * words + 2 > this.sets.length) this.grow();
    const { sets } = this;
    let visit = this.visits[day]!;
    while (visit >= 0 && sets[visit + 1] !== cost) visit = sets[visit]!;
    if (visit < 0) {
      sets[(visit = this.used)] = this.visits[day]!;
      sets[visit + 1] = cost;
      for (let word = 0; word < words; word++) sets[visit + 2 + word] = 0;
      this.visits[day] = visit;
      this.used += words + 2;
    }
    const fresh = this.used;
    let any = 0;
    let deliver = 0;
    let sell = 0;
    for (let word = 0; word < words; word++) {
      const products = (set < 0 ? -1 : sets[set + word]!) & open[row * words + word]! & ~sets[visit + 2 + word]!;
      sets[visit + 2 + word]! |= sets[fresh + word] = products;
      any |= products;
      deliver |= products & more[day * words + word]!;
      sell |= products & more[(sales + day) * words + word]!;
    }
    if (any === 0 || this.done[this.target]) return -1;
    this.used += words;
    if (deliver !== 0) this.offer(day, day < network.days ? cost - this.worth : cost, hub, fresh);
    if (sell !== 0) this.offer(sales + day, cost, hub, fresh);
    return fresh;
  }

  private grow(): void {
    const sets = new Int32Array(2 * (this.sets.length + this.network.words));
    sets.set(this.sets);
    this.sets = sets;
  }
}
