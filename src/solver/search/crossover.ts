import type { Cut } from '../cuts/cut';
import { cumulative } from '../model/model';

/**
 * Puts the run times of a plan that fits in place of `runTimes` on the days that `cuts` are about. Each such stretch is
 * widened to where both have run equally long, so that the total stays, and so does every window outside it.
 */
export function crossOver(runTimes: Float64Array, fitting: Float64Array, cuts: Cut[]): Float64Array {
  const [own, other] = [cumulative(runTimes), cumulative(fitting)];
  const crossed = runTimes.slice();
  for (const { slopes } of cuts) {
    let [from, to] = [slopes.findIndex(Boolean), slopes.findLastIndex(Boolean)];
    if (from < 0) continue;
    while (from > 0 && own[from - 1] !== other[from - 1]) from--;
    while (to + 1 < own.length && own[to] !== other[to]) to++;
    crossed.set(fitting.subarray(from, to + 1), from);
  }
  return crossed;
}
