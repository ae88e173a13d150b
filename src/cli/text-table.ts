// eslint-disable-next-line no-control-regex -- \p{Cc} is the same set, but has V8 load Unicode's tables first.
const CONTROL = /[\0-\x1f\x7f-\x9f]/g;

/** Lines up rows of text. `alignments` has an `l` or an `r` for each column. */
export function textTable(rows: string[][], alignments: string): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = [...alignments].map((_, column) => Math.max(...cells.map((row) => row[column]?.length ?? 0)));
  const padded = (cell: string, column: number): string =>
    alignments[column] === 'r' ? cell.padStart(widths[column]!) : cell.padEnd(widths[column]!);
  return cells.map((row) => row.map(padded).join('  ').trimEnd()).join('\n');
}

/** Users' text with its control characters spelled out, so that an id cannot steer the terminal. */
export function printable(text: string): string {
  return text.replace(CONTROL, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}
