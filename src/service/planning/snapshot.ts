import { Prisma } from '../../generated/prisma/client';
import { lastHorizonDay } from '../../ledger/posing/line-problem';
import type { LineSettings } from '../../ledger/line/settings.schema';
import type { LineState } from '../lines/line-state';
import { OPENING_POSITION, type Position } from '../../ledger/past/position';
import { eventfulDatesAfter, settlePastDays, type Settling } from '../past-days/settle';
import type { Pin } from '../../ledger/facts/pin.schema';
import type { Transaction } from '../../platform/database/database';

/** All that a line's plan depends on, at one moment. Plain data, to be sent to a solver thread. */
export interface Snapshot {
  settings: LineSettings;
  firstOpenDay: string;
  position: Position;
  /** The quantities are still JSON: reading them is the thread's work. */
  demand: { date: string; demand: string; maxRunTime: number | null }[];
  pins: Pin[];
  lastRunTimes: Pin[];
  /** What the next version is compared with. */
  latest: { inputsDigest: string; days: string; createdAt: string } | null;
}

interface Reading {
  snapshot: Snapshot;
  lastChange: bigint;
  reworkFrom: string | null;
  /** Whether the stored past days are up to date, and with them the snapshot's position. */
  settled: boolean;
}

/** `tx` must see one moment throughout. `reworkFrom` overrides what the line's unplanned changes call for. */
export async function takeSnapshot(
  tx: Transaction,
  line: LineState,
  { store, reworkFrom }: Pick<Settling, 'store'> & Partial<Settling>,
): Promise<Snapshot> {
  const reading = await read(tx, line);
  const position = await settlePastDays(tx, line, { store, reworkFrom: reworkFrom ?? reading.reworkFrom });
  return { ...reading.snapshot, position };
}

/**
 * The same in one query and with no transaction, which serves most replans. There is none if the line has changed since
 * it was read, or if a past day has to be worked out.
 */
export async function quickSnapshot(db: Transaction, line: LineState): Promise<Snapshot | undefined> {
  const { snapshot, settled, lastChange } = await read(db, line);
  return settled && lastChange === line.row.lastChange ? snapshot : undefined;
}

interface Row extends Pick<Snapshot, 'latest'>, Omit<Reading, 'snapshot'> {
  position: string | null;
  days: { date: string; maxRunTime: number | null }[] | null;
  quantities: string | null;
  pins: Pin[] | null;
  lastRunTimes: Pin[] | null;
}

async function read(db: Transaction, line: LineState): Promise<Reading> {
  const { row, settings, firstOpenDay } = line;
  const open = Prisma.sql`line_id = ${row.id} AND date BETWEEN ${firstOpenDay} AND ${lastHorizonDay(settings, firstOpenDay)}`;
  const runTimes = Prisma.sql`json_agg(json_build_object('date', date, 'runTime', run_time))`;
  const [found] = await db.$queryRaw<Row[]>`
    SELECT last_change AS "lastChange", unplanned.date AS "reworkFrom", last_past.position, demand.*,
           coalesce(unplanned.date >= ${firstOpenDay}, true) AND coalesce(last_past.date < ${firstOpenDay}, true)
             AND NOT EXISTS (${eventfulDatesAfter(line, Prisma.sql`coalesce(last_past.date, '')`)}) AS settled,
           (SELECT ${runTimes} FROM pins WHERE ${open}) AS pins,
           (SELECT ${runTimes} FROM planned_days WHERE ${open}) AS "lastRunTimes",
           (SELECT json_build_object('inputsDigest', inputs_digest, 'days', days, 'createdAt', created_at)
            FROM plan_versions WHERE line_id = ${row.id} AND version = ${row.latestVersion}) AS latest
    FROM lines
    CROSS JOIN (
      SELECT json_agg(json_build_object('date', date, 'maxRunTime', max_run_time) ORDER BY date) AS days,
             string_agg(demand, chr(10) ORDER BY date) AS quantities
      FROM day_demand WHERE ${open}
    ) AS demand
    CROSS JOIN (
      SELECT min(date) AS date FROM causes WHERE line_id = ${row.id} AND version IS NULL AND change > ${row.plannedChange}
    ) AS unplanned
    LEFT JOIN (SELECT date, position FROM past_days WHERE line_id = ${row.id} ORDER BY date DESC LIMIT 1) AS last_past ON true
    WHERE id = ${row.id}`;

  const { lastChange, reworkFrom, settled, position, days, quantities, pins, lastRunTimes, latest } = found!;
  const demand = quantities?.split('\n') ?? [];
  const snapshot = {
    settings,
    firstOpenDay,
    position: position === null ? OPENING_POSITION : (JSON.parse(position) as Position),
    demand: (days ?? []).map(({ date, maxRunTime }, at) => ({ date, maxRunTime, demand: demand[at]! })),
    pins: pins ?? [],
    lastRunTimes: lastRunTimes ?? [],
    latest,
  };
  return { snapshot, lastChange, reworkFrom, settled };
}
