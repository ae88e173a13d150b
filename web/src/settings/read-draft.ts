import { costsOf, machineOf } from '../../../src/model/defaults';
import { ApiError } from '../api/client';
import type { LineProduct, LineSettings } from '../api/shapes';
import { exact } from '../ui/format';
import { keyOf, SETTINGS, type Draft, type ProductDraft } from './draft';

/** The settings that a form holds. It throws a refusal like the service's, with every fault at once. */
export function settingsOf(
  draft: Draft,
  stored: readonly LineProduct[] = [],
  otherFaults: [field: string, message: string][] = [],
): LineSettings {
  const faults = new Map(otherFaults);
  const settings = SETTINGS.read({ ...draft, products: carriedOver(draft.products, stored) }, '', {
    timeUnit: draft.timeUnit,
    faults,
  })!;
  for (const [field, message] of faultsBetweenFields(draft, settings))
    if (!faults.has(field)) faults.set(field, message);
  if (faults.size > 0) throw refusal(faults);

  const ids = new Map(draft.products.map(({ key, id }) => [key, id]));
  const batches = settings.batches?.map((batch) => ({
    ...batch,
    rates: Object.fromEntries(Object.entries(batch.rates).map(([key, rate]) => [ids.get(key)!, rate])),
  }));
  return { ...settings, timeZone: settings.timeZone?.trim(), batches };
}

export function refusal(faults: Iterable<[field: string, message: string]>): ApiError {
  const errors = [...faults].map(([field, message]) => ({ field, message }));
  return new ApiError(FOUND_BY_THE_FORM, 'Check the marked field.', errors);
}

/** In place of a status, for a refusal that the service never saw. */
export const FOUND_BY_THE_FORM = -1;

/** A renamed product keeps its old id as an alias, and with it its demand and stock. */
function carriedOver(products: ProductDraft[], stored: readonly LineProduct[]): ProductDraft[] {
  const before = new Map(stored.map((product) => [keyOf(product.id), product]));
  const inUse = new Set(products.map(({ id }) => id));
  return products.map((product) => {
    const was = before.get(product.key);
    if (!was) return product;
    const aliases = new Set(inUse.has(was.id) ? product.aliases : [...product.aliases, was.id]);
    aliases.delete(product.id);
    // On a running line, the service keeps an opening stock that is left out.
    const isBlanked = was.openingStock && product.openingStock.trim() === '';
    return { ...product, aliases: [...aliases], openingStock: isBlanked ? '0' : product.openingStock };
  });
}

/** The service looks for these only once every single field is right. */
function* faultsBetweenFields(draft: Draft, settings: LineSettings): Generator<[string, string]> {
  if (settings.timeZone && !isTimeZone(settings.timeZone.trim()))
    yield ['timeZone', 'must be a time zone such as America/Recife'];
  if (settings.horizonDays === 0) yield ['horizonDays', 'must be at least 1'];
  if (draft.products.length === 0) yield ['products', 'must hold at least one product'];
  const { late, low } = costsOf({ ...settings, products: settings.products ?? [] });
  if (low > late) yield ['costs.low', `must not be above the cost of a late unit, ${exact(late)}`];
  if (draft.batches.length === 0)
    for (const [at, { rate }] of draft.products.entries())
      if (rate.trim() === '') yield [`products[${at}].rate`, 'is required'];

  const mounted = new Set<string>();
  for (const [at, batch] of (settings.batches ?? []).entries()) {
    if (Object.keys(batch.rates).length === 0) yield [`batches[${at}].rates`, 'needs a rate for at least one product'];
    if (!batch.mounted) continue;
    if (mounted.has(machineOf(batch))) yield [`batches[${at}].mounted`, 'another batch is mounted on this machine'];
    mounted.add(machineOf(batch));
  }
}

export function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}
