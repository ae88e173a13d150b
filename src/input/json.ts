import { InputError } from './input-error';
import { grouped, LIMITS } from './limits';
import { quoted } from './values';

/** Reads JSON from a file, a request or a message: UTF-8 or UTF-16, with or without a byte order mark. */
export function readJson(bytes: Uint8Array): unknown {
  if (bytes.length > LIMITS.bytes)
    throw InputError.at('', `the JSON is larger than the limit of ${LIMITS.bytes / 2 ** 20} MiB`);
  const text = decode(bytes);
  if (text.trim() === '') throw InputError.at('', 'the JSON is empty');
  if (mayBeCostly(text)) refuseCostlyStructure(text);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw InputError.at('', `not valid JSON: ${withLineNumber((error as Error).message, text)}`);
  }
}

/** The same for a file that someone may have typed, where a key that stands twice would lose a value unseen. */
export function readJsonFile(bytes: Uint8Array): unknown {
  const json = readJson(bytes);
  refuseRepeatedKeys(decode(bytes));
  return json;
}

/** Whether a file starts as a JSON object or a list of objects or lists does, in any encoding that `readJson` takes. */
export function looksLikeJson(bytes: Uint8Array): boolean {
  const ascii = String.fromCharCode(...bytes.subarray(0, 1024).filter((byte) => byte > 0 && byte < 0x80));
  // A table's first header may be "[Date]", but none starts with a brace or two brackets.
  return /^\s*(\{|\[\s*[{[\]])/.test(ascii);
}

const decoders = {
  utf8: new TextDecoder('utf-8', { fatal: true }),
  littleEndian: new TextDecoder('utf-16le', { fatal: true }),
  bigEndian: new TextDecoder('utf-16be', { fatal: true }),
};

function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // JSON starts with an ASCII character, so a zero byte beside it gives UTF-16 away even with no mark.
  const littleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const bigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  try {
    return decoders[littleEndian ? 'littleEndian' : bigEndian ? 'bigEndian' : 'utf8'].decode(bytes);
  } catch {
    throw InputError.at('', 'not valid JSON: the text is not UTF-8 or UTF-16; save it as UTF-8');
  }
}

const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT, COLON, COMMA] = [...'"\\[]{}:,'].map((c) =>
  c.charCodeAt(0),
);

/** Most messages are too short, and have too few brackets, to pass a limit. That is much quicker to see. */
function mayBeCostly(text: string): boolean {
  if (text.length >= LIMITS.entries) return true;
  let brackets = 0;
  for (const bracket of '{[')
    for (let at = text.indexOf(bracket); at >= 0; at = text.indexOf(bracket, at + 1))
      if (++brackets > LIMITS.nesting) return true;
  return false;
}

// Done before parsing: millions of brackets would take the parser gigabytes, and millions of keys many seconds.
function refuseCostlyStructure(text: string): void {
  const refusal = (fault: string): InputError => InputError.at('', `the JSON ${fault}`);
  const commasOutside: number[] = [];
  let [opened, commas] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) at = closingQuote(text, at);
    else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      if (commasOutside.push(commas) > LIMITS.nesting)
        throw refusal(`is nested deeper than the limit of ${LIMITS.nesting} levels`);
      if (++opened > LIMITS.listsAndObjects)
        throw refusal(`has more than the limit of ${grouped(LIMITS.listsAndObjects)} lists and objects`);
      commas = 0;
    } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) commas = commasOutside.pop() ?? 0;
    else if (code === COMMA && ++commas >= LIMITS.entries)
      throw refusal(
        `has more than the limit of ${grouped(LIMITS.entries)} entries in one list or object; ` +
          `a line has at most ${grouped(LIMITS.products)} products and ${LIMITS.days} days`,
      );
  }
}

/** `text` must be valid JSON. */
function refuseRepeatedKeys(text: string): void {
  const objects: Set<string>[] = [];
  let [start, end] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) [start, end] = [at, (at = closingQuote(text, at))];
    else if (code === OPEN_OBJECT) objects.push(new Set());
    else if (code === CLOSE_OBJECT) objects.pop();
    else if (code === COLON) {
      const written = text.slice(start + 1, end);
      const key = written.includes('\\') ? (JSON.parse(`"${written}"`) as string) : written;
      if (objects.at(-1)!.has(key))
        throw InputError.at('', `${quoted(key)} stands twice in one object, again${placeIn(text, start)}`);
      objects.at(-1)!.add(key);
    }
  }
}

function closingQuote(text: string, opening: number): number {
  let at = opening;
  while (++at < text.length && text.charCodeAt(at) !== QUOTE) if (text.charCodeAt(at) === BACKSLASH) at++;
  return at;
}

function placeIn(text: string, position: number): string {
  const lines = text.slice(0, position).split('\n');
  return ` at line ${lines.length}, column ${lines.at(-1)!.length + 1}`;
}

const EXCERPT_BEFORE = 10;

function withLineNumber(message: string, text: string): string {
  // For an unexpected character the parser gives no position, but quotes the text around it, line breaks and all.
  const [, token, cut, excerpt] =
    /^Unexpected token '(.)', (\.{3})?"(.*)"(?:\.{3})? is not valid JSON$/s.exec(message) ?? [];
  if (token !== undefined && excerpt !== undefined) {
    const position = cut ? text.indexOf(excerpt) + EXCERPT_BEFORE : text.indexOf(token);
    return `Unexpected ${JSON.stringify(token)}${text[position] === token ? placeIn(text, position) : ''}`;
  }
  return message.replace(/ in JSON at position (\d+).*/, (_, position: string) => placeIn(text, Number(position)));
}
