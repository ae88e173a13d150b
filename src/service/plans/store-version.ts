import type { Prisma } from '../../generated/prisma/client';
import type { Transaction } from '../../platform/database/database';
import type { StoredPlan } from './stored-plan';

export interface NewVersion extends StoredPlan {
  problem: string;
  unknownDemand: string;
  inputsDigest: string;
  pinnedDates: string[];
  frozenDates: string[];
  changedDates: string[];
  solveSeconds: number;
}

export interface VersionPlace {
  lineId: string;
  version: number;
  createdAt: Date;
  /** The last change to the line's inputs that the version includes. */
  change: bigint;
}

/**
 * Stores a version with its causes and its outbox row, in one statement with `permit`. If that returns no row, nothing is
 * stored and the result is undefined.
 */
export async function storeVersion(
  db: Transaction,
  permit: Prisma.Sql,
  { lineId, version, createdAt, change }: VersionPlace,
  made: NewVersion,
): Promise<{ eventIds: string[]; traceparent: string | null } | undefined> {
  const dates = made.days.map(({ date }) => date);
  const [firstDate, lastDate] = [dates[0]!, dates.at(-1)!];
  // A cause about a date past the plan waits for the version that first reaches that date.
  const [stored] = await db.$queryRaw<{ traceparent: string | null; last: string[] | null }[]>`
    WITH permit AS (${permit}), included AS (
      UPDATE causes SET version = ${version}
      WHERE line_id = ${lineId} AND version IS NULL AND change <= ${change} AND (date IS NULL OR date <= ${lastDate})
        AND EXISTS (SELECT FROM permit)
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
      INSERT INTO planned_days (line_id, date, first_version, last_version, run_time)
      SELECT line_id, date, version, version, run_time
      FROM stored, unnest(${dates}::text[], ${made.days.map(({ runTime }) => runTime)}::int[]) AS day (date, run_time)
      ON CONFLICT (line_id, date) DO UPDATE SET last_version = excluded.last_version, run_time = excluded.run_time
    )
    SELECT traceparent, last, pg_notify('version_stored', line_id || '/' || version)::text FROM why, stored`;
  return (
    stored && {
      traceparent: stored.traceparent,
      eventIds: (stored.last ?? []).flatMap((cause) => (JSON.parse(cause) as { eventId?: string }).eventId ?? []),
    }
  );
}
