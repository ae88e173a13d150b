// For any weights y, with b the limits that their signs call for and l ≤ x ≤ u the variables' bounds,
//
//   c·x  ≤  y·b + Σ_j max((c − y·A)_j · l_j, (c − y·A)_j · u_j).
//
// The rounding error of working that out is bounded on the way and added. So the simplex method only suggests weights,
// and its tolerances cannot make a bound wrong (Neumaier and Shcherbina's argument).
import type { Rows } from './rows';

/** A weighted sum of rows, terms·x ≤ limit, that stays true under rounding. */
export class SafeSum {
  readonly terms: Float64Array;
  /** The sizes of all intermediate results, by variable and for the limit. Each is off by half an epsilon at most. */
  private readonly sizes: Float64Array;
  private limit = 0;
  private limitSize = 0;

  constructor(private readonly rows: Rows) {
    this.terms = new Float64Array(rows.variables);
    this.sizes = new Float64Array(rows.variables);
  }

  clear(): void {
    const { terms, sizes } = this;
    for (let variable = 0; variable < terms.length; variable++) terms[variable] = sizes[variable] = 0;
    this.limit = this.limitSize = 0;
  }

  /** Adds weight × the limit of the row that the weight's sign calls for, if the row has it. */
  add(row: number, weight: number): void {
    const side = weight > 0 ? this.rows.high[row]! : this.rows.low[row]!;
    if (weight !== 0 && Number.isFinite(side)) this.addAt(row, weight, side);
  }

  /** Adds weight × (a·x ≤ side). */
  addAt(row: number, weight: number, side: number): void {
    const { terms, sizes } = this;
    const { start, end, columns, terms: values } = this.rows;
    this.limitSize += Math.abs(weight * side) + Math.abs((this.limit += weight * side));
    for (let at = start[row]!, stop = end[row]!; at < stop; at++) {
      const variable = columns[at]!;
      const term = weight * values[at]!;
      sizes[variable]! += Math.abs(term) + Math.abs((terms[variable]! += term));
    }
  }

  /** The limit, raised by all that rounding may have cost. */
  safeLimit(): number {
    const { sizes } = this;
    const { low, high } = this.rows;
    let size = this.limitSize + Math.abs(this.limit);
    for (let variable = 0; variable < sizes.length; variable++)
      size += sizes[variable]! * Math.max(-low[variable]!, high[variable]!);
    return this.limit + size * Number.EPSILON;
  }

  /** The most that objective·x can be, given this sum and the variables' bounds. Below 0 with no objective: no x. */
  bound(objective?: Float64Array): number {
    const { terms } = this;
    const { low, high } = this.rows;
    let total = this.safeLimit();
    let size = 0;
    for (let variable = 0; variable < terms.length; variable++) {
      const rest = (objective ? objective[variable]! : 0) - terms[variable]!;
      const most = rest * (rest > 0 ? high[variable]! : low[variable]!);
      if (most !== 0) size += 2 * Math.abs(most) + Math.abs((total += most));
    }
    const bound = total + (size + Math.abs(total)) * Number.EPSILON;
    return Number.isNaN(bound) ? Infinity : bound;
  }
}
