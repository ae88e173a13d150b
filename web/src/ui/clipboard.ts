/** The rows and cells of what a spreadsheet puts on the clipboard. */
export function blockOf(text: string): string[][] {
  const lines = text.replace(/\r?\n$/, '').split(/\r?\n/);
  return lines.map((line) => line.split('\t'));
}

export function textOfBlock(block: readonly (readonly string[])[]): string {
  return block.map((cells) => cells.join('\t')).join('\n');
}
