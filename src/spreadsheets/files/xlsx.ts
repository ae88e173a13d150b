import { posix } from 'node:path';
import { InputError } from '../../input/input-error';
import { UNCALCULATED } from '../cells/errors';
import { columnNumber, Table, type Cell, type DateSystem } from '../table';
import { formatted, readNumberFormats, type NumberFormat } from './xlsx-formats';
import { XlsxParts, type Attributes, type XmlVisitor } from './xlsx-parts';

export interface Sheet {
  name: string;
  hidden: boolean;
  read: () => Promise<Table>;
}

interface Workbook {
  parts: XlsxParts;
  strings: string[];
  formats: NumberFormat[];
  dateSystem: DateSystem;
}

export async function readSheets(bytes: Buffer): Promise<Sheet[]> {
  const parts = await XlsxParts.open(bytes);
  const main = (await relationsOf(parts, '')).find(({ type }) => type === 'officeDocument')?.path;
  if (main === undefined || !/workbook[^/]*\.xml$/i.test(main)) {
    throw InputError.at(
      '',
      'the file is a zip archive (such as ods, xlsb or docx) but not xlsx; save it as xlsx or CSV',
    );
  }
  const relations = await relationsOf(parts, main);
  const pathOf = (type: string): string | undefined =>
    relations.find((relation) => relation.type === type && parts.has(relation.path))?.path;
  const [strings, styles] = [pathOf('sharedStrings'), pathOf('styles')];
  const workbook: Workbook = {
    parts,
    strings: strings ? await readSharedStrings(parts, strings) : [],
    formats: styles ? await readNumberFormats(parts, styles) : [],
    dateSystem: '1900',
  };

  const worksheets = new Map(relations.filter(({ type }) => type === 'worksheet').map(({ id, path }) => [id, path]));
  const sheets: Sheet[] = [];
  await parts.read(main, {
    open(tag, attributes) {
      if (tag === 'workbookPr' && isTrue(attributes.date1904)) workbook.dateSystem = '1904';
      if (tag !== 'sheet') return;
      const { name = '', state = 'visible' } = attributes;
      const path = worksheets.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1] ?? '');
      if (path) sheets.push({ name, hidden: state !== 'visible', read: () => readSheet(workbook, name, path) });
    },
  });
  return sheets;
}

async function relationsOf(parts: XlsxParts, part: string): Promise<{ id: string; type: string; path: string }[]> {
  const { dir, base } = posix.parse(part);
  const list = posix.join(dir, '_rels', `${base}.rels`);
  const relations: { id: string; type: string; path: string }[] = [];
  if (!parts.has(list)) return relations;
  await parts.read(list, {
    open(tag, { Id: id = '', Type: type = '', Target: target = '' }) {
      if (tag !== 'Relationship') return;
      relations.push({ id, type: posix.basename(type), path: posix.resolve('/', dir, target).slice(1) });
    },
  });
  return relations;
}

/** Gathers the runs of a rich text, without the reading aids that Japanese text carries. */
function richText(): Required<XmlVisitor> & { take: () => string } {
  let [gathered, phonetic] = ['', false];
  return {
    open: (tag) => (phonetic ||= tag === 'rPh'),
    close(tag, text) {
      if (tag === 'rPh') phonetic = false;
      else if (tag === 't' && !phonetic) gathered += text;
    },
    take() {
      const text = gathered.replace(/_x([\da-f]{4})_/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
      gathered = '';
      return text;
    },
  };
}

async function readSharedStrings(parts: XlsxParts, path: string): Promise<string[]> {
  const strings: string[] = [];
  const text = richText();
  await parts.read(path, {
    open: text.open,
    close: (tag, content) => (tag === 'si' ? strings.push(text.take().trim()) : text.close(tag, content)),
  });
  return strings;
}

async function readSheet(workbook: Workbook, sheet: string, path: string): Promise<Table> {
  const table = new Table({ format: 'xlsx', sheet, dateSystem: workbook.dateSystem });
  const inline = richText();
  let [row, column, hasFormula] = [0, -1, false];
  let cell: Attributes = {};
  let value: string | undefined;

  await workbook.parts.read(path, {
    open(tag, attributes) {
      if (tag === 'c') {
        // A cell or row may leave out its place: it then follows the one before.
        column = attributes.r === undefined ? column + 1 : placeOf(attributes.r).column;
        [cell, value, hasFormula] = [attributes, undefined, false];
      } else if (tag === 'row') {
        [row, column] = [Number(attributes.r) || row + 1, -1];
        if (isTrue(attributes.hidden)) table.hiddenRows++;
      } else if (tag === 'f') hasFormula = true;
      else if (tag === 'mergeCell' && attributes.ref?.includes(':')) {
        const [top, bottom] = attributes.ref.split(':').map(placeOf);
        table.mergeDown(top!.row, top!.column, bottom!.row);
      } else inline.open(tag, attributes);
    },
    close(tag, text) {
      if (tag === 'v') value = text;
      else if (tag === 'is') value = inline.take();
      else if (tag !== 'c') inline.close(tag, text);
      else if (value) {
        const [read, format] = [cellValue(workbook, cell, value), workbook.formats[Number(cell.s ?? 0)]];
        if (format === 'money' && typeof read === 'number') table.moneyColumns.add(column);
        if (format === 'month') table.shownAsMonths.add(read);
        table.add(row, column, read);
      } else if (hasFormula && (value === undefined || cell.t !== 'str')) table.add(row, column, UNCALCULATED);
    },
  });
  return table;
}

function cellValue({ strings, formats, dateSystem }: Workbook, { t: type, s: style }: Attributes, value: string): Cell {
  if (type === 'b') return isTrue(value) ? 'TRUE' : 'FALSE';
  if (type === 's') {
    const text = strings[Number(value)];
    if (text === undefined) throw new Error('a cell points to a text that is not there');
    return text;
  }
  const isNumber = (type === undefined || type === 'n') && Number.isFinite(Number(value));
  return isNumber ? formatted(Number(value), formats[Number(style ?? 0)], dateSystem) : value;
}

function placeOf(reference: string): { row: number; column: number } {
  const match = /^([A-Z]{1,3})(\d{1,7})$/.exec(reference);
  if (!match) throw new Error('a cell has no valid address');
  return { row: Number(match[2]), column: columnNumber(match[1]!) };
}

function isTrue(value: string | undefined): boolean {
  return value === '1' || value === 'true';
}
