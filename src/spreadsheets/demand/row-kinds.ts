import { quoted } from '../../input/fields';
import { InputError } from '../../input/input-error';
import { grouped } from '../../input/limits';
import { roundQuantity } from '../../input/quantities';
import { isPlaceholderDate, looksLikeDate } from '../cells/dates';
import {
  columnKind,
  identifies,
  measureOf,
  namesPackaging,
  namesParty,
  saysCancelled,
  saysDemand,
  saysNo,
  unitName,
} from '../cells/kind-words';
import { isFigure } from '../cells/numbers';
import { fitsProduct, headerWords, isAside, phraseOf } from '../cells/words';
import { columnLabel } from '../header';
import { optionName } from '../sheet-options.schema';
import { columnName, type Cell, type Row } from '../table';
import { labelColumns, otherColumns, roughQuantity, type Body } from './body';
import { listed, type RowFilter } from './row-filters';

/** A column with more values than this names things, and does not sort rows into kinds. */
const MOST_KINDS = 60;
const MOST_COLUMNS = 300;
const VALUES_LISTED = 6;
const ROWS_SAMPLED = 100;

/** With those that have no header, as a grid's column of measures often has not. */
function sortingColumns(rows: Row[], body: Body): number[] {
  const { header, columns } = body.layout;
  const unheaded = rows
    .slice(0, ROWS_SAMPLED)
    .flatMap((row) => labelColumns(row, body))
    .filter((column) => !header.cells.has(column) && !Object.values(columns).includes(column));
  return [...otherColumns(body), ...new Set(unheaded)].slice(0, MOST_COLUMNS);
}

function valuesIn(rows: Row[], column: number, most: number): Cell[] | undefined {
  const values = new Set<Cell>();
  for (const { cells } of rows) if (cells.has(column) && values.add(cells.get(column)!).size > most) return undefined;
  return [...values];
}

/** The rows that a status or a mark calls off, each with the reason. A filter that keeps them by name has the last word. */
export function cancelledRows(rows: Row[], filters: RowFilter[], body: Body): Map<Row, string> {
  const { header } = body.layout;
  const cancelled = new Map<Row, string>();
  for (const column of sortingColumns(rows, body)) {
    const name = header.cells.get(column);
    const kind = columnKind(name);
    const isName = !kind && (namesParty(name) || fitsProduct(headerWords(name ?? '')) > 0);
    if (kind === 'payment' || isName || filters.some((filter) => filter.column === column && filter.keeps)) continue;
    const values = valuesIn(rows, column, kind === 'status' || kind === 'cancel-mark' ? Infinity : MOST_KINDS) ?? [];
    const off = new Set(
      kind === 'cancel-mark'
        ? cancelMarks(
            values,
            name,
            rows.every(({ cells }) => cells.has(column)),
          )
        : values.filter((value) => saysCancelled(value, kind === 'status')),
    );
    if (off.size === 0) continue;
    const reason = `cancelled, as ${columnLabel(header, column)} says ${listed([...off], VALUES_LISTED)}`;
    for (const row of rows) if (off.has(row.cells.get(column)!) && !cancelled.has(row)) cancelled.set(row, reason);
  }
  return cancelled;
}

function cancelMarks(values: Cell[], header: Cell | undefined, isInEveryRow: boolean): Cell[] {
  const marks = values.filter(
    (value) => !saysNo(value) && !isPlaceholderDate(value) && !/^0+[.,]0+$/.test(String(value)),
  );
  // A date in every row is the day after which the customer may cancel, and numbers under "Cancelled" are quantities.
  if (isInEveryRow && marks.length === values.length && marks.every(looksLikeDate)) return [];
  const hasCodes = /reason|motiv|motif|grund|^rj$|abgru/.test(phraseOf(header));
  const isCount = (value: Cell): boolean => isFigure(value) && !looksLikeDate(value) && Math.abs(Number(value)) !== 1;
  return !hasCodes && marks.some(isCount) ? [] : marks;
}

