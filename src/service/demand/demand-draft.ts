import { lineDate } from '../../ledger/line/line-time';
import type { Origin } from '../lines/origin';
import type { Transaction } from '../../platform/database/database';
import { applyUpdate, emptyDay } from '../../ledger/facts/day-demand';
import { dayOfRow, readDemandRows, rowOfDay, type DemandRow } from './demand.repository';
import type { DemandUpdate } from './demand.schema';

export interface ReceivedUpdate {
  update: DemandUpdate;
  origin: Origin;
}

/** What some updates would make of the stored demand. Intake stores it; a dry run and a what-if only look at it. */
export interface DemandDraft {
  days: { before?: DemandRow; after: DemandRow }[];
  /** The updates that changed something, with their dates as the line's. */
  effective: ReceivedUpdate[];
}

export async function draftDemand(
  tx: Transaction,
  timeZones: ReadonlyMap<string, string>,
  received: readonly ReceivedUpdate[],
): Promise<DemandDraft> {
  const dated = received.map(({ update, origin }) => ({
    update: { ...update, date: lineDate(timeZones.get(update.lineId)!, update.date) },
    origin,
  }));
  const byDay = new Map<string, ReceivedUpdate[]>();
  for (const one of dated) {
    const key = keyOf(one.update);
    if (!byDay.get(key)?.push(one)) byDay.set(key, [one]);
  }
  const wanted = [...byDay.values()].map(([first]) => first!.update);
  const stored = new Map((await readDemandRows(tx, wanted)).map((row) => [keyOf(row), row]));

  // A day at a time: holding a whole batch of them unpacked costs more in garbage collection than the work itself.
  const idle = new Set<ReceivedUpdate>();
  const days = [...byDay].map(([key, updates]) => {
    const before = stored.get(key);
    const day = before ? dayOfRow(before) : emptyDay();
    for (const one of updates) {
      // A first update extends the plan to its date even if it holds no quantity.
      const first = !before && one === updates[0];
      if (!applyUpdate(day, one.update, one.origin) && !first) idle.add(one);
    }
    const { lineId, date } = updates[0]!.update;
    return { before, after: rowOfDay(lineId, date, day) };
  });
  return { days, effective: dated.filter((one) => !idle.has(one)) };
}

function keyOf({ lineId, date }: { lineId: string; date: string }): string {
  return `${lineId} ${date}`;
}
