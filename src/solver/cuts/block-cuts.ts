import type { Prices } from '../oracle/oracle';
import type { Border, Span } from './blocks';
import { shortfall, type Cut } from './cut';
import type { PricedCuts } from './priced-cuts';

/** Splits a loss cut into cuts on blocks of days, which the master can then combine with those of other points. */
export class BlockCuts {
  private readonly spans = new Map<number, Span>();

  constructor(
    private readonly priced: PricedCuts,
    private readonly borders: Border[],
    private readonly blocks: number,
    private readonly horizon: boolean,
  ) {}

  /**
   * Cuts that cover all days once, and at the point in hand add up to about `whole`: blocks stay together across a border
   * that costs more than its share of `slack`. Undefined if a price holds for all days together.
   */
  partsOf(whole: Cut, prices: Prices, slack: number): Cut[] | undefined {
    if (this.horizon && (prices.outlets[0]! > 0 || prices.ownOutlets?.some(Boolean))) return undefined;
    const count = this.borders.length - 1;
    const valueOf = (cut: Cut): number => shortfall(cut, this.priced.point);
    const singles = Array.from({ length: count }, (_, block) => this.cutOn(block, block + 1, prices));
    let missing = singles.reduce((rest, cut) => rest - valueOf(cut), valueOf(whole));
    const parts: Cut[] = [];
    for (let first = 0, next = 1; next <= count; next++) {
      if (next < count && missing > slack / 2) {
        const pair = this.cutOn(next - 1, next + 1, prices);
        const cost = valueOf(pair) - valueOf(singles[next - 1]!) - valueOf(singles[next]!);
        if (cost > slack / (2 * count)) {
          missing -= cost;
          continue;
        }
      }
      parts.push(next === first + 1 ? singles[first]! : this.cutOn(first, next, prices));
      first = next;
    }
    return parts;
  }

  private cutOn(first: number, end: number, prices: Prices): Cut {
    const { borders, spans } = this;
    const key = first * borders.length + end;
    if (!spans.has(key)) spans.set(key, { opens: borders[first]!, closes: borders[end]! });
    return {
      ...this.priced.cut(prices, spans.get(key)),
      blocks: [first, end + 1 < borders.length ? end : this.blocks],
    };
  }
}