/** Asks where rows that cannot be added up would be, and notes where rows of several kinds were all counted. */
export function checkRowKinds(rows: Row[], filters: RowFilter[], body: Body): void {
  const { layout, known, leftOut } = body;
  const columns = sortingColumns(rows, body);
  if (columns.length === 0) return;
  const productOf = (row: Row): Cell | undefined => row.cells.get(layout.columns.product ?? -1);
  // What the line does not make is not planned, so its units and kinds do no harm.
  const counted = rows.filter(
    (row) =>
      (!known.given || layout.kind === 'dates-down' || known.find(productOf(row))) && roughQuantity(row, body) !== 0,
  );

  for (const column of columns) {
    const name = layout.header.cells.get(column);
    const values = valuesIn(counted, column, MOST_KINDS);
    if (values?.length === 1 && columnKind(name) === 'unit' && counted.some(({ cells }) => !cells.has(column)))
      leftOut.notes.push(
        `${columnLabel(layout.header, column)} says ${listed(values, 1)} in some rows only, and all were counted alike`,
      );
    if (!values || values.length < 2 || filters.some((filter) => filter.column === column && filter.keeps)) continue;
    const kind = kindOf(name, values, layout.kind !== 'list');
    const mixed = mixedProduct(counted, column, productOf, kind === 'unit' ? unitOf : (value) => value);
    if (mixed && mustChoose(kind, mixed.values)) {
      const whose = mixed.product === undefined ? 'the rows have' : `the rows of ${quoted(String(mixed.product))} have`;
      const fault = `${whose} ${listed(mixed.values, VALUES_LISTED)} in ${columnLabel(layout.header, column)}`;
      throw InputError.at(
        '',
        `${fault}, which may not add up; keep what counts with ${whereChoices(column, values, body)}`,
      );
    }
    // Under a header of no known meaning, a few words that keep coming back may be plants or statuses all the same.
    const areFew = values.length <= VALUES_LISTED && counted.length >= 2 * values.length && !values.some(looksLikeDate);
    const isUnexplained = !kind && !identifies(name, true) && !values.some(isFigure);
    const mayMatter = layout.kind !== 'list' || namesPackaging(name) || (areFew && !isAside(headerWords(name ?? '')));
    const differ =
      kind === 'unit' ? new Set(values.map(unitOf)).size > 1 : /status|measure|type|place/.test(kind ?? '');
    if (differ || (mixed && isUnexplained && mayMatter))
      leftOut.notes.push(severalValues(counted, column, values, body));
  }
}

const unitOf = (value: Cell): Cell => unitName(value) ?? String(value).toLowerCase();

/** By its header, or else by its values. */
function kindOf(header: Cell | undefined, values: Cell[], isGrid: boolean): ReturnType<typeof columnKind> {
  const kind = columnKind(header);
  // Numbers under "Line" are an order's line numbers, and under "Unit" a price.
  if (values.every(isFigure) && (kind === 'unit' || identifies(header, true))) return undefined;
  if (
    kind === 'remark' &&
    /descri|bezeichnung|libelle|designation/.test(phraseOf(header)) &&
    values.some(saysDemand) &&
    values.some(measureOf)
  )
    return 'type';
  if (isGrid && kind === 'place' && values.some((value) => measureOf(value) === 'forecast')) return 'measure';
  if (kind !== undefined || identifies(header, true)) return kind;
  // S, M and L are sizes.
  const units = values.filter(unitName);
  if (units.length > Math.max(1, values.length / 2) && units.some((value) => String(value).length > 1)) return 'unit';
  if (values.some((value) => saysCancelled(value, true))) return 'status';
  // "Acme Supply" among other names is no measure, but "Supply" beside "Demand" is.
  const short = values.filter((value) => phraseOf(value).split(' ').length < 5);
  return short.some(measureOf) && (isGrid || short.some(saysDemand)) ? 'type' : undefined;
}

function mustChoose(kind: ReturnType<typeof columnKind>, values: Cell[]): boolean {
  return kind === 'unit' || kind === 'measure' || (kind === 'type' && new Set(values.map(measureOf)).size > 1);
}

/** The product whose rows have the most different values in a column, if any has several. */
function mixedProduct(
  rows: Row[],
  column: number,
  productOf: (row: Row) => Cell | undefined,
  meaningOf: (value: Cell) => Cell,
): { product: Cell | undefined; values: Cell[] } | undefined {
  const byProduct = new Map<Cell | undefined, Set<Cell>>();
  for (const row of rows) {
    const [product, value] = [productOf(row), row.cells.get(column)];
    if (value !== undefined) byProduct.set(product, (byProduct.get(product) ?? new Set<Cell>()).add(value));
  }
  const mixed = [...byProduct]
    .filter(([, values]) => values.size > 1 && new Set([...values].map(meaningOf)).size > 1)
    .map(([product, values]) => ({ product, values: [...values] }));
  return mixed.find(({ values }) => new Set(values.map(measureOf)).size > 1) ?? mixed[0];
}

function severalValues(rows: Row[], column: number, values: Cell[], body: Body): string {
  const totals = new Map(values.map((value) => [value, 0]));
  for (const row of rows) {
    const value = row.cells.get(column);
    if (value !== undefined) totals.set(value, totals.get(value)! + roughQuantity(row, body));
  }
  const quantities = [...totals.values()].slice(0, VALUES_LISTED).map((total) => grouped(roundQuantity(total)));
  const fact = `has several values (${listed(values, VALUES_LISTED)}), and the rows of all were counted`;
  const remedy = `keep only some with ${whereChoices(column, values, body)}`;
  return `${columnLabel(body.layout.header, column)} ${fact} (${quantities.join('; ')}); ${remedy}`;
}

function whereChoices(column: number, values: Cell[], { layout: { header } }: Body): string {
  const text = String(header.cells.get(column));
  const isPlain = !/[=\n]|!$/.test(text) && header.cells.values().filter((cell) => cell === text).length === 1;
  const name = isPlain ? text : columnName(column);
  return optionName(
    'where',
    values.slice(0, VALUES_LISTED).map((value) => quoted(`${name}=${value}`)),
  );
}
