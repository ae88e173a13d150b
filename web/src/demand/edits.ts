import { quantityOf, roundQuantity, type Quantities } from '../../../src/input/quantities';
import { ask, guarded, hasStatus, readAll } from '../api/client';
import type { DemandReceipt, Line, LineStatus, PostedUpdate, StoredDemand, Warning } from '../api/shapes';
import { numberText, typedNumber } from '../ui/format';

export type DemandByDate = Map<string, Quantities>;

export interface Edit {
  date: string;
  productId: string;
  text: string;
  /** What was stored when the planner began to change this cell. */
  base: number | undefined;
}

export type Edits = ReadonlyMap<string, Edit>;

export function cellKey(date: string, productId: string): string {
  return `${date} ${productId}`;
}

/** Demand under a product's other ids is its own. */
export async function readDemand(line: Line, dates: { from: string; to?: string }): Promise<DemandByDate> {
  const days = await readAll<StoredDemand>(`lines/${line.id}/demand`, dates);
  const owners = new Map(line.products.flatMap(({ id, aliases = [] }) => aliases.map((alias) => [alias, id])));
  const byProduct = (demand: Quantities): Quantities => {
    const totals = new Map<string, number>();
    for (const [name, quantity] of Object.entries(demand)) {
      const id = owners.get(name) ?? name;
      totals.set(id, roundQuantity((totals.get(id) ?? 0) + quantity));
    }
    return Object.fromEntries(totals);
  };
  return new Map(days.map(({ date, demand }) => [date, owners.size > 0 ? byProduct(demand) : demand]));
}

/** An emptied cell is no demand. */
export function editedQuantity({ text }: Edit): number {
  return roundQuantity(Number(typedNumber(text) ?? 0));
}

/** Typing back what was there takes the edit away. */
export function withEdits(edits: Edits, typed: readonly Edit[]): Edits {
  const next = new Map(edits);
  for (const edit of typed) {
    const key = cellKey(edit.date, edit.productId);
    const { base } = edits.get(key) ?? edit;
    const unchanged = typedNumber(edit.text) === base || (base === 0 && edit.text.trim() === '');
    if (unchanged) next.delete(key);
    else next.set(key, { ...edit, base });
  }
  return next.size > 0 || edits.size > 0 ? next : edits;
}

/** The edits that take saved ones back. */
export function inverseOf(saved: Edits): Edits {
  return new Map(
    [...saved].map(([key, edit]) => [key, { ...edit, text: numberText(edit.base), base: editedQuantity(edit) }]),
  );
}

export interface Conflict extends Edit {
  theirs: number | undefined;
}

/** The cells that someone else changed meanwhile, to something other than what the planner typed. */
function conflictsWith(stored: DemandByDate, edits: Edits): Conflict[] {
  return [...edits.values()].flatMap((edit) => {
    const theirs = quantityOf(stored.get(edit.date), edit.productId);
    return theirs === edit.base || theirs === editedQuantity(edit) ? [] : { ...edit, theirs };
  });
}

/** Merged, so that cells the planner did not touch keep whatever others have sent. */
function updatesOf(edits: Edits): PostedUpdate[] {
  const byDate = new Map<string, [string, number][]>();
  for (const edit of edits.values()) {
    if (!byDate.has(edit.date)) byDate.set(edit.date, []);
    byDate.get(edit.date)!.push([edit.productId, editedQuantity(edit)]);
  }
  return [...byDate].map(([date, cells]) => ({ date, mode: 'merge', demand: Object.fromEntries(cells) }));
}

/** Stores all of the edits, or none if there are conflicts. */
export async function saveEdits(line: Line, edits: Edits): Promise<{ conflicts: Conflict[]; notes?: Warning[] }> {
  const dates = [...edits.values()].map(({ date }) => date).sort();
  const check = async (): Promise<Conflict[]> =>
    conflictsWith(await readDemand(line, { from: dates[0]!, to: dates.at(-1)! }), edits);
  // In this order, a change is either seen by the check or refused by the service.
  const { changeCount } = await ask<LineStatus>('GET', `lines/${line.id}/status`);
  const conflicts = await check();
  if (conflicts.length > 0) return { conflicts };
  try {
    const path = guarded(`lines/${line.id}/demand`, changeCount);
    return { conflicts, notes: (await ask<DemandReceipt>('POST', path, { json: updatesOf(edits) })).notes };
  } catch (error) {
    const late = hasStatus(error, 412) ? await check() : [];
    if (late.length === 0) throw error;
    return { conflicts: late };
  }
}
