import { Prisma, type DayDemand as StoredRow } from '../../generated/prisma/client';
import { dayDemandOf, HOURS, revisionOf, type DemandDay } from '../../ledger/facts/day-demand';
import { packStamps, unpackParts, type PackedStamps, type Stamp } from '../../ledger/facts/revisions';
import { column } from '../../platform/database/columns';
import type { Statements } from '../../platform/database/statements';
import type { StoredDemand } from './demand.schema';
import { quantitiesOf } from './packed-demand';

/** The driver encodes a statement in one go, while no other request is answered. */
const CHARACTERS_IN_A_STATEMENT = 1_000_000;

export type DemandRow = Omit<StoredRow, 'knownSince'> & { knownSince: number | bigint };

interface StoredStamps extends PackedStamps {
  hours?: Stamp;
  receipts?: PackedStamps;
}

export function dayOfRow(row: DemandRow): DemandDay {
  const { hours, receipts, ...stamps } = JSON.parse(row.stamps) as StoredStamps;
  return {
    demand: unpackParts(Object.entries(quantitiesOf(row.demand)), stamps),
    receipts: receipts && unpackParts(Object.entries(quantitiesOf(row.receipts!)), receipts),
    hours:
      hours && unpackParts(row.maxRunTime === null ? [] : [[HOURS, row.maxRunTime]], { merged: [[hours, [HOURS]]] }),
    knownSince: Number(row.knownSince),
    writtenDate: row.writtenDate,
  };
}

export function rowOfDay(lineId: string, date: string, day: DemandDay): DemandRow {
  const { demand, receipts, hours, knownSince, writtenDate } = day;
  const stamps: StoredStamps = packStamps(demand);
  stamps.hours = hours?.stamps.get(HOURS);
  stamps.receipts = receipts && packStamps(receipts);
  return {
    lineId,
    date,
    demand: jsonOf(demand.values),
    maxRunTime: hours?.values.get(HOURS) ?? null,
    receipts: receipts ? jsonOf(receipts.values) : null,
    stamps: JSON.stringify(stamps),
    knownSince,
    writtenDate,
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
  const { date, demand, maxRunTime, receipts } = dayDemandOf(row.date, day);
  return {
    date,
    demand,
    revision: revisionOf(day),
    maxRunTime: maxRunTime ?? undefined,
    receipts: receipts ?? undefined,
  };
}

/** A date that its source has deleted comes as an empty row. It is never in both tables. */
export function readDemandRows(
  tx: Statements,
  keys: { lineId: string; date: string }[],
): Promise<(DemandRow & { withdrawn: boolean })[]> {
  // LIMIT keeps it to one look-up a key. For a plain join, PostgreSQL may read the whole table for each batch.
  return tx.$queryRaw`
    SELECT line AS "lineId", day AS date, stored.*
    FROM unnest(${column(keys.map(({ lineId }) => lineId))}, ${column(keys.map(({ date }) => date))}) AS wanted (line, day),
         LATERAL (
           SELECT demand, max_run_time AS "maxRunTime", receipts, stamps, known_since::float8 AS "knownSince",
                  written_date AS "writtenDate", false AS withdrawn
           FROM day_demand WHERE line_id = line AND date = day
           UNION ALL
           SELECT '{}', NULL, '{}', stamps, 0, NULL, true
           FROM withdrawn_days WHERE line_id = line AND date = day AND kind = 'demand'
           LIMIT 1) AS stored`;
}

/** `allNew` spares PostgreSQL a search for each row. The lines must be locked. */
export async function writeDemandRows(tx: Statements, rows: DemandRow[], allNew: boolean): Promise<void> {
  let [start, characters] = [0, 0];
  for (const [at, { demand, stamps }] of rows.entries()) {
    characters += demand.length + stamps.length;
    if (characters < CHARACTERS_IN_A_STATEMENT && at < rows.length - 1) continue;
    await insertRows(tx, rows.slice(start, at + 1), allNew);
    [start, characters] = [at + 1, 0];
  }
}

async function insertRows(tx: Statements, rows: DemandRow[], allNew: boolean): Promise<void> {
  const orOverwrite = Prisma.sql`
    ON CONFLICT (line_id, date) DO UPDATE
    SET demand = excluded.demand, max_run_time = excluded.max_run_time, receipts = excluded.receipts,
        stamps = excluded.stamps, known_since = excluded.known_since, written_date = excluded.written_date`;
  await tx.$executeRaw`
    INSERT INTO day_demand (line_id, date, demand, max_run_time, receipts, stamps, known_since, written_date)
    SELECT * FROM unnest(
      ${column(rows.map(({ lineId }) => lineId))},
      ${column(rows.map(({ date }) => date))},
      ${column(rows.map(({ demand }) => demand))},
      ${column(rows.map(({ maxRunTime }) => maxRunTime))}::int[],
      ${column(rows.map(({ receipts }) => receipts))},
      ${column(rows.map(({ stamps }) => stamps))},
      ${column(rows.map(({ knownSince }) => Number(knownSince)))}::bigint[],
      ${column(rows.map(({ writtenDate }) => writtenDate))}
    ) ${allNew ? Prisma.empty : orOverwrite}`;
}

export async function deleteDemandRows(tx: Statements, rows: DemandRow[]): Promise<void> {
  if (rows.length === 0) return;
  await tx.$executeRaw`
    DELETE FROM day_demand WHERE (line_id, date) IN (
      SELECT * FROM unnest(${column(rows.map(({ lineId }) => lineId))}, ${column(rows.map(({ date }) => date))}))`;
}
