import { grouped, LIMITS } from '../../input/limits';
import { roundQuantity } from '../../input/quantities';
import type { Decimal } from '../sheet-options.schema';
import { cellError, type Cell, type PlacedCell } from '../table';
import { isErrorValue } from './errors';
import { Spelling } from './spelling';

const LONGEST_NUMBER = 60;

function pattern(mark: string, thousands: string): RegExp {
  // Groups of three, or the Indian 12,34,567.
  const groups = String.raw`[1-9]\d{0,2}([${thousands}\s'’])(?:\d{3}(?:\1\d{3})*|(?:\d{2}\1)+\d{3})`;
  return new RegExp(String.raw`^(?:(?:\d+|${groups})(?:[${mark}]\d*)?|[${mark}]\d+)(?:e[+-]?\d+)?$`, 'i');
}

const PATTERNS: Record<Decimal, RegExp> = { point: pattern('.', ','), comma: pattern(',', '.') };
const PLAIN: Record<Decimal, RegExp> = { point: /^\d{1,15}(\.\d{1,15})?$/, comma: /^\d{1,15}(,\d{1,15})?$/ };

export type Numbers = Spelling<Decimal, number>;

export function readNumber(cell: Cell, decimal: Decimal): number | undefined {
  if (typeof cell === 'number') return cell;
  if (PLAIN[decimal].test(cell)) return Number(decimal === 'comma' ? cell.replace(',', '.') : cell);
  // Accounting formats show 0 as a dash, and a negative number in brackets or with its sign last.
  if (/^[-–—]$/.test(cell)) return 0;
  if (cell.length > LONGEST_NUMBER) return undefined;
  const negative = /^(?:[-−–]\s?(.+)|(.+)-|\((.+)\))$/.exec(cell);
  const digits = negative ? (negative[1] ?? negative[2] ?? negative[3]!) : cell.replace(/^\+/, '');
  if (!PATTERNS[decimal].test(digits)) return undefined;
  const value = Number(
    decimal === 'point' ? digits.replace(/[,\s'’]/g, '') : digits.replace(/[.\s'’]/g, '').replace(',', '.'),
  );
  return negative ? 0 - value : value;
}

export function looksLikeNumber(cell: Cell): boolean {
  return readNumber(cell, 'point') !== undefined || readNumber(cell, 'comma') !== undefined;
}

/** A number or a formula's error: what shows that a row or column holds data. A dash alone does not. */
export function isFigure(cell: Cell): boolean {
  return (looksLikeNumber(cell) && /\d/.test(String(cell))) || isErrorValue(cell);
}

export function numberSpelling(asked: Decimal | undefined): Numbers {
  const ways = { point: 'with a decimal point', comma: 'with a decimal comma' };
  return new Spelling({ option: 'decimal', ways, read: readNumber, fault: () => 'is not a number' }, asked);
}

export function readQuantity(numbers: Numbers, placed: PlacedCell): number {
  return checkedQuantity(numbers.read(placed), placed);
}

/** A formula's remainder such as -1e-13 is 0 at three decimals. */
export function isNegative(quantity: number): boolean {
  return roundQuantity(quantity) < 0;
}

export function checkedQuantity(quantity: number, placed: PlacedCell): number {
  if (isNegative(quantity)) throw cellError(placed, `the quantity ${placed.cell} is negative`);
  if (quantity > LIMITS.quantity)
    throw cellError(placed, `${placed.cell} is above the limit of ${grouped(LIMITS.quantity)} for a quantity`);
  return Math.max(0, quantity);
}
