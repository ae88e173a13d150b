import { addDays, daysBetween } from '../../input/dates';
import { quoted } from '../../input/fields';
import { dateSpelling, hasTimeOfDay, inTimeZone, isPlaceholderDate, isZoned, serialOf } from '../cells/dates';
import {
  datedPeriod,
  datedSpan,
  datesOf,
  numberedPeriod,
  numberedSpan,
  periodNamedBy,
  spanFrom,
  type NumberedPeriod,
  type PeriodKind,
  type Span,
} from '../cells/periods';
import type { Spelling } from '../cells/spelling';
import { refuseSwappedDates } from '../cells/swapped-dates';
import { optionName, type DateOrder } from '../sheet-options.schema';
import { cellError, type Cell, type DateSystem, type PlacedCell } from '../table';
import type { Body } from './body';
import type { Dates } from './demand-sums';

/** Turns a table's cells for days, weeks and months into dates, in one way for the whole file. */
export class DateReader {
  private readonly system: DateSystem;
  private readonly spelling: Spelling<DateOrder, string>;
  // Many rows share few dates, so each spelling of one is looked at once.
  private readonly seen = new Map<Cell, PlacedCell>();
  private readonly periods = new Map<Cell, NumberedPeriod>();
  private readonly known = new Map<Cell, Dates | undefined>();
  private readonly lists = new Map<string, Dates>();
  private readonly days = new Map<Cell, string>();
  private readonly spread: PeriodKind | undefined;
  private readonly bareKind: PeriodKind;

  /** Takes every cell that may be read later: the last may be the one that decides. */
  constructor(
    cells: Iterable<PlacedCell>,
    private readonly body: Body,
  ) {
    const { table, layout, options } = body;
    this.system = options.dateSystem ?? (table.source.format === 'xlsx' ? table.source.dateSystem : '1900');
    this.spelling = dateSpelling(options.dateOrder, this.system);
    for (const placed of cells) {
      if (this.seen.has(placed.cell)) continue;
      this.seen.set(placed.cell, placed);
      const period = numberedPeriod(placed.cell);
      if (period) this.periods.set(placed.cell, period);
      else this.spelling.see(this.dayIn(placed));
    }
    const areMonths = [...this.seen.keys()].every((cell) => table.shownAsMonths.has(cell) && /-01$/.test(String(cell)));
    this.spread = options.spread ?? (areMonths ? 'month' : undefined);
    const pastDecember = [...this.periods.values()].some(({ kind, number }) => !kind && number > 12);
    this.bareKind =
      options.spread ??
      periodNamedBy(layout.header.cells.get(layout.columns.date ?? -1)) ??
      (pastDecember ? 'week' : 'month');
    this.refuseDaysAsMonths();
  }

  get order(): DateOrder | undefined {
    return this.spelling.way;
  }

  /** Undefined for a cell that holds no real date. One that can be read in two ways is refused. */
  read(placed: PlacedCell): Dates | undefined {
    if (this.known.has(placed.cell)) return this.known.get(placed.cell);
    const span = this.spanOf(placed);
    const key = `${span?.first} ${span?.days}`;
    if (span && !this.lists.has(key)) this.lists.set(key, datesOf(span));
    this.known.set(placed.cell, this.lists.get(key));
    return this.lists.get(key);
  }

  /** Why `read` found no date. */
  fault({ cell }: PlacedCell): string {
    if (isPlaceholderDate(cell)) return `${quoted(String(cell))} stands for no date`;
    if (datedPeriod(cell)?.from) return `${quoted(String(cell))} is neither a week nor a month`;
    return this.spelling.fault(this.dayIn({ cell, row: 0, column: 0 }).cell);
  }

