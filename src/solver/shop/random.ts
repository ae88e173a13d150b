/** Marsaglia's xorshift. The seed is fixed, so that a search takes the same steps each time. */
export class Random {
  private readonly state = Int32Array.of(0x2545f491);

  /** Above 0 and below 1. */
  fraction(): number {
    let bits = this.state[0]!;
    bits ^= bits << 13;
    bits ^= bits >>> 17;
    this.state[0] = bits ^= bits << 5;
    return (Math.imul(bits, 0x9e3779b1) >>> 0) / 2 ** 32;
  }

  below(count: number): number {
    return (this.fraction() * count) | 0;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<Item>(items: ArrayLike<Item>): Item {
    return items[this.below(items.length)]!;
  }

  /** From 1 to `most`, with each order of magnitude as likely as the next. */
  size(most: number): number {
    return Math.floor((most + 1) ** this.fraction());
  }
}
