import { dateRank, DATE_RANK, namesOrderDate } from '../cells/date-words';
import { isPlaceholderDate, looksLikeDate, serialOf } from '../cells/dates';
import { columnKind, identifies } from '../cells/kind-words';
import { isFigure, readNumber } from '../cells/numbers';
import { looksLikeTime, mayBeTime } from '../cells/periods';
import type { KnownProducts } from '../cells/product-ids';
import {
  mayBeOpenQuantity,
  namesBackorder,
  namesDelivered,
  namesPrice,
  namesValue,
  QUANTITY_RANK,
  quantityRank,
} from '../cells/quantity-words';
import { fitsDate, fitsProduct, headerWords, isAside, isTotal, phraseOf } from '../cells/words';
import type { DemandOptions } from '../sheet-options.schema';
import type { Cell, Row, Table } from '../table';
import type { Reading } from './readings';

const CELLS_SAMPLED = 30;
/** Each costs a pass over the table, and more than a few are a question anyway. */
const MOST_RIVALS = 6;

interface Sheet {
  table: Table;
  header: Row;
  headerIndex: number;
  options: DemandOptions;
  known: KnownProducts;
}

interface Column {
  at: number;
  header: Cell | undefined;
  /** Its first filled cells, however far down they are. */
  cells: Cell[];
}

/** Of the columns that could play each role, the best by header and content. Several mean that the user must say. */
export function chooseColumns(sheet: Sheet, found: Reading['columns']): Reading['columns'] {
  const { options } = sheet;
  const chosen = { ...found };
  if (found.product && options.productColumn === undefined) chosen.product = productColumns(sheet, found.product);
  if (!found.date) return chosen;

  const isList = found.quantity !== undefined;
  const free = sampledColumns(sheet, (at, header) => {
    const isTaken = chosen.product?.includes(at) || (options.quantityColumn && found.quantity?.includes(at));
    return !isTaken && (isList || found.date!.includes(at) || fitsDate(headerWords(header)) > 0);
  });
  if (options.dateColumn === undefined) chosen.date = dateColumns(sheet, free) ?? found.date;
  const rest = free.filter(({ at }) => !chosen.date!.includes(at));
  if (isList && options.quantityColumn === undefined) chosen.quantity = quantityColumns(sheet, rest);
  return chosen;
}

function sampledColumns(
  { table, header, headerIndex, known }: Sheet,
  wanted: (at: number, header: Cell) => boolean,
): Column[] {
  const columns = [...header.cells]
    .filter(([at, cell]) => wanted(at, cell) && known.find(cell) === undefined)
    .map(([at, cell]): Column => ({ at, header: cell, cells: [] }));
  const open = new Map(columns.map((column) => [column.at, column]));
  for (const { cells } of table.rows(headerIndex + 1)) {
    if (open.size === 0) break;
    for (const at of cells.keys()) {
      const [column, cell] = [open.get(at), cells.get(at)!];
      // A run of one value, such as 00.00.0000, must not use up the sample.
      const isRepeat = column?.cells[0] === cell;
      if (column && !isRepeat && cell !== column.header && column.cells.push(cell) === CELLS_SAMPLED) open.delete(at);
    }
  }
  return columns;
}

function productColumns({ table, header, headerIndex, known }: Sheet, found: number[]): number[] {
  const holds = (at: number, test: (cell: Cell) => boolean): boolean => {
    for (const cell of table.column(at, headerIndex + 1)) if (test(cell)) return true;
    return false;
  };
  const holdsKnown = (at: number): boolean => known.given && holds(at, (cell) => known.find(cell) !== undefined);
  // In the export of a whole plant, the line's first product may be far down.
  const headed = header.cells.keys().filter((at) => fitsProduct(headerWords(header.cells.get(at)!)) > 1);
  const withKnown = [found, headed]
    .map((columns) => columns.slice(0, MOST_RIVALS))
    .find((some) => some.some(holdsKnown));
  const left = withKnown?.filter(holdsKnown) ?? found;
  if (left.length < 2 || left.length > MOST_RIVALS) return left;
  // SAP's "Item" is the order's line: 10, 20, 30.
  const ids = left.filter((at) =>
    holds(at, (cell) => !/^0*\d{1,3}$/.test(String(cell)) && cell !== header.cells.get(at)),
  );
  return withoutCopies({ table, headerIndex }, ids.length > 0 ? ids : left);
}

function dateColumns(sheet: Sheet, columns: Column[]): number[] | undefined {
  const dated = columns.flatMap(({ at, header, cells }) => {
    const isHeaded = fitsDate(headerWords(header ?? '')) > 0;
    const dates = cells.filter((cell) => (isHeaded ? mayBeTime : looksLikeTime)(cell) && !isPlaceholderDate(cell));
    // An order number such as 20270104 or a remark may look like a date here and there.
    const isLikely = isHeaded || dateRank(header) === DATE_RANK.due || dates.length * 2 > cells.length;
    if (dates.length === 0 || !isLikely || (!isHeaded && identifies(header, true))) return [];
    const hasDays = dates.some((cell) => looksLikeDate(cell) || serialOf(cell) !== undefined);
    const rank = dateRank(header);
    return { at, header, isHeaded, rank: hasDays ? rank : rank === DATE_RANK.due ? DATE_RANK.stepBefore : 0 };
  });
  if (dated.length === 0) return undefined;
  const best = highest(dated);
  // Dates under a header of no known meaning outrank only the date on which the order came in, and then it is a question.
  const isUnknown = ({ isHeaded, rank }: (typeof dated)[number]): boolean => !isHeaded && rank === DATE_RANK.other;
  const rivals = best.some(isUnknown) ? highest(dated.filter((column) => !isUnknown(column))) : [];
  const sure = rivals.length > 0 && !rivals.some(({ header, rank }) => namesOrderDate(header) || rank < DATE_RANK.day);
  const chosen = sure ? rivals : [...new Set([...best, ...rivals])];
  return withoutCopies(
    sheet,
    chosen.map(({ at }) => at).sort((a, b) => a - b),
  );
}

