import { isCalendarDate } from '../../../src/input/dates';

interface Writers {
  number: (value: number) => string;
  date: (date: string) => string;
}

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
const DATE = String.raw`\d{4}-\d\d-\d\d`;
const NUMBER = String.raw`\d{1,3}(?:,\d{3})+(?:\.\d{1,3})?|\d+\.\d{1,3}`;
const WORD = String.raw`(?<=^|[\s(])(?:(?<date>${DATE})|(?<number>${NUMBER}))(?=$|[\s):;]|[.,](?:\s|$))`;

/**
 * A sentence of the service, which writes `1,200.5` and `2027-01-04`, with its numbers and dates written anew. What is
 * quoted stays as it is, and so do `names`, such as a product called "PET 1.5".
 */
export function respelled(sentence: string, names: readonly string[], write: Writers): string {
  const kept = names
    .filter((name) => /\d[.,-]\d/.test(name) && sentence.includes(name))
    .map((name) => `(?<![\\d.,])${name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}(?![.,]?\\d)`);
  return sentence.replace(
    new RegExp([QUOTED, ...kept, WORD].join('|'), 'g'),
    (text, date?: string, number?: string) => {
      if (number) return write.number(Number(number.replaceAll(',', '')));
      return date && isCalendarDate(date) ? write.date(date) : text;
    },
  );
}
