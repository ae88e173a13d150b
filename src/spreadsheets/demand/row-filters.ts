import { quoted } from '../../input/fields';
import { InputError } from '../../input/input-error';
import { columnLabel, namedColumns, onlyColumn } from '../header';
import { FILTER, optionName } from '../sheet-options.schema';
import { trimmed, type Cell, type Row } from '../table';
import { roughQuantity, type Body } from './body';

const VALUES_LISTED = 8;

export interface RowFilter {
  column: number;
  /** Whether it keeps the rows with these values, or the others. */
  keeps: boolean;
  values: string[];
  /** The values as they are compared. A list also stands whole, as one value may hold a comma. */
  keys: Set<string>;
}

const keyOf = (cell: Cell | undefined): string =>
  trimmed(String(cell ?? ''))
    .normalize()
    .toLowerCase();

/** The filters of `--where`. Two that keep values of one column add up: no row could pass both. */
export function rowFilters({ layout: { header }, options }: Body): RowFilter[] {
  const filters = new Map<string, RowFilter>();
  for (const text of options.where ?? []) {
    const [, name = '', sign, list = ''] = FILTER.exec(text)!;
    const named = namedColumns(header, trimmed(name)).filter(
      (column) => column < Math.max(header.width, header.cells.keys().at(-1)! + 1),
    );
    if (named.length === 0) {
      const headers = listed(header.cells.values(), 30);
      throw InputError.at('', `${optionName('where')} names ${quoted(name)}, but the columns are ${headers}`);
    }
    const column = onlyColumn(header, named, 'values to keep', `name its letter in ${optionName('where')}`);
    const filter = filters.get(column + sign!) ?? { column, keeps: sign === '=', values: [], keys: new Set() };
    filters.set(column + sign!, filter);
    filter.values.push(...list.split(',').map(trimmed));
    for (const value of [list, ...list.split(',')]) filter.keys.add(keyOf(value));
  }
  return [...filters.values()];
}

export function filteredRows(rows: Row[], filters: RowFilter[], body: Body): Row[] {
  let left = rows;
  for (const { column, keeps, values, keys } of filters) {
    const label = columnLabel(body.layout.header, column);
    const found = new Set(rows.map(({ cells }) => cells.get(column) ?? ''));
    const foundKeys = new Set([...found].map(keyOf));
    const isWhole = [...keys].some((key) => key.includes(',') && foundKeys.has(key));
    const missing = isWhole ? [] : values.filter((value) => !foundKeys.has(keyOf(value)));
    const reason = `${label} is ${keeps ? 'not ' : ''}${values.map(quoted).join(' or ')}`;
    left = left.filter((row) => {
      const isKept = keys.has(keyOf(row.cells.get(column))) === keeps;
      if (!isKept) body.leftOut.add(reason, row.number, roughQuantity(row, body));
      return isKept;
    });
    if (left.length === 0 && rows.length > 0)
      throw InputError.at('', `${optionName('where')} keeps no row; ${label} has ${listed([...found], VALUES_LISTED)}`);
    if (missing.length > 0) body.leftOut.notes.push(`no row has ${listed(missing, VALUES_LISTED)} in ${label}`);
  }
  return left;
}

export function listed(values: Cell[], most: number): string {
  return (
    values
      .slice(0, most)
      .map((value) => quoted(String(value)))
      .join(', ') + (values.length > most ? ', …' : '')
  );
}
