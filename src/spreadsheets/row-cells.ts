/** A row's filled cells by column, from left to right. */
export interface Cells<Cell> extends Iterable<[number, Cell]> {
  readonly size: number;
  get(column: number): Cell | undefined;
  has(column: number): boolean;
  keys(): number[];
  values(): Cell[];
}

/** A window on a table's flat lists. A Map for each of a million rows would take most of the time to read them. */
export class RowCells<Cell> implements Cells<Cell> {
  constructor(
    private readonly cells: readonly Cell[],
    private readonly columns: readonly number[],
    private readonly start: number,
    private readonly end: number,
  ) {}

  get size(): number {
    return this.end - this.start;
  }

  get(column: number): Cell | undefined {
    let low = this.start;
    // In a row with no gaps, this is the cell's place.
    let high = Math.min(this.end - 1, low + column);
    if (high >= low && this.columns[high] === column) return this.cells[high];
    while (low <= high) {
      const middle = (low + high) >> 1;
      if (this.columns[middle] === column) return this.cells[middle];
      if (this.columns[middle]! < column) low = middle + 1;
      else high = middle - 1;
    }
    return undefined;
  }

  has(column: number): boolean {
    return this.get(column) !== undefined;
  }

  keys(): number[] {
    return this.columns.slice(this.start, this.end);
  }

  values(): Cell[] {
    return this.cells.slice(this.start, this.end);
  }

  [Symbol.iterator](): Iterator<[number, Cell]> {
    const entries: [number, Cell][] = [];
    for (let at = this.start; at < this.end; at++) entries.push([this.columns[at]!, this.cells[at]!]);
    return entries.values();
  }
}
