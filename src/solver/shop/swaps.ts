import type { Shop } from '../../model/shop';
import type { Levels } from './levels';

/** Days back that a path may go: one bit each. */
const WINDOW = 30;
const SOURCE = -1;

/**
 * Makes room on a day by augmenting paths, where no product can simply sell more. Only for daily scope.
 *
 * A node is a product with a unit too many on a day. The unit goes back or on to the next day, by a lower or higher
 * level between them; to an order that was lost; or to the outlets. If their shared room is used up, it takes the
 * place of another product's sale, and that product has a unit too many. A level may rise on a day whose shared stock
 * is full only if the path has lowered another's stock on that day. That is where this falls short of a linear program.
 */
export class Swaps {
  private readonly parent: Int32Array;
  /** By node, the days on which the path to it has freed shared stock, as bits from the last day back. */
  private readonly freed: Int32Array;
  private readonly seen: Int32Array;
  private readonly queue: Int32Array;
  private readonly stockRoom: Float64Array;
  private readonly rise: Int32Array;
  private search = 0;
  private length = 0;
  /** The nodes visited so far. */
  work = 0;

  constructor(
    private readonly shop: Shop,
    private readonly levels: Levels,
  ) {
    const nodes = (): Int32Array => new Int32Array(shop.horizon ? 0 : shop.demand.length);
    [this.parent, this.freed, this.seen, this.queue] = [nodes(), nodes(), nodes(), nodes()];
    this.stockRoom = new Float64Array(shop.days);
    this.rise = new Int32Array(shop.days);
  }

  /** Lowers the stock of some products on the last day by up to `amount` in all. With `mayKeep`, others' may rise. */
  lower(products: ArrayLike<number>, last: number, amount: number, mayKeep: boolean): number {
    const { days, sharedStockLimit } = this.shop;
    const { level } = this.levels;
    // With one day, nodes of two products would be neighbours, and rationing has done all that a path could.
    if (days === 1) return 0;
    for (let day = Math.max(0, last - WINDOW); day < last; day++) {
      let room = sharedStockLimit[day]!;
      for (let cell = day; cell < level.length; cell += days) if (level[cell]! > 0) room -= level[cell]!;
      this.stockRoom[day] = room;
    }
    let done = 0;
    for (let moved = 1; moved > 0 && done < amount; done += moved) {
      this.search++;
      this.length = 0;
      for (let at = 0; at < products.length; at++)
        if (level[products[at]! * days + last]! > 0) this.reach(products[at]! * days + last, SOURCE, 0);
      moved = this.findPath(last, amount - done, mayKeep);
      this.work += this.length;
    }
    return done;
  }

  private reach(node: number, from: number, freed: number): void {
    if (this.seen[node] === this.search) return;
    this.seen[node] = this.search;
    this.parent[node] = from;
    this.freed[node] = freed;
    this.queue[this.length++] = node;
  }

  /** Breadth first. Returns what the first path that it finds has moved. */
  private findPath(last: number, amount: number, mayKeep: boolean): number {
    const { days, stockLimit, mayWait, outletLimit, outletsOpen, sharedOutletLimit } = this.shop;
    const { level, sales, lost, cap, soldOn } = this.levels;
    for (let head = 0, outletsSeen = 0; head < this.length; head++) {
      const node = this.queue[head]!;
      const product = (node / days) | 0;
      const day = node - product * days;
      const bit = 1 << (last - day);
      const freed = this.freed[node]!;
      const from = this.parent[node]!;
      if (lost[node]! > 0) {
        const moved = this.push(node, Math.min(amount, lost[node]!));
        lost[node]! -= moved;
        return moved;
      }
      if (day === last && from !== SOURCE) {
        const room = (mayKeep || cap[node]! < 0 ? cap[node]! : 0) - level[node]!;
        if (room > 0) {
          const moved = this.push(node, Math.min(amount, room));
          level[node]! += moved;
          return moved;
        }
      }
      const ownRoom = outletLimit[product]! - sales[node]!;
      if (ownRoom > 0 && outletsOpen[day] && !(outletsSeen & bit) && this.saleRoom(node) > 0) {
        const room = sharedOutletLimit - soldOn[day]!;
        if (room > 0) {
          const moved = this.push(node, Math.min(amount, room, ownRoom, this.saleRoom(node)));
          sales[node]! += moved;
          soldOn[day]! += moved;
          return moved;
        }
        outletsSeen |= bit;
        for (let other = day; other < sales.length; other += days)
          if (sales[other]! > 0) this.reach(other, node, freed);
      }
      if (day > 0 && last - day < WINDOW && level[node - 1]! + (sales[node - 1]! > 0 ? 0 : mayWait[node - 1]!) > 0)
        this.reach(node - 1, node, level[node - 1]! > 0 ? freed | (bit << 1) : freed);
      if (day < last && level[node]! < stockLimit[node]!) {
        if (level[node]! < 0) this.reach(node + 1, node, freed);
        else if (freed & bit || this.stockRoom[day]! > 0) this.reach(node + 1, node, freed & ~bit);
      }
    }
    return 0;
  }

  /** What a node can sell with no order left waiting. A path that came back to it lowers its level too. */
  private saleRoom(node: number): number {
    const level = this.levels.level[node]!;
    const from = this.parent[node]!;
    if (from === SOURCE || from === node + 1) return level;
    return level < 0 ? 0 : Infinity;
  }

  /** Moves as much as it can, up to `most`, along the path to a node. Within that, no level changes its sign. */
  private push(end: number, most: number): number {
    const { days, stockLimit, mayWait, outletLimit } = this.shop;
    const { level, sales } = this.levels;
    const { parent, rise, stockRoom } = this;
    rise.fill(0);
    let node = end;
    for (let from = parent[node]!; from !== SOURCE; node = from, from = parent[node]!) {
      if (from === node + 1) {
        most = Math.min(most, level[node]! > 0 ? level[node]! : level[node]! + mayWait[node]!);
        if (level[node]! > 0) rise[node % days]!--;
      } else if (from === node - 1) {
        most = Math.min(most, level[from]! < 0 ? -level[from]! : stockLimit[from]! - level[from]!);
        if (level[from]! >= 0) rise[from % days]!++;
      } else most = Math.min(most, sales[node]!, outletLimit[(from / days) | 0]! - sales[from]!, this.saleRoom(from));
    }
    most = Math.min(most, level[node]!);
    for (let day = 0; day < days; day++)
      if (rise[day]! > 0) most = Math.min(most, Math.floor(stockRoom[day]! / rise[day]!));
    if (most <= 0) return 0;

    level[node]! -= most;
    for (let day = 0; day < days; day++) stockRoom[day]! -= most * rise[day]!;
    for (let at = end, from = parent[at]!; from !== SOURCE; at = from, from = parent[at]!) {
      if (from === at + 1) level[at]! -= most;
      else if (from === at - 1) level[from]! += most;
      else {
        sales[from]! += most;
        sales[at]! -= most;
      }
    }
    return most;
  }
}