function quantityColumns(sheet: Sheet, columns: Column[]): number[] {
  const ranked = columns
    .map((column) => ({ ...column, rank: quantityRank(column.header) }))
    .filter(({ at, rank }) => rank > QUANTITY_RANK.units || !sheet.table.moneyColumns.has(at));
  const numeric = ranked.filter(({ cells }) => cells.some(isFigure));
  const named = numeric.filter(({ rank }) => rank > 0);
  const perhapsOpen = numeric.filter(
    ({ header, cells, rank }) => rank === 0 && mayBeOpenQuantity(header) && !cells.some(looksLikeDate),
  );
  if (named.length === 0) {
    const open = perhapsOpen.filter(
      ({ header }) => !mayBeOwed(header) && !columns.some(({ header }) => namesPrice(header)),
    );
    // A column with no number in it stays the quantity, so that the error names its cell.
    const unreadable = highest(ranked.filter(({ rank }) => rank > QUANTITY_RANK.perhapsMoney));
    return (open.length > 0 ? open : unreadable).map(({ at }) => at);
  }

  const best = highest(named);
  const [{ at: ordered, rank }] = best as [(typeof best)[number]];
  const rivals: Column[] = [];
  if (rank === QUANTITY_RANK.perhapsMoney) {
    const others = numeric.filter((column) => column.rank === 0 && !isExplained(column.header));
    if (others.length === 0 && columns.some(({ header }) => namesPrice(header))) return [];
    rivals.push(...others);
  } else if (rank < QUANTITY_RANK.toShip) {
    const rest = restColumn(sheet, ordered, numeric, perhapsOpen);
    if (rest !== undefined) return [rest];
    for (const column of perhapsOpen.slice(0, MOST_RIVALS)) {
      if (!alwaysHolds(sheet, [column.at, ordered], (open, all) => Math.abs(open) <= Math.abs(all))) continue;
      if (!mayBeOwed(column.header) && perhapsOpen.length === 1) return [column.at];
      rivals.push(column);
    }
    rivals.push(...numeric.filter(({ header }) => namesBackorder(header)));
  }
  return withoutCopies(
    sheet,
    [...new Set([...best, ...rivals].map(({ at }) => at))].sort((a, b) => a - b),
  );
}

/** The column that is the ordered less the delivered in every row holds what is open, whatever its header. */
function restColumn(sheet: Sheet, ordered: number, numeric: Column[], perhapsOpen: Column[]): number | undefined {
  // Where goods leave with their invoice, a file may tell only what was invoiced.
  const invoiced = numeric.find(({ header }) => columnKind(header) === 'payment' && !namesValue(header));
  const gone = numeric.find(({ header }) => namesDelivered(header)) ?? (perhapsOpen.length > 0 ? invoiced : undefined);
  if (!gone) return undefined;
  const delivered = gone.at;
  // Where all or nothing is delivered, any copy or column of zeros would pass, so only a header can tell.
  const isTelling = !alwaysHolds(sheet, [ordered, delivered], (all, part) => part === 0 || part >= all);
  const others =
    isTelling && gone !== invoiced
      ? numeric.filter(({ at, header }) => at !== ordered && at !== delivered && !namesValue(header))
      : [];
  const isRest = (open: number, all: number, part: number): boolean => Math.abs(Math.max(0, all - part) - open) < 0.001;
  return [...perhapsOpen, ...others]
    .slice(0, 4 * MOST_RIVALS)
    .find(({ at }) => alwaysHolds(sheet, [at, ordered, delivered], isRest))?.at;
}

/** A balance is as often money or stock. */
function mayBeOwed(header: Cell | undefined): boolean {
  return /\b(bal|balance|saldo|solde|due)\b/.test(phraseOf(header));
}

function isExplained(header: Cell | undefined): boolean {
  const words = headerWords(header ?? '');
  const isLabel = columnKind(header) !== undefined || identifies(header, true) || fitsDate(words) > 0;
  return isLabel || isAside(words) || isTotal(words) || namesValue(header) || fitsProduct(words) > 0;
}

function highest<Ranked extends { rank: number }>(columns: Ranked[]): Ranked[] {
  const most = columns.reduce((rank, column) => Math.max(rank, column.rank), 0);
  return columns.filter(({ rank }) => rank === most);
}

/** Whether a relation holds between some columns' numbers in every row, with one decimal mark or the other. */
function alwaysHolds(
  { table, headerIndex }: Sheet,
  columns: number[],
  holds: (...numbers: number[]) => boolean,
): boolean {
  return (['point', 'comma'] as const).some((decimal) => {
    for (const { cells } of table.rows(headerIndex + 1)) {
      const row = columns.map((at) => cells.get(at) ?? 0);
      if (
        row.every((cell) => cell === 0 || isFigure(cell)) &&
        !holds(...row.map((cell) => readNumber(cell, decimal) ?? NaN))
      )
        return false;
    }
    return true;
  });
}

/** Columns that agree in every row leave nothing to ask. */
function withoutCopies({ table, headerIndex }: Pick<Sheet, 'table' | 'headerIndex'>, columns: number[]): number[] {
  if (columns.length < 2 || columns.length > MOST_RIVALS) return columns;
  for (const { cells } of table.rows(headerIndex + 1))
    if (columns.some((at) => cells.get(at) !== cells.get(columns[0]!))) return columns;
  return columns.slice(0, 1);
}
