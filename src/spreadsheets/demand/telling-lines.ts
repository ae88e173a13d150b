import { LIMITS } from '../../input/limits';
import type { KnownProducts } from '../cells/product-ids';
import type { DemandReading } from './body';
import { findDemand } from './find-demand';

/** A smaller file is read whole as soon. */
const LEAST_BYTES = 2 ** 22;
const START_BYTES = 2 ** 16;
/** Some of the labels may be totals, or history. */
const SPARE = 1.1;

/**
 * Of a long CSV list with too many products or dates, its start and the lines that each name a new one. Reading those
 * shows whether the file is past a limit, at a fraction of the cost. Undefined for any other file.
 */
export async function tellingLines(
  file: Uint8Array,
  options: DemandReading,
  known: KnownProducts,
): Promise<Buffer | undefined> {
  if (file.length < LEAST_BYTES || file.length > LIMITS.bytes || (options.where ?? options.skip)) return undefined;
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const start = bytes.subarray(0, bytes.lastIndexOf('\n', START_BYTES) + 1);
  // Workbooks and UTF-16 have zero bytes, and no lines of single bytes.
  if (start.includes(0)) return undefined;
  const { table, layout } = await findDemand(start, options, known);
  const { date, product } = layout.columns;
  if (table.source.format !== 'csv' || date === undefined || product === undefined) return undefined;

  const separator = `\\x${table.source.separator.charCodeAt(0).toString(16).padStart(2, '0')}`;
  const field = `"[^"\\n]*"|[^"\\n${separator}]*`;
  const fields = Array.from({ length: Math.max(date, product) + 1 }, (_, at) =>
    at === date || at === product ? `(${field})` : `(?:${field})`,
  );
  const labelled = new RegExp(`^${fields.join(separator)}.*`, 'gm');
  const [dateAt, productAt] = date < product ? ([1, 2] as const) : ([2, 1] as const);
  const [dates, products, lines] = [new Set<string>(), new Set<string>(), [] as string[]];
  const text = bytes.toString('latin1', start.length);
  for (let line; (line = labelled.exec(text));) {
    const count = dates.size + products.size;
    if (dates.add(line[dateAt]!).size + products.add(line[productAt]!).size === count) continue;
    // The range of dates is known only at the end, so a stop here needs all of them to be within the limit.
    if (products.size > SPARE * LIMITS.products && dates.size * SPARE < LIMITS.days) break;
    // Times of day make every date a new one, and the few lines as many as the file's.
    if (lines.push(line[0]) > 2 * LIMITS.products) return undefined;
  }
  const mayBePast = dates.size * SPARE > LIMITS.days || products.size * SPARE > LIMITS.products;
  return mayBePast ? Buffer.concat([start, Buffer.from(lines.join('\n'), 'latin1')]) : undefined;
}
