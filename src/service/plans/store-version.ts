import { Prisma } from '../../generated/prisma/client';
import type { PlannedDay } from '../../ledger/posing/held-runs';
import { column } from '../../platform/database/columns';
import type { Statements } from '../../platform/database/statements';
import { storedRuns } from '../lines/stored-runs';
import type { StoredPlan } from './stored-plan';

export interface NewVersion extends StoredPlan {
  problem: string;
  unknownDemand: string;
  inputsDigest: string;
  pinnedDates: string[];
  frozenDates: string[];
  changedDates: string[];
  planned: PlannedDay[];
  solveSeconds: number;
}

export interface VersionPlace {
  lineId: string;
  version: number;
  createdAt: Date;
  /** The last change to the line's inputs that the version includes. */
  change: bigint;
  /** It is the plan that a past day was owed, and the line's next version is still to come. */
  behind: boolean;
}

/**
 * Stores a version with its causes and its outbox row, in one statement with `permit`. If that returns no row, nothing is
 * stored and the result is undefined.
 */
export async function storeVersion(
  db: Statements,
  permit: Prisma.Sql,
  { lineId, version, createdAt, change, behind }: VersionPlace,
  made: NewVersion,
): Promise<{ eventIds: string[]; traceparent: string | null } | undefined> {
  const dates = made.days.map(({ date }) => date);
  const [firstDate, lastDate] = [dates[0]!, dates.at(-1)!];
  const runs = made.planned.map(storedRuns);
  // A cause about a date past the plan waits for the version that first reaches that date, unless its demand has
  // been forgotten. The end of a day waits for the plan that follows it.
  const [stored] = await db.$queryRaw<{ traceparent: string | null; last: string[] | null }[]>`
    WITH permit AS (${permit}), included AS (
      UPDATE causes SET version = ${version}
      WHERE line_id = ${lineId} AND version IS NULL AND change <= ${change} 
        AND (date IS NULL OR date <= ${lastDate} OR (
          starts_with(subject, 'demand') AND NOT EXISTS (SELECT FROM day_demand WHERE line_id = ${lineId} AND date = causes.date)))
        AND NOT (${behind} AND cause ~ '^[{]"type":"(day-closed|new-day)"') AND EXISTS (SELECT FROM permit)
      RETURNING id, traceparent, cause
    ), why AS (
      SELECT count(*)::int AS count,
             (array_agg(traceparent ORDER BY id DESC) FILTER (WHERE traceparent IS NOT NULL))[1] AS traceparent,
             (array_agg(cause ORDER BY id DESC))[1:20] AS last
      FROM included
    ), stored AS (
      INSERT INTO plan_versions (
        line_id, version, created_at, first_date, last_date, cause_count, traceparent,
        pinned_dates, frozen_dates, changed_dates, inputs_digest, solve_seconds,
        summary, days, problem, unknown_demand, plan, brief_plan)
      SELECT ${lineId}, ${version}, ${createdAt}, ${firstDate}, ${lastDate}, count, traceparent,
        ${made.pinnedDates}::text[], ${made.frozenDates}::text[], ${made.changedDates}::text[], ${made.inputsDigest}, ${made.solveSeconds},
        ${made.summary}, ${JSON.stringify(made.days)}, ${made.problem}, ${made.unknownDemand}, ${made.plan}, ${made.briefPlan}
      FROM why, permit
      RETURNING line_id, version
    ), queued AS (
      INSERT INTO outbox (line_id, version) SELECT line_id, version FROM stored
    ), covered AS (
      INSERT INTO planned_days AS known (line_id, date, first_version, last_version, run_time, runs, frozen)
      SELECT line_id, date, version, version, run_time, runs, frozen
      FROM stored, unnest(
        ${dates}::text[],
        ${runs.map(({ runTime }) => runTime)}::int[],
        ${column(runs.map((day) => day.runs))},
        ${column(made.planned.map(({ frozen }) => (frozen ? JSON.stringify(frozen) : null)))}
      ) AS day (date, run_time, runs, frozen)
      ON CONFLICT (line_id, date) DO UPDATE
      SET last_version = excluded.last_version, run_time = excluded.run_time, runs = excluded.runs, dropped = false,
          published = NULL, frozen = CASE WHEN ${behind} THEN coalesce(known.frozen, excluded.frozen) ELSE excluded.frozen END,
          thawed_by = CASE WHEN ${behind} OR known.thawed_by > ${change} THEN known.thawed_by END
    ), dropped AS (
      UPDATE planned_days SET dropped = true, frozen = NULL
      WHERE line_id = ${lineId} AND date > ${lastDate} AND NOT dropped AND NOT ${behind} AND EXISTS (SELECT FROM permit)
    )
    SELECT traceparent, last, pg_notify('version_stored', line_id || '/' || version)::text FROM why, stored`;
  return (
    stored && {
      traceparent: stored.traceparent,
      eventIds: (stored.last ?? []).flatMap((cause) => (JSON.parse(cause) as { eventId?: string }).eventId ?? []),
    }
  );
}

export interface StandingVersion extends Pick<VersionPlace, 'lineId' | 'change'> {
  /** The first open day. */
  from: string;
  /** Null where there is nothing to plan, so that no version stands for the open days. */
  version: number | null;
}

/** Records, in one statement with `permit`, that the changes make no new version. False if that returns no row. */
export async function keepVersion(
  db: Statements,
  permit: Prisma.Sql,
  { lineId, change, from, version }: StandingVersion,
): Promise<boolean> {
  const isDropped = Prisma.sql`last_version IS DISTINCT FROM ${version}::int`;
  // A midnight that moved nothing, or a solve that found nothing better, is no cause of a later version.
  const permitted = await db.$queryRaw<unknown[]>`
    WITH permit AS (${permit}), idle AS (
      DELETE FROM causes
      WHERE line_id = ${lineId} AND version IS NULL AND change <= ${change} AND cause ~ '^[{]"type":"(new-day|replan)"'
        AND EXISTS (SELECT FROM permit)
    ), standing AS (
      UPDATE planned_days
      SET dropped = ${isDropped}, frozen = CASE WHEN NOT (${isDropped}) THEN frozen END,
          thawed_by = CASE WHEN thawed_by > ${change} THEN thawed_by END
      WHERE line_id = ${lineId} AND date >= ${from} AND (dropped <> (${isDropped}) OR thawed_by IS NOT NULL)
        AND EXISTS (SELECT FROM permit)
    )
    SELECT id FROM permit`;
  return permitted.length > 0;
}
