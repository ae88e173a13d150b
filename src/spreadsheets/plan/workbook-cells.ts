import type { CellObject } from 'write-excel-file/node';

export const HEADING = {
  fontWeight: 'bold',
  backgroundColor: '#1f3a5f',
  textColor: '#ffffff',
  align: 'right',
} as const;
export const TOTAL = { fontWeight: 'bold', topBorderStyle: 'thin' } as const;
export const RULED = { bottomBorderStyle: 'thin', bottomBorderColor: '#d9dee5' } as const;
export const DATE = { type: Date, format: 'ddd yyyy-mm-dd' } as const;
const LONGEST_TEXT = 32_767;

/** The text format keeps `=A1` and `007` as they are even after someone edits the cell. */
export function text(value: string): CellObject {
  return { value: spelled(value), type: String, format: '@' };
}

/** XML cannot hold control characters, so a workbook spells them _x0007_, and must guard text that looks like that. */
export function spelled(value: string): string {
  return value
    .slice(0, LONGEST_TEXT)
    .replace(
      /_(?=x[\da-f]{4}_)|(?![\t\n])\p{Cc}|[\ufffe\uffff]/giu,
      (found) => `_x${found.charCodeAt(0).toString(16).padStart(4, '0')}_`,
    );
}
