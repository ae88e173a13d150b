// A diving heuristic: round one row at a time, solve again, and never go back further than a conflict demands.
import { isWhole } from './branch-and-bound';
import type { Simplex } from './simplex';

/** A dive gives up after this many steps for each whole row. */
const STEPS_FOR_A_ROW = 2;
const TRIAL_PIVOTS = 40;
const SAME_BOUND = 1e-9;
/** A row that has been in this many conflicts takes its value from the known solution. */
const CONFLICTS_ALLOWED = 3;

export interface Dive {
  wholeRows: readonly number[];
  /** A whole solution, at least in the variables of the whole rows. */
  known?: Float64Array;
  /** Is shown each whole solution. Returns whether it has cut that off. */
  visit: () => boolean;
  stop: () => boolean;
}

/** Looks for a good whole solution. It proves nothing, and leaves the rows' limits as they were. */
export function dive(lp: Simplex, { wholeRows, known, visit, stop }: Dive): void {
  const { rows } = lp;
  const limits = new Map(wholeRows.map((row) => [row, [rows.low[row]!, rows.high[row]!] as const]));
  const free = (row: number): void => rows.limit(row, ...limits.get(row)!);
  /** For each row that is fixed, the whole number on the other side of where it was. */
  const others = new Map<number, number>();
  const conflicts = new Map<number, number>();
  const fix = (row: number, value: number, other: number): void => {
    rows.limit(row, value, value);
    others.set(row, other);
  };
  const boundAt = (row: number, value: number): number => {
    rows.limit(row, value, value);
    lp.solve(-Infinity, TRIAL_PIVOTS);
    lp.restore();
    return lp.bound;
  };

  for (let step = 0; step < STEPS_FOR_A_ROW * wholeRows.length && !stop(); step++) {
    const outcome = lp.solve();
    if (outcome === 'solved') {
      const row = nearestToWhole(lp, wholeRows);
      if (row === undefined && !visit()) break;
      if (row === undefined) continue;
      const value = rows.activity(row, lp.x);
      const near = Math.round(value);
      const far = near + Math.sign(value - near);
      lp.save();
      if (boundAt(row, far) > boundAt(row, near) + SAME_BOUND) fix(row, far, near);
      else fix(row, near, far);
      continue;
    }
    // Only the rows in the proof of emptiness are taken back, so that the work on days far away is kept.
    const guilty = [...others.keys()].filter((row) => lp.weightOf(row) !== 0);
    if (outcome !== 'empty' || guilty.length === 0) break;
    for (const row of guilty) conflicts.set(row, (conflicts.get(row) ?? 0) + 1);
    const row = guilty.reduce((most, each) => (conflicts.get(each)! >= conflicts.get(most)! ? each : most));
    const [value, other] = [rows.low[row]!, others.get(row)!];
    for (const each of guilty) {
      free(each);
      others.delete(each);
    }
    if (!known || conflicts.get(row)! < CONFLICTS_ALLOWED) fix(row, other, value);
    else rows.limit(row, rows.activity(row, known), rows.activity(row, known));
  }
  wholeRows.forEach(free);
}

function nearestToWhole({ rows, x }: Simplex, wholeRows: readonly number[]): number | undefined {
  let nearest: number | undefined;
  let least = Infinity;
  for (const row of wholeRows) {
    if (rows.low[row] === rows.high[row]) continue;
    const value = rows.activity(row, x);
    const off = Math.abs(value - Math.round(value));
    if (isWhole(value) || off >= least) continue;
    least = off;
    nearest = row;
  }
  return nearest;
}
