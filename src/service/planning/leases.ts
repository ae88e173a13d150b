import { randomUUID } from 'node:crypto';
import { Prisma } from '../../generated/prisma/client';
import type { Statements } from '../../platform/database/statements';
import { storableMessage } from '../../platform/database/text';

// A dead replica's lines come free after this long. All times here are PostgreSQL's, on which the replicas agree.
const LEASE_SECONDS = 10;
export const RENEW_EVERY_MS = 2500;
const LONGEST_BACK_OFF_SECONDS = 300;
const BACK_OFF_AFTER_INPUT_SECONDS = 2;
const DEATHS_FOR_A_FAILURE = 3;

/** The right to plan one line, held by one replica at a time. */
export interface Lease {
  lineId: string;
  token: string;
  slow: boolean;
  claimedAt: Date;
  /** Negative for a line that has only rolled, whose place in the queue is ahead in time. */
  waitedSeconds: number;
  othersWait: boolean;
}

/** The plan was overtaken while it was being made. The line still waits, and is planned again. */
export class Overtaken extends Error {
  override message = 'a day was closed, or another replica took the line';
}

/**
 * Takes the first line in the queue: a quick one, unless `slowToo`. A lease that ran out counts as an attempt, and
 * several in a row as the line's failure, or a line that takes its process down would do so without end and unseen.
 */
export async function claimLine(db: Statements, slowToo: boolean): Promise<Lease | undefined> {
  // Its commit does not wait for the disk: a lease that PostgreSQL forgets in a crash cannot store a version.
  const [claimed] = await db.$queryRaw<(Lease & { deadly: boolean })[]>`
    WITH due AS MATERIALIZED (
      SELECT id, lease IS NOT NULL AS abandoned, lease IS NOT NULL AND failures + 1 >= ${DEATHS_FOR_A_FAILURE} AS deadly
      FROM lines
      WHERE waiting_since IS NOT NULL AND not_before <= now()
        AND (lease_until IS NULL OR lease_until < now())
        AND (${slowToo} OR NOT slow)
      ORDER BY waiting_since
      LIMIT 1
      FOR NO KEY UPDATE SKIP LOCKED
    )
    UPDATE lines
    SET lease = ${randomUUID()}, lease_until = now() + ${LEASE_SECONDS} * interval '1 s',
        failures = failures + (abandoned AND NOT deadly)::int,
        claimed_change = CASE WHEN deadly THEN claimed_change ELSE last_change END
    FROM due WHERE lines.id = due.id
    RETURNING lines.id AS "lineId", lease AS token, slow, now() AS "claimedAt", deadly,
              extract(epoch FROM now() - waiting_since)::float8 AS "waitedSeconds",
              EXISTS (SELECT FROM lines AS other WHERE other.waiting_since IS NOT NULL AND other.id <> due.id) AS "othersWait",
              set_config('synchronous_commit', 'off', true)`;
  if (!claimed?.deadly) return claimed;
  await failLease(
    db,
    claimed,
    'the process that planned it ended or lost the database, again: it may be short of memory',
  );
  return claimLine(db, slowToo);
}

/** False if the lease is no longer held. */
export async function renewLease(db: Statements, { lineId, token }: Lease): Promise<boolean> {
  const renewed = await db.$executeRaw`
    UPDATE lines SET lease_until = clock_timestamp() + ${LEASE_SECONDS} * interval '1 s' WHERE id = ${lineId} AND lease = ${token}`;
  return renewed > 0;
}

/** Gives the line back still waiting. */
export async function releaseLease(db: Statements, { lineId, token }: Lease): Promise<void> {
  await db.$executeRaw`UPDATE lines SET lease = NULL, lease_until = NULL WHERE id = ${lineId} AND lease = ${token}`;
}

export interface Completion {
  change: bigint;
  firstOpenDay: string;
  latestVersion: number;
  hasDemand: boolean;
  /** Undefined where nothing was solved, which says nothing new about the line. */
  slow: boolean | undefined;
  intervalMs: number;
  /** The plan is for a day that is past. The line goes on waiting in its place, and is not paced. */
  behind: boolean;
}

/**
 * The statement that records that the line is planned up to `change`; changes since then leave it waiting. After three plans in a row it
 * gets one each `intervalMs`, so a lone update is planned at once and a burst costs few solves.
 * It returns no row if the lease was lost, or if a day that was planned has been closed meanwhile.
 */
export function leaseCompletion({ lineId, token, claimedAt }: Lease, done: Completion): Prisma.Sql {
  const intervalMs = done.hasDemand && !done.behind ? done.intervalMs : 0;
  return Prisma.sql`
    UPDATE lines
    SET planned_change = ${done.change},
        waiting_since = CASE WHEN ${done.behind} THEN waiting_since WHEN last_change > ${done.change} THEN ${claimedAt}::timestamptz END,
        not_before = greatest(not_before, now() - ${2 * done.intervalMs} * interval '1 ms') + ${intervalMs} * interval '1 ms',
        latest_version = ${done.latestVersion}, has_demand = ${done.hasDemand}, slow = coalesce(${done.slow ?? null}, slow),
        lease = NULL, lease_until = NULL, failures = 0, failure = NULL
    WHERE id = ${lineId} AND lease = ${token}
      AND (${done.behind} OR NOT EXISTS (SELECT FROM day_reports WHERE line_id = ${lineId} AND date >= ${done.firstOpenDay}))
    RETURNING id`;
}

/** Shows the failure on the line, and tries again after 1, 2, 4 … seconds. Input that came during the attempt may be the cure. */
export async function failLease(db: Statements, { lineId, token }: Lease, message: string): Promise<void> {
  await db.$executeRaw`
    UPDATE lines
    SET failures = failures + 1, failure = ${storableMessage(message)}, slow = true, lease = NULL, lease_until = NULL,
        not_before = now() + interval '1 s' * least(
          power(2, least(failures, 20)),
          CASE WHEN last_change > claimed_change THEN ${BACK_OFF_AFTER_INPUT_SECONDS}::int ELSE ${LONGEST_BACK_OFF_SECONDS}::int END)
    WHERE id = ${lineId} AND lease = ${token}`;
}
