// Gomory's mixed-integer cut, as a mixed-integer rounding. From  z + Σ w_k · s_k ≤ b,  with z whole, slacks s_k ≥ 0 and
// f = b − ⌊b⌋:
//
//   z + Σ_whole (⌊w_k⌋ + max(0, w_k − ⌊w_k⌋ − f) / (1 − f)) · s_k + Σ_other min(0, w_k) / (1 − f) · s_k ≤ ⌊b⌋.
import { SafeSum } from './safe-sum';
import type { Simplex } from './simplex';

/** A row that is nearer than this to a whole number gives a cut with huge terms. */
const LEAST_FRACTION = 0.02;
/** The Euclidean distance by which a cut must miss the solution. Two whose distances agree to `SAME_DEPTH` count as one. */
const LEAST_DEPTH = 1e-3;
const SAME_DEPTH = 1e-6;
const WEIGHT_NOISE = 1e-11;
/** Terms this much smaller than a cut's largest are replaced by their bounds, to keep the basis well conditioned. */
const SMALLEST_TERM = 1e-6;
/** Makes up for the few roundings in working out a slack's coefficient. */
const SHAVE = 1e-14;

/** Adds the deepest Gomory mixed-integer cuts from these whole rows, up to `most`. Returns whether there was one. */
export function addGomoryCuts(lp: Simplex, wholeRows: readonly number[], most: number): boolean {
  const { rows, x } = lp;
  const sum = new SafeSum(rows);
  const cuts: { terms: Float64Array; limit: number; depth: number }[] = [];
  for (const source of wholeRows) {
    if (!roundRow(lp, source, sum)) continue;
    const largest = sum.terms.reduce((size, term) => Math.max(size, Math.abs(term)), 0);
    let [activity, squares] = [0, 0];
    sum.terms.forEach((term, variable) => {
      if (Math.abs(term) <= largest * SMALLEST_TERM || rows.low[variable] === rows.high[variable])
        return sum.add(variable, -term);
      activity += term * x[variable]!;
      squares += term * term;
    });
    const limit = sum.safeLimit();
    const depth = (activity - limit) / Math.sqrt(squares);
    if (depth > LEAST_DEPTH && cuts.every((cut) => Math.abs(cut.depth - depth) > SAME_DEPTH * depth))
      cuts.push({ terms: sum.terms.slice(), limit, depth });
  }
  for (const { terms, limit } of cuts.sort((a, b) => b.depth - a.depth).slice(0, most))
    rows.add(terms, -Infinity, limit);
  return cuts.length > 0;
}

/** Writes the source as source + Σ weight × slack ≤ limit over the slacks of the basis, and rounds that into `sum`. */
function roundRow({ rows, basis, side, x }: Simplex, source: number, sum: SafeSum): boolean {
  const activity = rows.activity(source, x);
  if (Math.abs(activity - Math.round(activity)) < LEAST_FRACTION) return false;
  basis.express(source);
  const slots = basis.weighted
    .slice(0, basis.weightCount)
    .filter((slot) => Math.abs(basis.weights[slot]!) > WEIGHT_NOISE);
  const heldAt = (slot: number): number => (side[slot]! > 0 ? rows.high : rows.low)[basis.rowIn[slot]!]!;

  sum.clear();
  sum.addAt(source, -1, 0);
  for (const slot of slots) sum.addAt(basis.rowIn[slot]!, basis.weights[slot]!, heldAt(slot));
  const limit = sum.bound();
  const fraction = limit - Math.floor(limit);
  if (!(fraction > LEAST_FRACTION && fraction < 1 - LEAST_FRACTION)) return false;

  sum.clear();
  sum.addAt(source, 1, Math.floor(limit));
  for (const slot of slots) {
    const row = basis.rowIn[slot]!;
    const [weight, unit] = [side[slot]! * basis.weights[slot]!, rows.unit[row]!];
    const whole = Math.floor(weight * unit);
    const rounded = unit
      ? (whole + Math.max(0, weight * unit - whole - fraction - SHAVE) / (1 - fraction)) / unit
      : Math.min(0, weight) / (1 - fraction);
    sum.addAt(row, -side[slot]! * (rounded - Math.abs(rounded) * SHAVE), heldAt(slot));
  }
  return true;
}
