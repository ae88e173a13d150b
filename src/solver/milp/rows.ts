const FIRST_ROOM = 128;

/**
 * The constraints low ≤ a·x ≤ high of a linear program, as compressed sparse rows. The first `variables` rows are the
 * variables' own bounds, which must be finite. Row r has the entries of `terms` and `columns` from start[r] up to end[r].
 * The first `variables` entries are a 1 for each variable, which all plain sums share. Adding a row may replace the arrays.
 */
export class Rows {
  count = 0;
  start = new Int32Array(FIRST_ROOM);
  end = new Int32Array(FIRST_ROOM);
  low = new Float64Array(FIRST_ROOM);
  high = new Float64Array(FIRST_ROOM);
  /** 1 over the row's Euclidean length. */
  scale = new Float64Array(FIRST_ROOM);
  /** At whole solutions, a·x and the row's limits are multiples of this. 0 where that is not known. */
  unit = new Float64Array(FIRST_ROOM);
  terms: Float64Array;
  columns: Int32Array;
  private termCount: number;

  constructor(readonly variables: number) {
    this.terms = new Float64Array(16 * variables).fill(1, 0, (this.termCount = variables));
    this.columns = new Int32Array(this.terms.length);
    for (let variable = 0; variable < variables; variable++)
      this.addSum((this.columns[variable] = variable), variable, 0, 0);
  }

  /** The sum of the variables `from` to `to`. */
  addSum(from: number, to: number, low: number, high: number): number {
    const row = this.count++;
    if (row === this.low.length) this.grow();
    this.unit[row] = 1;
    this.start[row] = from;
    this.end[row] = to + 1;
    this.scale[row] = 1 / Math.sqrt(Math.max(1, to + 1 - from));
    this.limit(row, low, high);
    return row;
  }

  /** Takes the first variables' terms. Scales them by a power of two, which is exact, so that the largest is near 1. */
  add(dense: ArrayLike<number>, low: number, high: number, whole = false): number {
    if (this.termCount + dense.length > this.terms.length) {
      this.terms = grown(this.terms);
      this.columns = grown(this.columns);
    }
    const { terms, columns, termCount: start } = this;
    let end = start;
    let largest = 0;
    for (let variable = 0; variable < dense.length; variable++) {
      const term = dense[variable]!;
      if (term === 0) continue;
      largest = Math.max(largest, Math.abs(term));
      terms[end] = term;
      columns[end++] = variable;
    }
    const factor = largest === 0 ? 1 : 1 / powerOfTwoNear(largest);
    let squares = 0;
    for (let at = start; at < end; at++) squares += (terms[at]! *= factor) * terms[at]!;
    const row = this.addSum(start, end - 1, low * factor, high * factor);
    this.termCount = end;
    this.unit[row] = whole ? factor : 0;
    this.scale[row] = 1 / (Math.sqrt(squares) || 1);
    return row;
  }

  /** A copy with `more` variables after the others. The rows that are not a variable's own move down by that many. */
  widened(more: number): Rows {
    const copy = new Rows(this.variables + more);
    for (let row = 0; row < this.count; row++) {
      const [start, end, low, high] = [this.start[row]!, this.end[row]!, this.low[row]!, this.high[row]!];
      let to = row;
      if (start >= this.variables) {
        const dense = new Float64Array(this.variables);
        for (let at = start; at < end; at++) dense[this.columns[at]!] = this.terms[at]!;
        to = copy.add(dense, low, high);
      } else if (row >= this.variables) to = copy.addSum(start, end - 1, low, high);
      else copy.limit(row, low, high);
      copy.unit[to] = this.unit[row]!;
    }
    return copy;
  }

  limit(row: number, low: number, high: number): void {
    this.low[row] = low;
    this.high[row] = high;
  }

  /** a·x. */
  activity(row: number, x: Float64Array): number {
    const { terms, columns } = this;
    const end = this.end[row]!;
    let at = this.start[row]!;
    let even = 0;
    let odd = 0;
    for (; at + 1 < end; at += 2) {
      even += terms[at]! * x[columns[at]!]!;
      odd += terms[at + 1]! * x[columns[at + 1]!]!;
    }
    return at < end ? even + odd + terms[at]! * x[columns[at]!]! : even + odd;
  }

  private grow(): void {
    [this.start, this.end, this.unit] = [grown(this.start), grown(this.end), grown(this.unit)];
    [this.low, this.high, this.scale] = [grown(this.low), grown(this.high), grown(this.scale)];
  }
}

/** A copy with twice the room needed. */
export function grown<List extends Int32Array | Float64Array>(list: List, needed = list.length): List {
  const larger = new (list.constructor as new (length: number) => List)(2 * needed);
  larger.set(list);
  return larger;
}

export function powerOfTwoNear(value: number): number {
  return 2 ** Math.round(Math.log2(value));
}
