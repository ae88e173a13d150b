import { Prisma } from '../../generated/prisma/client';
import { addDays } from '../../input/dates';
import { lastHorizonDay } from '../../ledger/line/calendar';
import { DAYS_OF_DOUBT } from '../../ledger/past/doubts';
import { openingPosition, readPosition } from '../../ledger/past/position';
import { settlePast } from '../../ledger/past/settle';
import type { LineFacts } from '../../ledger/posing/pose-problem';
import type { Transaction } from '../../platform/database/database';
import type { Statements } from '../../platform/database/statements';
import type { PackedDemand } from '../demand/packed-demand';
import type { LineState } from '../lines/line-state';
import { dayRunsOf, type StoredRuns } from '../lines/stored-runs';
import { HAD_A_PLAN, StoredPast } from '../past-days/past-records';

/** All that a line's plan depends on, at one moment. Plain data, to be sent to a solver thread. */
export interface Snapshot extends Omit<LineFacts, 'demand'> {
  demand: PackedDemand[];
  /** What the next version is compared with. */
  latest: { inputsDigest: string; days: string; summary: string; createdAt: string } | null;
  /** The highest version number that a purge or a restore has left no version of. */
  versionFloor: number;
  /** Someone has asked for another solve. */
  again: boolean;
}

interface Reading {
  snapshot: Snapshot;
  lastChange: bigint;
  reworkFrom: string | null;
  /** Whether the stored past days are up to date, and with them the snapshot's position. */
  settled: boolean;
}

export interface Taking {
  /** False for a what-if, which stores nothing. */
  store: boolean;
  /** In place of what the line's unplanned changes call for. */
  reworkFrom?: string;
}

/** `tx` must see one moment throughout. The snapshot is of an earlier morning where a past day is owed its plan. */
export async function takeSnapshot(tx: Transaction, line: LineState, { store, reworkFrom }: Taking): Promise<Snapshot> {
  const reading = await read(tx, line, line.firstOpenDay);
  const how = { plansFirst: store, reworkFrom: reworkFrom ?? reading.reworkFrom };
  const morning = await settlePast(line, new StoredPast(tx, line, store), how);
  const { snapshot } = morning.date === line.firstOpenDay ? reading : await read(tx, line, morning.date);
  return { ...snapshot, morning };
}

/**
 * The same in one query and with no transaction, which serves most replans. There is none if the line has changed since
 * it was read, or if a past day has to be worked out.
 */
export async function quickSnapshot(db: Statements, line: LineState): Promise<Snapshot | undefined> {
  const { snapshot, settled, lastChange } = await read(db, line, line.firstOpenDay);
  return settled && lastChange === line.row.lastChange ? snapshot : undefined;
}

type Dated<Row> = (Row & { date: string })[] | null;

interface Row extends Pick<Snapshot, 'latest' | 'versionFloor' | 'again'>, Omit<Reading, 'snapshot'> {
  position: string | null;
  days: Dated<Pick<PackedDemand, 'maxRunTime' | 'receipts'>>;
  quantities: string | null;
  pins: Dated<StoredRuns>;
  planned: Dated<StoredRuns & { frozen: string | null; thawed: boolean }>;
  misdated: Snapshot['misdated'] | null;
}

async function read(db: Statements, { row, settings, firstDay }: LineState, date: string): Promise<Reading> {
  const [eve, horizonEnd] = [addDays(date, -1), lastHorizonDay(settings, date)];
  const open = Prisma.sql`line_id = ${row.id} AND date BETWEEN ${date} AND ${horizonEnd}`;
  const misdated = Prisma.sql`line_id = ${row.id} AND date BETWEEN ${addDays(date, -DAYS_OF_DOUBT)} AND ${horizonEnd} AND written_date IS NOT NULL`;
  const [found] = await db.$queryRaw<Row[]>`
    SELECT last_change AS "lastChange", unplanned.date AS "reworkFrom", unplanned.again, last_past.position, demand.*,
           coalesce(unplanned.date >= ${date}, true) AND CASE WHEN ${date > firstDay}
             THEN coalesce(last_past.date = ${eve} AND last_past.sure, false)
             ELSE last_past.date IS NULL AND NOT EXISTS (SELECT FROM day_reports WHERE line_id = ${row.id} AND date = ${eve})
           END AS settled,
           (SELECT json_agg(json_build_object('date', date, 'runTime', run_time, 'runs', runs)) FROM pins WHERE ${open}) AS pins,
           (SELECT json_agg(json_build_object(
              'date', date, 'runTime', run_time, 'runs', runs, 'frozen', frozen, 'thawed', thawed_by IS NOT NULL))
            FROM planned_days WHERE ${open} AND NOT dropped) AS planned,
           (SELECT json_agg(json_build_object('date', date, 'writtenDate', written_date))
            FROM (SELECT date, written_date FROM day_demand WHERE ${misdated}
                  UNION SELECT date, written_date FROM day_reports WHERE ${misdated}) AS both_kinds) AS misdated,
           (SELECT json_build_object('inputsDigest', inputs_digest, 'days', days, 'summary', summary, 'createdAt', created_at)
            FROM plan_versions WHERE line_id = ${row.id} AND version = ${row.latestVersion}) AS latest,
           coalesce((SELECT version FROM version_floors WHERE line_id = ${row.id}), 0) AS "versionFloor"
    FROM lines
    CROSS JOIN (
      SELECT json_agg(json_build_object('date', date, 'maxRunTime', max_run_time, 'receipts', receipts) ORDER BY date) AS days,
             string_agg(demand, chr(10) ORDER BY date) AS quantities
      FROM day_demand WHERE ${open}
    ) AS demand
    CROSS JOIN (
      SELECT min(date) AS date, coalesce(bool_or(starts_with(cause, '{"type":"replan"')), false) AS again
      FROM causes WHERE line_id = ${row.id} AND version IS NULL AND change > ${row.plannedChange}
    ) AS unplanned
    LEFT JOIN (
      SELECT date, position, NOT doubted AND ${HAD_A_PLAN} AS sure FROM past_days WHERE line_id = ${row.id} ORDER BY date DESC LIMIT 1
    ) AS last_past ON true
    WHERE id = ${row.id}`;

  const { lastChange, reworkFrom, settled, position, days, quantities, pins, planned, ...rest } = found!;
  const demand = quantities?.split('\n') ?? [];
  const snapshot: Snapshot = {
    ...rest,
    settings,
    morning: { date, position: position === null ? openingPosition(settings) : readPosition(position) },
    demand: (days ?? []).map((day, at) => ({ ...day, demand: demand[at]! })),
    pins: (pins ?? []).map((pin) => ({ date: pin.date, ...dayRunsOf(pin) })),
    planned: (planned ?? []).map(({ date, frozen, thawed, ...runs }) => ({
      date,
      ...dayRunsOf(runs),
      frozen: JSON.parse(frozen ?? 'null') as LineFacts['planned'][number]['frozen'],
      thawed,
    })),
    misdated: rest.misdated ?? [],
  };
  return { snapshot, lastChange, reworkFrom, settled };
}
