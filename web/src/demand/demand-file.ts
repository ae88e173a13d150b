import { quantityOf } from '../../../src/input/quantities';
import { saveFile } from '../api/client';
import type { Line } from '../api/shapes';
import { numberText, SPELLING } from '../ui/format';
import { readDemand } from './edits';

/** The stored demand from a date on, laid out as the grid is, and spelled as the planner's spreadsheet reads it. */
export async function downloadDemand(line: Line, from: string): Promise<void> {
  const [stored, { default: Papa }] = await Promise.all([readDemand(line, { from }), import('papaparse')]);
  const days = [...stored.values()];
  const ids = new Set([...line.products.map(({ id }) => id), ...days.flatMap((demand) => Object.keys(demand))]);
  const rows = [...ids].map((id) => [id, ...days.map((demand) => numberText(quantityOf(demand, id)))]);
  const csv = Papa.unparse([['Product', ...(days.length > 0 ? stored.keys() : [from])], ...rows], {
    delimiter: SPELLING.decimal === ',' ? ';' : ',',
    // The library's own pattern misses a formula with a line break in it.
    escapeFormulae: /^[=+\-@\t\r]/,
  });
  saveFile(new Blob([`\ufeff${csv}\r\n`], { type: 'text/csv' }), `${line.id}-demand.csv`);
}
