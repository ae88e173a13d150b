import { quoted } from '../../input/fields';
import { InputError } from '../../input/input-error';
import { LIMITS } from '../../input/limits';
import { plainWords } from '../cells/words';
import { optionName } from '../sheet-options.schema';
import type { Table } from '../table';
import { readCsv } from './csv';
import { readSheets, type Sheet } from './xlsx';

export interface Wanted<Header> {
  /** Such as "demand". */
  noun: string;
  /** Names that settle it when several sheets would do. */
  sheetNames: RegExp;
  /** Names of sheets that hold something else, however they look. */
  otherSheetNames?: RegExp;
  /** Of several sheets that would do, only those with the most evidence count. */
  evidence?: (table: Table, header: Header) => number;
  /** Undefined when the table is of another kind. Throws when it is of this kind but unclear. */
  findHeader: (table: Table) => Header | undefined;
  expected: string;
}

export interface Found<Header> {
  table: Table;
  header: Header;
  skippedSheets: string[];
}

/** Opens a CSV file or a workbook, told apart by their first bytes, and finds the one table of the wanted kind. */
export async function findTable<Header>(
  file: Uint8Array,
  sheetName: string | undefined,
  wanted: Wanted<Header>,
): Promise<Found<Header>> {
  if (file.length > LIMITS.bytes)
    throw InputError.at('', `the file is larger than the limit of ${LIMITS.bytes / 2 ** 20} MiB`);
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const start = bytes.toString('hex', 0, 4);
  if (start === 'd0cf11e0')
    throw InputError.at('', 'the file is an old xls workbook, or has a password; save it as plain xlsx or CSV');
  if (start !== '504b0304') return withHeader(readCsv(bytes), wanted, []);

  const sheets = await readSheets(bytes);
  const sheet = sheetName === undefined ? await onlyFittingSheet(sheets, wanted) : namedSheet(sheets, sheetName);
  const others = sheets.filter(({ name }) => name !== sheet.name).map(({ name }) => `sheet ${quoted(name)}: not read`);
  return withHeader(await sheet.read(), wanted, others);
}

function withHeader<Header>(table: Table, wanted: Wanted<Header>, skippedSheets: string[]): Found<Header> {
  const where = table.source.format === 'csv' ? 'the file' : `the sheet ${quoted(table.source.sheet)}`;
  if (table.rowCount === 0) throw InputError.at('', `${where} is empty`);
  const header = wanted.findHeader(table);
  if (header === undefined) throw InputError.at('', `${where} has no table of ${wanted.noun}: ${wanted.expected}`);
  return { table, header, skippedSheets };
}

function namedSheet(sheets: Sheet[], wanted: string): Sheet {
  const sheet =
    sheets.find(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase()) ?? sheets[Number(wanted) - 1];
  if (!sheet) throw InputError.at('', `the workbook has no sheet ${quoted(wanted)}; it has ${namesOf(sheets)}`);
  return sheet;
}

async function onlyFittingSheet<Header>(sheets: Sheet[], wanted: Wanted<Header>): Promise<Sheet> {
  const visible = sheets.filter(({ hidden }) => !hidden);
  if (visible.length === 1) return visible[0]!;
  let fitting: (Sheet & { evidence: number })[] = [];
  for (const sheet of visible) {
    const table = await sheet.read();
    const evidence = evidenceIn(table, wanted);
    if (evidence !== undefined) fitting.push({ ...sheet, evidence, read: () => Promise.resolve(table) });
  }
  const prefer = (isBetter: (sheet: (typeof fitting)[number]) => boolean): void => {
    if (fitting.some(isBetter)) fitting = fitting.filter(isBetter);
  };
  prefer(({ name }) => wanted.sheetNames.test(plainWords(name)));
  prefer(({ name }) => !wanted.otherSheetNames?.test(plainWords(name)));
  const most = Math.max(...fitting.map(({ evidence }) => evidence).filter(Number.isFinite));
  prefer(({ evidence }) => evidence >= most);
  const [sheet, another] = fitting;
  if (!sheet)
    throw InputError.at('', `no sheet of ${namesOf(sheets)} has a table of ${wanted.noun}: ${wanted.expected}`);
  if (!another) return sheet;
  throw InputError.at(
    '',
    `the sheets ${namesOf(fitting)} each hold ${wanted.noun}; choose with ${optionName('sheet')}`,
  );
}

/** An unclear table counts too: passing over it could make last year's sheet the only choice. */
function evidenceIn<Header>(table: Table, wanted: Wanted<Header>): number | undefined {
  try {
    const header = wanted.findHeader(table);
    return header === undefined ? undefined : (wanted.evidence?.(table, header) ?? 0);
  } catch (error) {
    if (error instanceof InputError) return Infinity;
    throw error;
  }
}

function namesOf(sheets: Sheet[]): string {
  return [...sheets.slice(0, 20).map(({ name }) => quoted(name)), ...(sheets.length > 20 ? ['…'] : [])].join(', ');
}
