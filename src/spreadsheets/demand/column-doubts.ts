import { grouped } from '../../input/limits';
import { roundQuantity } from '../../input/quantities';
import { dateRank, DATE_RANK } from '../cells/date-words';
import { looksLikeDate } from '../cells/dates';
import { columnKind } from '../cells/kind-words';
import { isFigure } from '../cells/numbers';
import { looksLikeTime, mayBeTime } from '../cells/periods';
import {
  mayBeOpenQuantity,
  namesCancelledQuantity,
  namesDelivered,
  QUANTITY_RANK,
  quantityRank,
} from '../cells/quantity-words';
import { fitsDate, headerWords, plainWords } from '../cells/words';
import { columnLabel } from '../header';
import { optionName } from '../sheet-options.schema';
import type { Cell, Row } from '../table';
import { columnTotal, otherColumns, type Body } from './body';

const IN_THOUSANDS = /\b(000s?|1 ?000s?|thousands?|milhares|miles|tausend|tsd|milliers)\b/;
const MOST_COLUMNS = 300;
const CELLS_SAMPLED = 5;

/** Notes on columns that may change what the file means. */
export function columnDoubts(rows: Row[], body: Body): string[] {
  const { header, columns } = body.layout;
  const notes = otherColumns(body)
    .slice(0, MOST_COLUMNS)
    .flatMap((column) => {
      const doubt = doubtAbout(column, rows, body);
      return doubt === undefined ? [] : `${columnLabel(header, column)} ${doubt}`;
    });
  if (columns.quantity === undefined) {
    const isMoney = [...body.quantityColumns].some((column) => body.table.moneyColumns.has(column));
    return isMoney ? ['the cells are formatted as money, but were read as quantities', ...notes] : notes;
  }
  const [name, label] = [header.cells.get(columns.quantity), columnLabel(header, columns.quantity)];
  if (IN_THOUSANDS.test(plainWords(String(name))))
    notes.push(`${label} may count in thousands, but was read as it stands`);
  const mayBeMoney = quantityRank(name) === QUANTITY_RANK.perhapsMoney || body.table.moneyColumns.has(columns.quantity);
  if (mayBeMoney && body.options.quantityColumn === undefined)
    notes.push(`${label} may hold money, but was read as the quantity`);
  return notes;
}

function doubtAbout(column: number, rows: Row[], body: Body): string | undefined {
  const { layout, options, table } = body;
  const { header, columns } = layout;
  const name = header.cells.get(column)!;
  if (columns.date !== undefined && options.dateColumn === undefined) {
    const isHeaded = fitsDate(headerWords(name)) > 0;
    const cells = firstCells(rows, column);
    if (isHeaded || dateRank(name) === DATE_RANK.due || cells.every((cell) => looksLikeDate(cell) && !isFigure(cell))) {
      if (cells.some(isHeaded ? mayBeTime : looksLikeTime))
        return `was not read; if it is the date that counts, name it with ${optionName('dateColumn')}`;
      if (isHeaded && dateRank(name) > dateRank(header.cells.get(columns.date)))
        return `holds no dates, so ${columnLabel(header, columns.date)} was read instead`;
    }
  }
  if (columns.quantity === undefined || table.moneyColumns.has(column)) return undefined;

  const read = header.cells.get(columns.quantity);
  const isOpen = quantityRank(read) >= QUANTITY_RANK.toShip || mayBeOpenQuantity(read);
  const isGone = namesDelivered(name) || (namesCancelledQuantity(name) && !columnKind(name));
  if (isGone && !isOpen) {
    const total = roundQuantity(columnTotal(rows, column, body));
    const remedy = `to plan only the rest, name it with ${optionName('deliveredColumn')}`;
    return total > 0 ? `holds ${grouped(total)}, which was not taken off the quantities; ${remedy}` : undefined;
  }
  const isRival =
    (quantityRank(name) > QUANTITY_RANK.perhapsMoney || mayBeOpenQuantity(name)) &&
    options.quantityColumn === undefined;
  if (!isRival || !firstCells(rows, column).some(isFigure)) return undefined;
  return `was not read; if it is the quantity that counts, name it with ${optionName('quantityColumn')}`;
}

function firstCells(rows: Row[], column: number): Cell[] {
  const found: Cell[] = [];
  for (const { cells } of rows) if (cells.has(column) && found.push(cells.get(column)!) === CELLS_SAMPLED) break;
  return found;
}
