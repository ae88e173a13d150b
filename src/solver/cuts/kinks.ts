/** Up to this many moves are sorted in place, which is quicker than a call. */
const FEW = 16;
/** A move is its day's place in the chain times this, plus its own place in the piece. It is above the most days. */
const PLACES = 1024;

/**
 * A piece of one product's days that starts with a stock that no rounding changes. It keeps only the days on which the
 * stock is within one unit's output of empty or full, and the last. The days between them are merged, since they are linear.
 */
export class Kinks {
  count = 0;
  /** By kink, from 1. Place 0 is the day before the piece. `stock` is at the end of the day. */
  private readonly day: Int32Array;
  private readonly surplus: Float64Array;
  private readonly limit: Float64Array;
  private readonly stock: Float64Array;
  private readonly over: Float64Array;
  private readonly moves: Int32Array;

  /** By day: `rank` is its place in the chain of roundings, and `steps` gets what rounding it up adds to the overflow. */
  constructor(
    private readonly rank: Int32Array,
    private readonly steps: Float64Array,
  ) {
    const list = (): Float64Array => new Float64Array(rank.length + 2);
    [this.surplus, this.limit, this.stock, this.over] = [list(), list(), list(), list()];
    [this.day, this.moves] = [new Int32Array(rank.length + 1), new Int32Array(rank.length + 1)];
  }

  /** Adds a day whose stock is `level` before it is held between 0 and `limit`. Returns what is held. */
  add(day: number, level: number, limit: number): number {
    const at = ++this.count;
    this.day[at] = day;
    this.limit[at] = limit;
    // The stock before the first kink never changes, so it is counted as part of the surplus.
    this.surplus[at] = level - this.stock[at - 1]!;
    this.over[at] = level > limit ? level - limit : 0;
    return (this.stock[at] = level > limit ? limit : level > 0 ? level : 0);
  }

  /** Ends the piece, which began after the day `before`. Rounding a day up moves one unit of run time to it from the next. */
  roundUp(before: number, rate: number): void {
    const { count, day, surplus, limit, stock, over, moves, steps } = this;
    day[0] = before;
    const moveCount = this.sortMoves(before < 0 ? 1 : 0);
    for (let move = 0; move < moveCount; move++) {
      const moved = moves[move]! % PLACES;
      surplus[moved]! += rate;
      surplus[moved + 1]! -= rate;
      let step = 0;
      for (let at = moved || 1; at <= count; at++) {
        const level = stock[at - 1]! + surplus[at]!;
        const overflow = level > limit[at]! ? level - limit[at]! : 0;
        const held = level > 0 ? level - overflow : 0;
        step += overflow - over[at]!;
        over[at] = overflow;
        if (at > moved && held === stock[at]) break;
        stock[at] = held;
      }
      steps[day[moved]!]! += step;
    }
    this.count = 0;
  }

  private sortMoves(first: number): number {
    const { day, moves, rank } = this;
    const count = this.count + 1 - first;
    for (let end = 0; end < count; end++) {
      const move = rank[day[first + end]!]! * PLACES + first + end;
      let at = end;
      for (; count <= FEW && at > 0 && moves[at - 1]! > move; at--) moves[at] = moves[at - 1]!;
      moves[at] = move;
    }
    if (count > FEW) moves.subarray(0, count).sort();
    return count;
  }
}
