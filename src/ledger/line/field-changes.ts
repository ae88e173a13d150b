import { z } from 'zod';
import { calendarDate, isPlainObject } from '../../input/fields';
import { quantityOf, type Quantities } from '../../input/quantities';

export const fieldChangeSchema = z.object({
  field: z.string(),
  date: calendarDate.optional(),
  productId: z.string().optional(),
  batchId: z.string().optional(),
  machineId: z.string().optional(),
  from: z.unknown().describe('Null where there was nothing.'),
  to: z.unknown(),
});

export type FieldChange = z.infer<typeof fieldChangeSchema>;
type About = Omit<FieldChange, 'field' | 'from' | 'to'>;
type Fields = Record<string, unknown>;

/** Lists whose items are told apart by a key, so that a change names the item and not its place. */
const LISTS: Record<string, { key: 'id' | 'date'; about: keyof About; item: string; whole?: true }> = {
  products: { key: 'id', about: 'productId', item: 'product' },
  batches: { key: 'id', about: 'batchId', item: 'batch' },
  machines: { key: 'id', about: 'machineId', item: 'machine' },
  calendar: { key: 'date', about: 'date', item: 'calendar', whole: true },
};

const BY_PRODUCT = new Set(['demand', 'receipts', 'rates', 'stock', 'produced', 'backlog']);

/** How two documents differ, field by field. It knows no list of fields, so a new one cannot be left out. */
export function* fieldChanges(before: object, after: object, about: About = {}): Generator<FieldChange> {
  for (const field of new Set([...Object.keys(before), ...Object.keys(after)])) {
    const [from, to] = [(before as Fields)[field] ?? null, (after as Fields)[field] ?? null];
    if (from === to || JSON.stringify(from) === JSON.stringify(to)) continue;
    if (Object.hasOwn(LISTS, field)) yield* itemChanges(field, (from ?? []) as Fields[], (to ?? []) as Fields[], about);
    else if (BY_PRODUCT.has(field) && isPlainObject(from ?? to))
      yield* quantityChanges(field, (from ?? {}) as Quantities, (to ?? {}) as Quantities, about);
    else yield { field, ...about, from, to };
  }
}

function* itemChanges(list: string, before: Fields[], after: Fields[], above: About): Generator<FieldChange> {
  const { key, about: name, item, whole } = LISTS[list]!;
  for (const [id, from, to] of paired(before, after, (one) => one[key] as string)) {
    const about = { ...above, [name]: id };
    if (from && to && !whole) yield* fieldChanges(from, to, about);
    else if (JSON.stringify(from) !== JSON.stringify(to))
      yield { field: item, ...about, from: from ?? null, to: to ?? null };
  }
}

function* quantityChanges(field: string, before: Quantities, after: Quantities, about: About): Generator<FieldChange> {
  for (const productId of new Set([...Object.keys(before), ...Object.keys(after)])) {
    const [from, to] = [quantityOf(before, productId) ?? null, quantityOf(after, productId) ?? null];
    if (from !== to) yield { field, ...about, productId, from, to };
  }
}

/** The items of two lists side by side, in the order of their keys. */
export function paired<Item>(
  before: readonly Item[],
  after: readonly Item[],
  keyOf: (item: Item) => string,
): [string, Item | undefined, Item | undefined][] {
  const [from, to] = [before, after].map((items) => new Map(items.map((item) => [keyOf(item), item])));
  return [...new Set([...from!.keys(), ...to!.keys()])].sort().map((key) => [key, from!.get(key), to!.get(key)]);
}
