import { quoted } from '../../input/fields';
import { InputError } from '../../input/input-error';
import { grouped, LIMITS } from '../../input/limits';
import { roundQuantity } from '../../input/quantities';
import type { Batch } from '../../model/shop.schema';
import { numberSpelling, readQuantity, type Numbers } from '../cells/numbers';
import { KnownProducts, readProductId } from '../cells/product-ids';
import { findTable } from '../files/find-table';
import { checkRowWidths } from '../ragged-rows';
import type { SheetOptions } from '../sheet-options.schema';
import { cellError, placeName, type PlacedCell } from '../table';
import type { SheetColumns } from '../understood.schema';
import { findBatchLayout } from './batch-layouts';
import { readYesOrNo, type BatchField } from './batch-words';
import { sheetColumns } from './products-file';

export interface BatchesSheet extends SheetColumns {
  batches: Batch[];
}

export interface BatchesReading extends SheetOptions {
  /** Where they are given, a rate for any other product is refused. */
  knownProducts?: readonly string[];
}

interface Draft {
  place: PlacedCell;
  fields: Partial<Record<BatchField, string | number | boolean>>;
  rates: Map<string, { rate: number; place: PlacedCell }>;
}

/** Reads batches from a table of rates by batch and product. An empty cell or 0 is a product that the batch does not make. */
export async function readBatchesSheet(bytes: Uint8Array, options: BatchesReading = {}): Promise<BatchesSheet> {
  const known = new KnownProducts(options.knownProducts);
  const { table, header: layout } = await findTable(bytes, options.sheet, {
    noun: 'batches',
    sheetNames: /^(batches|moulds|molds|recipes|rates|lotes|moldes|chargen|werkzeuge|rezepte|lots|moules)$/,
    findHeader: (candidate) => findBatchLayout(candidate, known),
    evidence: (_, { fields }) => Number(fields.some(([field]) => field === 'id')),
    expected:
      'it needs a header row with batch and a column of rates for each product, or with batch, product and rate',
  });
  checkRowWidths(table, layout.header, layout.index);

  const numbers = numberSpelling(options.decimal);
  for (const entry of layout.entries())
    if ('product' in entry || entry.field.endsWith('Time')) numbers.see(entry.value);

  const drafts = new Map<string, Draft>();
  for (const entry of layout.entries()) {
    const id = readProductId(entry.batch, 'batch');
    const draft: Draft = drafts.get(id) ?? { place: entry.batch, fields: {}, rates: new Map() };
    if (drafts.set(id, draft).size > LIMITS.batches)
      throw InputError.at('', `the file has more than the limit of ${grouped(LIMITS.batches)} batches`);
    // In a grid, one name for two rows is two batches, perhaps of two machines.
    if (layout.across.length > 0 && placeName(draft.place) !== placeName(entry.batch))
      throw cellError(entry.batch, `${quoted(id)} is the batch of ${placeName(draft.place)} too`);
    if ('product' in entry) addRate(draft, entry.product, entry.value, numbers, known);
    else addField(draft, entry.field, entry.value, numbers);
  }

  const batches = [...drafts].map(([id, { place, fields, rates }]) => {
    if (rates.size === 0) throw cellError(place, `the batch ${quoted(id)} has no rate above 0`);
    return {
      ...fields,
      id,
      rates: Object.fromEntries([...rates].map(([product, { rate }]) => [product, rate])),
    } as Batch;
  });
  return { batches, ...sheetColumns(layout.header, layout.fields, layout.across) };
}

function addRate(draft: Draft, product: PlacedCell, place: PlacedCell, numbers: Numbers, known: KnownProducts): void {
  const rate = readQuantity(numbers, place);
  if (rate === 0) return;
  if (roundQuantity(rate) === 0) throw cellError(place, 'the rate must be above 0 when rounded to 3 decimals');
  const id = known.find(product.cell) ?? readProductId(product);
  if (known.given && known.find(id) === undefined) throw cellError(product, `${quoted(id)} is not one of the products`);
  const earlier = draft.rates.get(id);
  if (earlier) throw cellError(place, `the batch has a rate for ${quoted(id)} in ${placeName(earlier.place)} too`);
  if (draft.rates.set(id, { rate, place }).size > LIMITS.products)
    throw InputError.at('', `the file has more than the limit of ${grouped(LIMITS.products)} products`);
}

function addField({ fields }: Draft, field: BatchField, placed: PlacedCell, numbers: Numbers): void {
  const value =
    field === 'mounted'
      ? readYesOrNo(placed)
      : field.endsWith('Time')
        ? readQuantity(numbers, placed)
        : readProductId(placed, 'machine');
  if (typeof value === 'number' && !Number.isInteger(value))
    throw cellError(placed, `${placed.cell} is not a whole number of the line's unit of run time`);
  if ((fields[field] ?? value) !== value)
    throw cellError(
      placed,
      `${quoted(String(placed.cell))} differs from ${quoted(String(fields[field]))} in an earlier row of the batch`,
    );
  fields[field] = value;
}
