import { setImmediate as breathe } from 'node:timers/promises';
import { fromThousandths, quantityOf, toThousandths } from '../../input/quantities';
import type { Transaction } from '../../platform/database/database';
import type { LineState } from '../lines/line-state';
import type { DemandDraft } from './demand-draft';
import type { DemandRow } from './demand.repository';
import { quantitiesOf } from './packed-demand';
import { CELLS_LISTED, type DemandPreview } from './demand.schema';

type Overwrites = Pick<DemandPreview, 'overwriteCount' | 'overwrites'>;
type Unnamed = Pick<DemandPreview, 'unnamedCount' | 'unnamedQuantity' | 'unnamed'>;

export async function overwritesOf({ days }: DemandDraft): Promise<Overwrites> {
  const found: Overwrites = { overwriteCount: 0, overwrites: [] };
  for (const { before, after } of days) {
    if (!before) continue;
    const demand = await breathe(quantitiesOf(after.demand));
    for (const [productId, from] of Object.entries(quantitiesOf(before.demand))) {
      const to = quantityOf(demand, productId) ?? null;
      if (from !== (to ?? 0) && found.overwriteCount++ < CELLS_LISTED)
        found.overwrites.push({ date: after.date, productId, from, to });
    }
  }
  return found;
}

type StoredDay = Pick<DemandRow, 'date' | 'demand'>;

export function openDemand(tx: Transaction, { row, firstOpenDay }: LineState): Promise<StoredDay[]> {
  const where = { lineId: row.id, date: { gte: firstOpenDay } };
  return tx.dayDemand.findMany({ where, orderBy: { date: 'asc' }, select: { date: true, demand: true } });
}

/** Open demand that would stay though the updates do not name it: an order that has moved, if they are a full export. */
export async function unnamedBy(stored: StoredDay[], { days, taken }: DemandDraft): Promise<Unnamed> {
  const drafted = new Map(days.map(({ after }) => [after.date, after.demand]));
  const found: Unnamed = { unnamedCount: 0, unnamedQuantity: 0, unnamed: [] };
  let total = 0;
  for (const { date, demand } of stored) {
    const named = new Set(taken.flatMap(({ fact }) => (fact.date === date ? Object.keys(fact.demand) : [])));
    for (const [productId, quantity] of Object.entries(await breathe(quantitiesOf(drafted.get(date) ?? demand)))) {
      if (quantity === 0 || named.has(productId)) continue;
      total += toThousandths(quantity);
      if (found.unnamedCount++ < CELLS_LISTED) found.unnamed.push({ date, productId, quantity });
    }
  }
  return { ...found, unnamedQuantity: fromThousandths(total) };
}
