import { quoted } from '../../input/fields';
import { optionName, type SheetOptions } from '../sheet-options.schema';
import { cellError, placeName, type Cell, type PlacedCell } from '../table';
import { errorValueFault, refuseErrorValue } from './errors';

/** Ways to write a kind of value, such as with a decimal point or a decimal comma. */
export interface Notation<Way extends string, Value> {
  option: keyof SheetOptions;
  /** Each way, with the words for it in a message. */
  ways: Record<Way, string>;
  read: (cell: Cell, way: Way) => Value | undefined;
  /** Why a cell that no way can read is wrong. */
  fault: (cell: Cell) => string;
}

/** One way for the whole file: the one that was asked for, else the one that its cells leave possible. */
export class Spelling<Way extends string, Value> {
  private readonly all: Way[];
  private possible: Way[];
  private witness: PlacedCell | undefined;

  constructor(
    private readonly notation: Notation<Way, Value>,
    private readonly asked: Way | undefined,
  ) {
    this.all = Object.keys(notation.ways) as Way[];
    this.possible = asked ? [asked] : this.all;
  }

  get way(): Way | undefined {
    return this.possible.length === 1 ? this.possible[0] : undefined;
  }

  /** Every cell must be seen before the first is read: the last row may be the one that decides. */
  see(placed: PlacedCell): void {
    if (this.possible.length === 1) return;
    const left = this.possible.filter((way) => this.notation.read(placed.cell, way) !== undefined);
    if (left.length > 0 && left.length < this.possible.length) [this.possible, this.witness] = [left, placed];
  }

  /** Whether any way reads the cell. Where the ways differ, `read` still refuses it. */
  canRead(cell: Cell): boolean {
    return this.all.some((way) => this.notation.read(cell, way) !== undefined);
  }

  /** Why no way reads the cell. */
  fault(cell: Cell): string {
    return errorValueFault(cell) ?? `${quoted(String(cell))} ${this.notation.fault(cell)}`;
  }

  /** The value by the first way that is left, for a cell that is only reported. */
  guess(cell: Cell): Value | undefined {
    return this.notation.read(cell, this.possible[0]!);
  }

  read(placed: PlacedCell): Value {
    const { option, ways, read } = this.notation;
    const settled = this.possible.length === 1 ? read(placed.cell, this.possible[0]!) : undefined;
    if (settled !== undefined) return settled;
    const values = this.possible.map((way) => read(placed.cell, way));
    const [value] = values;
    if (value !== undefined && values.every((other) => other === value)) return value;

    refuseErrorValue(placed);
    const text = quoted(String(placed.cell));
    if (value !== undefined) {
      const choices = values.map((choice, at) => `${String(choice)} (${ways[this.possible[at]!]})`).join(' or ');
      const remedy = `say which with ${optionName(option, this.possible)}`;
      throw cellError(placed, `${text} can be ${choices}, and nothing in the file decides; ${remedy}`);
    }
    const other = this.all.find((way) => read(placed.cell, way) !== undefined);
    if (other === undefined) throw cellError(placed, this.fault(placed.cell));
    const against = this.witness
      ? `${quoted(String(this.witness.cell))} in ${placeName(this.witness)} is not; write them all the same way`
      : `${optionName(option)} says ${this.asked}`;
    throw cellError(placed, `${text} is written ${ways[other]}, but ${against}`);
  }
}
