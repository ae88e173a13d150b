import { serialToText } from '../cells/dates';
import { namesMoney } from '../cells/words';
import type { Cell, DateSystem } from '../table';
import type { XlsxParts } from './xlsx-parts';

/** What a number format makes of a number: a date, a month, money, a code such as `007`, or nothing that matters. */
export type NumberFormat = 'date' | 'month' | 'money' | { digits: number } | undefined;

/** The number format of each cell style. */
export async function readNumberFormats(parts: XlsxParts, path: string): Promise<NumberFormat[]> {
  const custom = new Map<number, NumberFormat>();
  const formats: NumberFormat[] = [];
  let list = '';
  await parts.read(path, {
    open(name, { numFmtId, formatCode }) {
      const id = Number(numFmtId);
      if (name === 'numFmts' || name === 'cellXfs') list = name;
      else if (name === 'numFmt' && list === 'numFmts') custom.set(id, customFormat(formatCode ?? ''));
      else if (name === 'xf' && list === 'cellXfs') formats.push(custom.has(id) ? custom.get(id) : builtInFormat(id));
    },
    close(name) {
      if (name === list) list = '';
    },
  });
  return formats;
}

/** A number as its format means it. */
export function formatted(value: number, format: NumberFormat, dateSystem: DateSystem): Cell {
  if (format === undefined || format === 'money' || value < 0) return value;
  if (format === 'date' || format === 'month') return serialToText(value, dateSystem) ?? value;
  return Number.isSafeInteger(value) ? String(value).padStart(format.digits, '0') : value;
}

// The ids are those of ECMA-376 part 1, 18.8.30. From 27 on they are the East Asian dates.
function builtInFormat(id: number): NumberFormat {
  if (id === 17) return 'month';
  if ((id >= 5 && id <= 8) || id === 42 || id === 44) return 'money';
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58)
    ? 'date'
    : undefined;
}

function customFormat(code: string): NumberFormat {
  const bare = code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  if (/^0{2,}$/.test(bare)) return { digits: bare.length };
  if (/[dmyh]/i.test(bare)) return /y/i.test(bare) && !/[dh]/i.test(bare) ? 'month' : 'date';
  // In [$€-407] the sign after the dollar is the currency, and [$-407] has none. _€ only leaves the sign's width.
  return namesMoney(code.slice(0, 255).replace(/\[\$|_./g, ' ')) ? 'money' : undefined;
}
