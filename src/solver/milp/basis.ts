// The explicit inverse of the basis B. When the row a takes slot s, with weights w = a·B⁻¹, each line g of the inverse
// becomes  g − (g_s / w_s) · w,  with g_s / w_s in place s.
import { grown, type Rows } from './rows';

const NEGLIGIBLE = 1e-14;
/** With no larger pivot than this, the rows count as singular. */
const SMALLEST_PIVOT = 1e-11;

/**
 * As many rows as there are variables, each in a slot, and the inverse of their matrix: a variable's line of it says how
 * the variable moves with each slot's row. A variable that is held by its own bound needs no line, so the work grows with
 * the number of other rows that bind.
 */
export class Basis {
  readonly rowIn: Int32Array;
  /** By row, -1 if it is not in the basis. */
  slotOf: Int32Array;
  /** The row last given to `express`, as a combination of the slots' rows. */
  readonly weights: Float64Array;
  /** The slots whose weight is not 0: the first `weightCount` entries. */
  readonly weighted: Int32Array;
  weightCount = 0;
  private readonly size: number;
  private inverse: Float64Array;
  private lines = 0;
  private readonly variableOn: Int32Array;
  private readonly lineOf: Int32Array;

  constructor(private readonly rows: Rows) {
    const size = (this.size = rows.variables);
    const list = (): Int32Array => new Int32Array(size);
    [this.rowIn, this.slotOf, this.weighted, this.variableOn, this.lineOf] = [list(), list(), list(), list(), list()];
    this.weights = new Float64Array(size);
    this.inverse = new Float64Array(size * Math.min(size, 32));
    this.reset();
  }

  /** Holds every variable by its own bound. */
  reset(): void {
    this.slotOf.fill(-1);
    this.lines = 0;
    for (let slot = 0; slot < this.size; slot++) this.rowIn[slot] = this.slotOf[slot] = slot;
  }

  /** Becomes the same as another basis of the same rows. */
  copy(other: Basis): void {
    const { size } = this;
    this.admitRows();
    for (let slot = 0; slot < size; slot++) this.slotOf[this.rowIn[slot]!] = -1;
    for (let slot = 0; slot < size; slot++) this.slotOf[(this.rowIn[slot] = other.rowIn[slot]!)] = slot;
    this.variableOn.set(other.variableOn);
    this.lineOf.set(other.lineOf);
    this.lines = other.lines;
    if (this.inverse.length < this.lines * size) this.inverse = new Float64Array(other.inverse.length);
    this.inverse.set(other.inverse.subarray(0, this.lines * size));
  }

  /** Call after adding rows. */
  admitRows(): void {
    const { length } = this.slotOf;
    if (length < this.rows.count) this.slotOf = grown(this.slotOf, this.rows.count).fill(-1, length);
  }

  express(row: number): void {
    const { start, end, terms, columns } = this.rows;
    const { weights, weighted, size } = this;
    for (let slot = 0; slot < size; slot++) weights[slot] = 0;
    for (let at = start[row]!; at < end[row]!; at++) this.addVariable(columns[at]!, terms[at]!, weights);
    let count = 0;
    for (let slot = 0; slot < size; slot++) {
      if (Math.abs(weights[slot]!) > NEGLIGIBLE) weighted[count++] = slot;
      else weights[slot] = 0;
    }
    this.weightCount = count;
  }

  /** Adds `factor` times the variable, as a combination of the slots' rows, to `into`. */
  addVariable(variable: number, factor: number, into: Float64Array): void {
    const held = this.slotOf[variable]!;
    if (held >= 0) into[held]! += factor;
    else addMultiple(into, 0, factor, this.inverse, this.lineOf[variable]! * this.size, this.size);
  }

  /** Moves `x` so that the slot's row changes by `amount`, and no other row of the basis does. */
  move(slot: number, amount: number, x: Float64Array): void {
    const { variableOn, inverse, size, lines } = this;
    if (this.rowIn[slot]! < size) x[this.rowIn[slot]!]! += amount;
    for (let line = 0; line < lines; line++) x[variableOn[line]!]! += amount * inverse[line * size + slot]!;
  }

  /** Puts the row last given to `express` in the slot. */
  exchange(slot: number, row: number): void {
    const { size, weights, weighted, weightCount } = this;
    const leaving = this.rowIn[slot]!;
    if (row < size) this.dropLine(row);
    if (leaving < size) this.addLine(leaving, slot);
    const { inverse } = this;
    const pivot = 1 / weights[slot]!;
    for (let first = 0, end = this.lines * size; first < end; first += size) {
      const entry = inverse[first + slot]!;
      if (entry === 0) continue;
      const factor = Math.abs(entry) > NEGLIGIBLE ? entry * pivot : 0;
      if (factor !== 0 && 2 * weightCount > size) addMultiple(inverse, first, -factor, weights, 0, size);
      else if (factor !== 0)
        for (let at = 0; at < weightCount; at++) inverse[first + weighted[at]!]! -= factor * weights[weighted[at]!]!;
      inverse[first + slot] = factor;
    }
    this.slotOf[leaving] = -1;
    this.slotOf[row] = slot;
    this.rowIn[slot] = row;
  }

  private dropLine(variable: number): void {
    const { size, lineOf, variableOn } = this;
    const line = lineOf[variable]!;
    const last = --this.lines;
    this.inverse.copyWithin(line * size, last * size, (last + 1) * size);
    lineOf[(variableOn[line] = variableOn[last]!)] = line;
  }

  private addLine(variable: number, slot: number): void {
    const first = this.lines * this.size;
    if (first === this.inverse.length) this.inverse = grown(this.inverse);
    this.inverse.fill(0, first, first + this.size)[first + slot] = 1;
    this.variableOn[(this.lineOf[variable] = this.lines++)] = variable;
  }

  /** Inverts the same rows afresh, to shed rounding errors. Returns false if they have become singular. */
  rebuild(): boolean {
    const { variables, start, end } = this.rows;
    const held = this.slotOf.slice(0, variables);
    const others = this.rowIn.filter((row) => row >= variables);
    this.reset();
    for (const row of others.sort((a, b) => end[a]! - start[a]! - (end[b]! - start[b]!))) {
      this.express(row);
      let [best, size] = [-1, SMALLEST_PIVOT];
      for (const slot of this.weighted.subarray(0, this.weightCount)) {
        if (this.rowIn[slot]! < variables && held[this.rowIn[slot]!]! < 0 && Math.abs(this.weights[slot]!) > size)
          [best, size] = [slot, Math.abs(this.weights[slot]!)];
      }
      if (best < 0) return false;
      this.exchange(best, row);
    }
    return true;
  }
}

/** The loop in which a solve spends most of its time, so it is unrolled. */
function addMultiple(
  into: Float64Array,
  to: number,
  factor: number,
  values: Float64Array,
  from: number,
  length: number,
): void {
  const end = from + length;
  for (; from + 3 < end; from += 4, to += 4) {
    into[to]! += factor * values[from]!;
    into[to + 1]! += factor * values[from + 1]!;
    into[to + 2]! += factor * values[from + 2]!;
    into[to + 3]! += factor * values[from + 3]!;
  }
  for (; from < end; from++, to++) into[to]! += factor * values[from]!;
}
