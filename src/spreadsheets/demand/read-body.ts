import type { InputError } from '../../input/input-error';
import { grouped } from '../../input/limits';
import { checkedQuantity, isNegative } from '../cells/numbers';
import { readProductId } from '../cells/product-ids';
import { optionName } from '../sheet-options.schema';
import { cellAt, cellError, type PlacedCell, type Row } from '../table';
import { lacks, quantitiesOf, roughQuantity, type Body } from './body';
import type { DateReader } from './date-reader';
import { dateWindow, type DateWindow } from './date-window';
import { DemandSums, type Dates } from './demand-sums';
import { dateColumns, productColumns } from './grid-columns';

const UNKNOWN = 'products that the line does not have';

/** Adds up the rows. What cannot be added is left out where that is harmless or was asked for, and else refused. */
export class BodyReader {
  readonly sums = new DemandSums();
  rowCount = 0;
  private readonly productsAcross: Map<number, string> | undefined;
  private readonly datesAcross: Map<number, Dates> | undefined;
  private readonly window: DateWindow;
  private readonly outside = new Map<Dates, string | undefined>();

  constructor(
    rows: Row[],
    private readonly cancelled: ReadonlyMap<Row, string>,
    private readonly dates: DateReader,
    private readonly body: Body,
  ) {
    const { layout, options, leftOut } = body;
    this.productsAcross = layout.kind === 'dates-down' ? productColumns(body) : undefined;
    this.datesAcross = layout.kind === 'dates-across' ? dateColumns(rows, dates, body) : undefined;
    const found = new Set(
      this.datesAcross?.values() ?? rows.map((row) => this.datesOf(row)).filter((some) => some !== undefined),
    );
    this.window = dateWindow(found, options);
    for (const some of found) this.outside.set(some, some.every(this.window) ? this.window(some[0]!) : undefined);

    for (const some of this.datesAcross?.values() ?? []) this.nameDates(some);
    for (const id of this.productsAcross?.values() ?? []) if (!this.isSkipped(id)) this.sums.nameProduct(id);
    for (const row of rows) this.readRow(row);
    this.sums.spreadPeriods((date, quantity) => {
      const reason = this.window(date);
      if (reason !== undefined) leftOut.add(reason, undefined, quantity);
      return reason === undefined;
    });
    if (layout.kind !== 'list') this.sums.fillGrid();
    if (this.sums.repeats > 0)
      leftOut.notes.unshift(
        `rows for the same date and product were summed (${grouped(this.sums.repeats)} added to an earlier one)`,
      );
  }

  private datesOf(row: Row): Dates | undefined {
    const placed = cellAt(row, this.body.layout.columns.date ?? -1);
    return placed && this.dates.read(placed);
  }

  private nameDates(dates: Dates): void {
    for (const date of dates) if (this.window(date) === undefined) this.sums.nameDate(date);
  }

  private isUnknown(id: string | undefined): boolean {
    const { known } = this.body;
    return id !== undefined && known.given && known.find(id) === undefined;
  }

  private isSkipped(id: string | undefined): boolean {
    return this.skips('unknown') && this.isUnknown(id);
  }

  private skips(kind: 'undated' | 'negative' | 'unknown'): boolean {
    return this.body.options.skip?.includes(kind) ?? false;
  }

  private readRow(row: Row): void {
    const { body, sums } = this;
    const { layout, known, leftOut } = body;
    const product = cellAt(row, layout.columns.product ?? -1);
    const text = product && (known.find(product.cell) ?? String(product.cell));
    const dates = this.datesOf(row);
    const isUndated = !dates && !this.datesAcross;
    const reason = this.reasonToLeaveOut(row, text, dates);
    if (reason !== undefined) {
      leftOut.add(reason, row.number, roughQuantity(row, body));
      // It may have been stored before it was cancelled, and a file changes only what it names.
      const clears = this.cancelled.has(row) && !isUndated && !lacks(row, 'product', body) && !this.isUnknown(text);
      if (!clears || (dates && this.outside.get(dates) !== undefined)) return;
    }

    const id = product && (known.find(product.cell) ?? readProductId(product));
    if (id !== undefined && layout.kind !== 'list') sums.nameProduct(id);
    if (dates && this.productsAcross) this.nameDates(dates);
    if (reason === undefined) this.rowCount++;
    const quantities = reason === undefined ? quantitiesOf(row, body) : [];
    if (layout.kind === 'list' && quantities.length === 0) this.add(dates!, id!, 0);
    for (const placed of quantities) {
      const ofCell = dates ?? this.datesAcross!.get(placed.column);
      if (ofCell) this.readCell(placed, ofCell, id ?? this.productsAcross!.get(placed.column)!, row);
    }
  }

