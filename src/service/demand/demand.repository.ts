import { Prisma, type DayDemand } from '../../generated/prisma/client';
import type { Quantities } from '../../input/quantities';
import { column } from '../../platform/database/columns';
import type { Transaction } from '../../platform/database/database';
import { revisionOf, type DemandDay, type Stamp } from '../../ledger/facts/day-demand';
import type { StoredDemand } from './demand.schema';

export type DemandRow = Omit<DayDemand, 'receipts' | 'knownSince' | 'writtenDate'>;

/** Products that one merge wrote share its stamp, which is stored once. */
interface StoredStamps {
  whole?: Stamp;
  hours?: Stamp;
  merged: [Stamp, string[]][];
}

export function dayOfRow({ demand, maxRunTime, stamps }: DemandRow): DemandDay {
  const { whole, hours, merged } = JSON.parse(stamps) as StoredStamps;
  return {
    demand: new Map(Object.entries(JSON.parse(demand) as Quantities)),
    maxRunTime,
    whole,
    hours,
    products: new Map(merged.flatMap(([stamp, ids]) => ids.map((id) => [id, stamp] as const))),
  };
}

export function rowOfDay(
  lineId: string,
  date: string,
  { demand, maxRunTime, whole, hours, products }: DemandDay,
): DemandRow {
  const merged = new Map<string, [Stamp, string[]]>();
  for (const [id, stamp] of products) {
    const key = `${stamp.receipt} ${stamp.revision} ${stamp.ranked}`;
    if (!merged.get(key)?.[1].push(id)) merged.set(key, [stamp, [id]]);
  }
  const stamps: StoredStamps = { whole, hours, merged: [...merged.values()] };
  return {
    lineId,
    date,
    demand: jsonOf(demand),
    maxRunTime,
    stamps: JSON.stringify(stamps),
  };
}

// Several times quicker than making an object only to write it out.
function jsonOf(quantities: Map<string, number>): string {
  const entries: string[] = [];
  for (const [id, quantity] of quantities) entries.push(`${JSON.stringify(id)}:${quantity}`);
  return `{${entries.join()}}`;
}

export function storedDemand(row: DemandRow): StoredDemand {
  const day = dayOfRow(row);
  return {
    date: row.date,
    demand: Object.fromEntries(day.demand),
    revision: revisionOf(day),
    maxRunTime: row.maxRunTime ?? undefined,
  };
}

export function readDemandRows(tx: Transaction, keys: { lineId: string; date: string }[]): Promise<DemandRow[]> {
  // LIMIT keeps it to one look-up a key. For a plain join, PostgreSQL may read the whole table for each batch.
  return tx.$queryRaw<DemandRow[]>`
    SELECT line_id AS "lineId", date, demand, max_run_time AS "maxRunTime", stamps
    FROM unnest(${column(keys.map(({ lineId }) => lineId))}, ${column(keys.map(({ date }) => date))}) AS wanted (line, day),
         LATERAL (SELECT * FROM day_demand WHERE line_id = line AND date = day LIMIT 1) AS stored`;
}

/** `allNew` spares PostgreSQL a search for each row. The lines must be locked. */
export async function writeDemandRows(tx: Transaction, rows: DemandRow[], allNew: boolean): Promise<void> {
  const orOverwrite = Prisma.sql`
    ON CONFLICT (line_id, date) DO UPDATE
    SET demand = excluded.demand, max_run_time = excluded.max_run_time, stamps = excluded.stamps`;
  await tx.$executeRaw`
    INSERT INTO day_demand (line_id, date, demand, max_run_time, stamps)
    SELECT * FROM unnest(
      ${column(rows.map(({ lineId }) => lineId))},
      ${column(rows.map(({ date }) => date))},
      ${column(rows.map(({ demand }) => demand))},
      ${column(rows.map(({ maxRunTime }) => maxRunTime))}::int[],
      ${column(rows.map(({ stamps }) => stamps))}
    ) ${allNew ? Prisma.empty : orOverwrite}`;
}
