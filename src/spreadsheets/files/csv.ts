import Papa from 'papaparse';
import { InputError } from '../../input/input-error';
import { grouped, LIMITS } from '../../input/limits';
import { looksLikeDate } from '../cells/dates';
import { looksLikeNumber } from '../cells/numbers';
import { Table } from '../table';
import { decodeText } from './text';

// A tie goes to the earlier one: commas also occur inside numbers and names.
const SEPARATORS = ['\t', ';', '|', ','];
const SEPARATOR_LINE = /^"?sep=([^\n"])"?[^\n\w]*\n/i;
// The line that database tools and Markdown draw below a header.
const RULE = /^[-=+: ]*$/;
const SAMPLE = { characters: 2 ** 20, rows: 100 };
const MOST_COLUMNS = LIMITS.products + 1000;

export function readCsv(bytes: Buffer): Table {
  const decoded = decodeText(bytes);
  const whole = decoded.text.replace(/\r\r\n|\r\n?/g, '\n');
  if (/^\s*MIME-Version:|^Content-Type: multipart\/related/im.test(whole.slice(0, 1000))) {
    const remedy = 'open it in a spreadsheet program and save it as xlsx or CSV';
    throw InputError.at('', `the file is a web archive (MHTML), as SAP's "Spreadsheet" export writes it; ${remedy}`);
  }
  if (/^\s*(<(!doctype|\?xml|html|head|meta|table|body|style|div)|\{\s*"|\[\s*\{)/i.test(whole)) {
    throw InputError.at('', 'the file holds JSON, XML or a web page (HTML), not a table; save it as xlsx or CSV');
  }
  const declared = SEPARATOR_LINE.exec(whole);
  // The line stays as an empty one, so that row numbers are those of a text editor.
  const text = declared ? whole.slice(declared[0].length - 1) : whole;
  const separator = declared?.[1] ?? likeliestSeparator(text);
  const table = new Table({ format: 'csv', encoding: decoded.encoding, separator });

  // The parser hands over no row before its end, so an endless first one is cut where it is surely too wide.
  const [start] = /^[^"\n]*/.exec(text.slice(0, SAMPLE.characters))!;
  let row = 0;
  eachRow(
    start.split(separator, MOST_COLUMNS + 1).length > MOST_COLUMNS ? start : text,
    separator,
    ({ data: fields, errors }) => {
      row++;
      if (errors.length > 0)
        throw InputError.at(`row ${row}`, 'has a quotation mark that is not closed where its cell ends');
      if (fields.length > MOST_COLUMNS) {
        throw InputError.at(
          `row ${row}`,
          `has more columns than the limit of ${grouped(LIMITS.products)} products allows`,
        );
      }
      if (fields.every((field) => RULE.test(field)) && fields.some((field) => /[-=]{3}/.test(field))) return;
      fields.forEach((field, column) => table.add(row, column, unwrapped(field), fields.length));
    },
  );
  return table;
}

function eachRow(
  text: string,
  delimiter: string,
  step: (row: Papa.ParseStepResult<string[]>, parser: Papa.Parser) => void,
): void {
  // The parser sees a quotation mark only right after a separator, but people type `a, "b, c"`.
  const spaceBeforeQuote = new RegExp(`(?<=^|\\u{${delimiter.codePointAt(0)!.toString(16)}}) +(?=")`, 'gmu');
  const mended = text.includes(' "') ? text.replace(spaceBeforeQuote, '') : text;
  Papa.parse<string[]>(mended, { delimiter, newline: '\n', fastMode: false, step });
}

/** The separator that cuts the first rows most often and into the most dates and numbers; then into the most cells. */
function likeliestSeparator(text: string): string {
  const sample = text.trimStart().slice(0, SAMPLE.characters);
  const scored = SEPARATORS.map((separator) => {
    let [rows, values, cells] = [0, 0, 0];
    eachRow(sample, separator, ({ data: fields }, parser) => {
      const filled = fields.map((field) => field.trim()).filter((field) => field !== '');
      if (filled.length > 0 && ++rows === SAMPLE.rows) parser.abort();
      if (fields.length < 2) return;
      cells += fields.length;
      values += 2 + filled.filter((field) => looksLikeNumber(field) || looksLikeDate(field)).length;
    });
    return { separator, values, cells };
  });
  return scored.sort((a, b) => b.values - a.values || b.cells - a.cells)[0]!.separator;
}

/** Exports write `="007"` or `'=A1` to make a spreadsheet program keep a cell as text. */
function unwrapped(field: string): string {
  if (field[0] === '=' && field[1] === '"' && field.endsWith('"')) return field.slice(2, -1);
  return field[0] === "'" && /^'[=+\-@\d]/.test(field) ? field.slice(1) : field;
}
