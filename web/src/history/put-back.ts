import { quantityOf } from '../../../src/input/quantities';
import type { FieldChange } from '../../../src/ledger/line/field-changes';
import type { Line } from '../api/shapes';

type Fields = Record<string, unknown>;

/** A step down into the settings: a list, the field that tells its items apart, and the item's value of it. */
type Step = [list: string, key: string, id: string];

/** Where a change took place. With no `field`, a whole item came or went. */
function placeOf({ field, productId, batchId, machineId, date }: FieldChange): { steps: Step[]; field?: string } {
  const [item, step]: [string?, Step?] =
    batchId !== undefined
      ? ['batch', ['batches', 'id', batchId]]
      : machineId !== undefined
        ? ['machine', ['machines', 'id', machineId]]
        : productId !== undefined
          ? ['product', ['products', 'id', productId]]
          : [];
  const steps = step ? [step] : [];
  if (date !== undefined) return { steps: [...steps, ['calendar', 'date', date]] };
  return { steps, field: field === item ? undefined : field };
}

const itemsOf = (within: Fields | undefined, list: string): Fields[] => (within?.[list] ?? []) as Fields[];

/** What the settings now hold where a change took place: null for nothing, undefined if what held it is gone. */
export function presentValue(line: Line, change: FieldChange): unknown {
  const { steps, field } = placeOf(change);
  const find = (path: Step[]): Fields | undefined =>
    path.reduce<Fields | undefined>(
      (within, [list, key, id]) => itemsOf(within, list).find((item) => item[key] === id),
      line,
    );
  if (field === undefined) return find(steps.slice(0, -1)) && (find(steps) ?? null);
  const holder = find(steps);
  if (field !== 'rates') return holder && (holder[field] ?? null);
  return holder && (quantityOf(holder.rates as Record<string, number>, change.productId!) ?? null);
}

export const isSame = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other);

export function canPutBack(line: Line, change: FieldChange): boolean {
  const now = presentValue(line, change);
  // A cleared opening stock is stored as 0.
  const isCleared = change.field === 'openingStock' && !change.from && !now;
  return change.field !== 'archived' && now !== undefined && !isCleared && !isSame(now, change.from);
}

function withField(fields: Fields, field: string, value: unknown): Fields {
  const entries = Object.entries({ ...fields, [field]: value });
  return Object.fromEntries(entries.filter(([, each]) => each !== null));
}

function restored(within: Fields, [step, ...below]: Step[], field: string | undefined, change: FieldChange): Fields {
  const { from, productId } = change;
  if (!step) {
    if (field === 'rates') return { ...within, rates: withField(within.rates as Fields, productId!, from) };
    // On a running line, the service keeps an opening stock that is left out.
    return withField(within, field!, field === 'openingStock' ? (from ?? 0) : from);
  }
  const [list, key, id] = step;
  const items = itemsOf(within, list);
  const at = items.findIndex((item) => item[key] === id);
  const isWhole = below.length === 0 && field === undefined;
  if (at < 0 && !isWhole) return within;
  const item = isWhole ? (from as Fields | null) : restored(items[at]!, below, field, change);
  const next = items.toSpliced(at < 0 ? items.length : at, 1, ...(item ? [item] : []));
  return withField(within, list, next.length > 0 ? next : null);
}

/** A product that was renamed takes its old id again, and keeps the newer as an alias, with what was sent under it. */
function renamedBack(line: Line, oldId: string): Line | undefined {
  const renamed = line.products.find(({ aliases }) => aliases?.includes(oldId));
  if (!renamed) return undefined;
  const aliases = renamed.aliases!.map((alias) => (alias === oldId ? renamed.id : alias));
  const idOf = (id: string): string => (id === renamed.id ? oldId : id);
  return {
    ...line,
    products: line.products.map((product) => (product === renamed ? { ...product, id: oldId, aliases } : product)),
    batches: line.batches?.map((batch) => ({
      ...batch,
      rates: Object.fromEntries(Object.entries(batch.rates).map(([id, rate]) => [idOf(id), rate])),
    })),
  };
}

/** The line with these changes taken back, and all else as it is now. */
export function withPutBack(line: Line, changes: readonly FieldChange[]): Line {
  // A rename is recorded as one product gone and another come. Undone first, it leaves no other to remove.
  const isRemoval = ({ field, to }: FieldChange): boolean => field === 'product' && to === null;
  return [...changes.filter(isRemoval), ...changes.filter((change) => !isRemoval(change))].reduce((next, change) => {
    const { steps, field } = placeOf(change);
    return (
      (isRemoval(change) && renamedBack(next, change.productId!)) || (restored(next, steps, field, change) as Line)
    );
  }, line);
}
