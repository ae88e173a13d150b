const number = new Float64Array(1);
const halves = new Int32Array(number.buffer);

/**
 * 64 bits that tell JSON values apart, whatever the order of their keys. It is stored, so it must never change.
 * It only notices a mistake, so it need not be cryptographic, and adding up an object's entries saves sorting them.
 */
export function fingerprintOf(value: unknown): string {
  const digest = new Digest();
  digest.add(value);
  return `${(digest.high >>> 0).toString(32)}.${(digest.low >>> 0).toString(32)}`;
}

class Digest {
  high = 0;
  low = 0;

  add(value: unknown): void {
    if (typeof value === 'string') {
      for (let at = 0; at < value.length; at++) this.mix(value.charCodeAt(at));
      this.mix(-1);
    } else if (typeof value === 'number') {
      // Adding 0 makes -0 the same as 0.
      number[0] = value + 0;
      this.mix(halves[0]!);
      this.mix(halves[1]!);
      this.mix(-2);
    } else if (Array.isArray(value)) {
      this.mix(-3);
      for (const item of value) this.add(item);
      this.mix(-4);
    } else if (typeof value === 'object' && value !== null) this.addEntries(value as Record<string, unknown>);
    else this.mix(value === null ? -5 : value ? -6 : -7);
  }

  private addEntries(object: Record<string, unknown>): void {
    const { high, low } = this;
    let highs = 0;
    let lows = 0;
    for (const key of Object.keys(object)) {
      if (object[key] === undefined) continue;
      this.high = this.low = 0;
      this.add(key);
      this.add(object[key]);
      highs = (highs + this.high) | 0;
      lows = (lows + this.low) | 0;
    }
    this.high = high;
    this.low = low;
    this.mix(highs);
    this.mix(lows);
    this.mix(-8);
  }

  /** The multipliers are those of MurmurHash3's last step. */
  private mix(word: number): void {
    const high = Math.imul(this.high ^ word, 0x85ebca6b) + 1;
    const low = Math.imul(this.low + word, 0xc2b2ae35) + this.high;
    this.high = high ^ (high >>> 13);
    this.low = low ^ (low >>> 16);
  }
}
