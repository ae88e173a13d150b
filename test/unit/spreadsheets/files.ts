import { strToU8, zipSync } from 'fflate';
import { InputError } from '../../../src/input/input-error';
import { demandOptionsSchema, readDemandFile } from '../../../src/spreadsheets';
import { columnName } from '../../../src/spreadsheets/table';

export const csv = (...lines: string[]) => Buffer.from(lines.join('\n'));

/** A cell's XML, given its attributes and content. */
export const raw = (attributes: string, content: string) => ({ attributes, content });
export const STYLE = {
  date: 's="1"',
  customDate: 's="2"',
  threeDigits: 's="3"',
  withUnit: 's="4"',
  dollars: 's="5"',
  euros: 's="6"',
  accounting: 's="7"',
  month: 's="8"',
  padded: 's="9"',
};
export type TestCell = string | number | null | ReturnType<typeof raw>;

export interface TestSheet {
  name?: string;
  state?: string;
  rows: TestCell[][];
  /** XML after the rows, and after the sheet's data. */
  moreRows?: string;
  after?: string;
}

const escaped = (text: string) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

function cellXml(cell: TestCell, address: string) {
  if (cell === null) return '';
  if (typeof cell === 'number') return `<c r="${address}"><v>${cell}</v></c>`;
  if (typeof cell === 'string') return `<c r="${address}" t="inlineStr"><is><t>${escaped(cell)}</t></is></c>`;
  return `<c r="${address}" ${cell.attributes}>${cell.content}</c>`;
}

/** A workbook written by hand, so that a test controls every cell's type and style. */
export function workbook(sheets: TestSheet[], { date1904 = false, level = 6 as 0 | 6 } = {}) {
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const relation = (id: string, kind: string, target: string) =>
    `<Relationship Id="${id}" Type="${type}/${kind}" Target="${target}"/>`;
  const listed = sheets.map(
    ({ name = 'Sheet1', state = 'visible' }, at) => `<sheet name="${name}" state="${state}" r:id="s${at}"/>`,
  );
  const parts: Record<string, string> = {
    '_rels/.rels': `<Relationships>${relation('w', 'officeDocument', 'xl/workbook.xml')}</Relationships>`,
    'xl/workbook.xml': `<workbook xmlns:r="${type}"><workbookPr date1904="${date1904}"/><sheets>${listed.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${relation('t', 'styles', '/xl/styles.xml')}${sheets.map((_, at) => relation(`s${at}`, 'worksheet', `worksheets/${at}.xml`)).join('')}</Relationships>`,
    'xl/styles.xml': `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-416]dd\\-mmm"/><numFmt numFmtId="165" formatCode="000"/>
      <numFmt numFmtId="166" formatCode="[Red]#,##0 &quot;dm&quot;"/>
      <numFmt numFmtId="167" formatCode="&quot;$&quot;#,##0"/><numFmt numFmtId="168" formatCode="#,##0.00\\ [$€-407]"/>
      <numFmt numFmtId="169" formatCode="[$-407]#,##0\\ _€"/></numFmts>
      <cellXfs>${[0, 14, 164, 165, 166, 167, 168, 44, 17, 169].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
  };
  sheets.forEach(({ rows, moreRows = '', after = '' }, at) => {
    const xml = rows.map(
      (cells, row) =>
        `<row r="${row + 1}">${cells.map((cell, column) => cellXml(cell, columnName(column) + (row + 1))).join('')}</row>`,
    );
    parts[`xl/worksheets/${at}.xml`] =
      `<worksheet><sheetData>${xml.join('')}${moreRows}</sheetData>${after}</worksheet>`;
  });
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])), { level }),
  );
}

type Options = Parameters<typeof readDemandFile>[1];

export async function demandIn(bytes: Uint8Array, options?: Options) {
  const { days } = await readDemandFile(bytes, options);
  return Object.fromEntries(days.map(({ date, demand }) => [date, demand]));
}

/** Reads a file for a line that makes P1 and P2. Its demand is like "04 P1 5", by the day of January 2027, without zeros. */
export async function readExport(file: string[] | Buffer, options: object = {}) {
  const bytes = Array.isArray(file) ? csv(...file) : file;
  const { knownProducts, firstOpenDay, ...choices } = { knownProducts: ['P1', 'P2'], ...options } as Options & object;
  const reading = { ...demandOptionsSchema.parse(choices), knownProducts, firstOpenDay };
  const { days, understood } = await readDemandFile(bytes, reading);
  const demand = days.flatMap(({ date, demand }) =>
    Object.entries(demand)
      .filter(([, quantity]) => quantity > 0)
      .map(([id, quantity]) => `${date.replace('2027-01-', '')} ${id} ${quantity}`)
      .sort(),
  );
  return { days, understood, demand: demand.join(', '), said: [...understood.skipped, ...understood.notes].join('\n') };
}

/** The message of the InputError that the reading must end in. */
export async function refusalOf(reading: Promise<unknown>) {
  const outcome = await reading.catch((error) => error);
  expect(outcome).toBeInstanceOf(InputError);
  return (outcome as InputError).message;
}
