import type { Batch, LineProduct } from '../api/shapes';
import { batchDraft, keyOf, newProduct, type BatchDraft, type Draft, type ProductDraft } from './draft';

// Edits of the form that bear on more than one of its fields.

const isBlank = ({ id, rate, outletLimit, stockLimit }: ProductDraft): boolean =>
  !(id || rate || outletLimit || stockLimit);

export function withoutProduct({ products, batches }: Draft, row: number): Partial<Draft> {
  const { key } = products[row]!;
  return {
    products: products.toSpliced(row, 1),
    ...(batches.some(({ rates }) => key in rates) && {
      batches: batches.map(({ rates: { [key]: gone, ...rates }, ...batch }) => ({ ...batch, rates })),
    }),
  };
}

/** A sheet changes only the fields that it has. An id in it may be a product's alias. */
export function withProducts({ products, batches }: Draft, read: readonly Partial<LineProduct>[]): Partial<Draft> {
  const merged = products.filter((product) => !isBlank(product));
  const rows = new Map(merged.flatMap(({ id, aliases }, row) => [...aliases, id].map((name) => [name, row])));
  for (const product of read) {
    // With batches, a product has no rate of its own.
    const given = { ...product, ...(batches.length > 0 && { rate: undefined }) };
    const typed = newProduct(given);
    const row = rows.get(typed.id);
    const changed = Object.entries(typed).filter(
      ([field]) => field !== 'id' && given[field as keyof LineProduct] !== undefined,
    );
    if (row === undefined) merged.push(typed);
    else merged[row] = { ...merged[row]!, ...Object.fromEntries(changed) };
  }
  return { products: merged };
}

const withoutRates = (products: ProductDraft[]): ProductDraft[] => products.map((each) => ({ ...each, rate: '' }));

/** The first batch takes over the products' rates, so the line goes on making what it made. */
export function withNewBatch({ products, batches }: Draft): Partial<Draft> {
  if (batches.length > 0) return { batches: [...batches, { ...batchDraft(), machine: batches.at(-1)!.machine }] };
  const rates = Object.fromEntries(products.filter(({ rate }) => rate).map(({ key, rate }) => [key, rate]));
  return { batches: [{ ...batchDraft(), rates }], products: withoutRates(products) };
}

/** The last batch hands its rates back to the products. */
export function withoutBatch({ products, batches }: Draft, row: number): Partial<Draft> {
  if (batches.length > 1) return { batches: batches.toSpliced(row, 1) };
  const { rates } = batches[0]!;
  return { batches: [], machines: [], products: products.map((each) => ({ ...each, rate: rates[each.key] ?? '' })) };
}

/** Each batch of a sheet replaces the rates of the one with its id, or is added. So are products that only it names. */
export function withBatches(draft: Draft, read: readonly Batch[]): Partial<Draft> {
  const products = withoutRates(draft.products.filter((product) => !isBlank(product)));
  const keys = new Map(products.flatMap(({ id, aliases, key }) => [...aliases, id].map((name) => [name, key])));
  const keyFor = (id: string): string => {
    if (!keys.has(id)) {
      products.push(newProduct({ id }));
      keys.set(id, products.at(-1)!.key);
    }
    return keys.get(id)!;
  };
  const batches = [...draft.batches];
  for (const batch of read) {
    const shown = batchDraft(batch);
    const rates = Object.fromEntries(Object.keys(batch.rates).map((id) => [keyFor(id), shown.rates[keyOf(id)]!]));
    const given = Object.entries(shown).filter(([field]) => batch[field as keyof BatchDraft] !== undefined);
    const row = batches.findIndex(({ id }) => id === batch.id);
    if (row < 0) batches.push({ ...shown, rates });
    else batches[row] = { ...batches[row]!, ...Object.fromEntries(given), rates };
  }
  return { products, batches };
}