  private reasonToLeaveOut(row: Row, id: string | undefined, dates: Dates | undefined): string | undefined {
    const reason = this.cancelled.get(row) ?? (this.isSkipped(id) ? UNKNOWN : dates && this.outside.get(dates));
    if (reason !== undefined) return reason;
    const { body } = this;
    const [hasNoProduct, isUndated] = [lacks(row, 'product', body), !dates && !this.datesAcross];
    if (!hasNoProduct && !isUndated) return undefined;

    const isEmpty = quantitiesOf(row, body).every(({ cell }) => body.numbers.guess(cell) === 0);
    if (isUndated && (isEmpty || this.skips('undated'))) return 'no date';
    if (isUndated && this.isUnknown(id)) return `no date, and ${UNKNOWN}`;
    if (hasNoProduct && (isEmpty || this.skips('unknown'))) return 'no product';
    throw isUndated ? this.undatedError(row) : this.missing(row, 'product', 'unknown');
  }

  private undatedError(row: Row): InputError {
    const placed = cellAt(row, this.body.layout.columns.date!);
    if (!placed) return this.missing(row, 'date', 'undated');
    return cellError(
      placed,
      `${this.dates.fault(placed)}; leave such rows out with ${optionName('skip', ['undated'])}`,
    );
  }

  private missing(row: Row, role: 'date' | 'product', kind: string): InputError {
    const remedy = `leave such rows out with ${optionName('skip', [kind])}, or give them that of the row above with ${optionName('fillDown')}`;
    return cellError({ row: row.number, column: this.body.layout.columns[role]! }, `the ${role} is missing; ${remedy}`);
  }

  private readCell(placed: PlacedCell, dates: Dates, id: string, row: Row): void {
    const { numbers, leftOut, layout } = this.body;
    const reason = this.outside.get(dates) ?? (this.isSkipped(id) ? UNKNOWN : undefined);
    if (reason !== undefined) return leftOut.add(reason, placed.row, numbers.guess(placed.cell) ?? 0);

    if (layout.kind === 'list' && this.isUnknown(id) && !numbers.canRead(placed.cell)) {
      this.rowCount--;
      return leftOut.passOver(row, `no quantity, and ${UNKNOWN}`);
    }
    const quantity = numbers.read(placed);
    if (isNegative(quantity)) {
      if (!this.skips('negative') && !this.isUnknown(id)) {
        const remedy = `leave such returns out with ${optionName('skip', ['negative'])}`;
        throw cellError(placed, `the quantity ${placed.cell} is negative; ${remedy}`);
      }
      if (layout.kind === 'list') this.rowCount--;
      return leftOut.add(this.skips('negative') ? 'negative' : `negative, and ${UNKNOWN}`, placed.row, quantity);
    }
    const ordered = checkedQuantity(quantity, placed);
    const gone = layout.columns.delivered === undefined ? undefined : cellAt(row, layout.columns.delivered);
    const delivered = gone ? Math.min(ordered, Math.max(0, numbers.read(gone))) : 0;
    if (delivered > 0) leftOut.add('delivered already', placed.row, delivered);
    this.add(dates, id, ordered - delivered);
  }

  private add(dates: Dates, id: string, quantity: number): void {
    this.sums.nameProduct(id);
    this.sums.add(dates, id, quantity);
  }
}
