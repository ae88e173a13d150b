/** Holds for every valid plan: Σ slopes × run times ≥ `least`. In a loss cut, the sales lost count on the left too. */
export interface Cut {
  loss: boolean;
  /** By day. */
  slopes: Float64Array;
  least: number;
  /** In a loss cut on some blocks only: the first, and the one after the last. Their θ stand for the sales lost. */
  blocks?: [number, number];
}

/** By how much run times fall short of a cut, if no sales are lost. */
export function shortfall({ slopes, least }: Cut, runTimes: Float64Array): number {
  let rest = least;
  for (let day = 0; day < slopes.length; day++) rest -= slopes[day]! * runTimes[day]!;
  return rest;
}

/**
 * Meets a cut, as far as `least` allows, by shortening the days that weigh most in it, the latest first. Each gives up a
 * little, because a cut is true to the products only near its point.
 */
export function shorten(runTimes: Float64Array, least: Float64Array, cut: Cut): void {
  const { slopes } = cut;
  for (let over = shortfall(cut, runTimes); over > 0;) {
    const loaded = [...slopes.keys()].filter((day) => slopes[day]! < 0 && runTimes[day]! > least[day]!);
    if (loaded.length === 0) return;
    const each = Math.ceil(over / loaded.reduce((load, day) => load - slopes[day]!, 0));
    for (const day of loaded.sort((a, b) => slopes[a]! - slopes[b]! || b - a)) {
      const less = Math.min(runTimes[day]! - least[day]!, each, Math.ceil(over / -slopes[day]!));
      runTimes[day]! -= less;
      if ((over += less * slopes[day]!) <= 0) return;
    }
  }
}