  /** Checks the dates that were read as a whole, and says what deserves a look. */
  notes(): string[] {
    if (this.body.table.source.format === 'xlsx') refuseSwappedDates(this.days);
    const cells = [...this.known.keys()];
    const lengths = new Set([...this.lists.values()].map((dates) => dates.length));
    const kinds = [lengths.has(7) && 'week', [...lengths].some((days) => days > 7) && 'month'].filter(Boolean);
    const isGuessed =
      this.bareKind === 'month' && !this.body.options.spread && this.body.layout.kind === 'dates-across';
    return [
      cells.some(hasTimeOfDay) && 'times of day were dropped: each row counts on its written date',
      cells.some((cell) => serialOf(cell) !== undefined) &&
        `numbers were read as dates in Excel's ${this.system} system`,
      kinds.length > 0 && `the quantity of each ${kinds.join(' and ')} was spread evenly over its days`,
      isGuessed &&
        [...this.periods.values()].some(({ kind }) => !kind) &&
        `numbers such as 2027-01 were read as months; if they are weeks, say so with ${optionName('spread', ['week'])}`,
      kinds.length === 0 && this.stepNote(),
    ].filter((note) => typeof note === 'string');
  }

  private dayIn(placed: PlacedCell): PlacedCell {
    const { timeZone } = this.body.options;
    const cell = datedPeriod(placed.cell)?.date ?? placed.cell;
    return { ...placed, cell: timeZone === undefined ? cell : inTimeZone(cell, timeZone) };
  }

  private spanOf(placed: PlacedCell): Span | undefined {
    const period = this.periods.get(placed.cell);
    if (period) {
      // Among days in a column, "Jan-27" is a date that has lost a part. SAP's "M 01.2027" is meant.
      const isAmongDays = this.body.layout.kind !== 'dates-across' && this.periods.size * 2 <= this.seen.size;
      const isMeant = period.kind === 'week' || /^M ?\d/.test(String(placed.cell));
      return isAmongDays && !isMeant ? undefined : numberedSpan(period.kind ?? this.bareKind, period);
    }
    const day = this.dayIn(placed);
    if (isPlaceholderDate(day.cell) || (!this.spelling.canRead(day.cell) && !isZoned(day.cell))) return undefined;
    const date = this.spelling.read(day);
    if (isPlaceholderDate(date)) return undefined;
    this.days.set(day.cell, date);
    const dated = datedPeriod(placed.cell);
    return dated ? datedSpan(dated, date) : spanFrom(date, this.spread);
  }

  /** "Jan 25, Jan 26, Jan 27" are days with no year, and not the Januaries of three years. */
  private refuseDaysAsMonths(): void {
    const months = [...this.periods]
      .filter(([cell, { kind }]) => kind === 'month' && !/\d{4}/.test(String(cell)))
      .map(([cell, { year, number }]) => ({ cell, month: 12 * year + number }))
      .sort((a, b) => a.month - b.month);
    const far = months.find(({ month }, at) => at > 0 && month - months[at - 1]!.month > 10);
    if (far)
      throw cellError(
        this.seen.get(far.cell)!,
        `${quoted(String(far.cell))} may be a day or a month; write its year in full`,
      );
  }

  /** Dates a week or a month apart often stand for the whole of it. */
  private stepNote(): string | undefined {
    const { layout } = this.body;
    const dates = [...new Set(this.days.values())].sort();
    const gaps = dates.slice(1).map((date, at) => daysBetween(dates[at]!, date));
    const named = periodNamedBy(layout.header.cells.get(layout.columns.date ?? -1));
    const isWeekly = gaps.includes(7) && gaps.every((gap) => gap % 7 === 0);
    const isMonthly =
      gaps.length > 0 && dates.every((date) => date.endsWith('-01') || addDays(date, 1).endsWith('-01'));
    const kind = isWeekly ? 'week' : isMonthly && gaps.every((gap) => gap > 27) ? 'month' : named;
    if (kind === undefined || gaps.includes(1)) return undefined;
    const remedy = `if it is the ${kind}'s, spread it with ${optionName('spread', [kind])}`;
    return `the dates seem to stand for ${kind}s, but each quantity was put on its one date; ${remedy}`;
  }
}
