import type { Transaction } from '../platform/database/database';

/**
 * Removes up to `most` versions of these lines that were made before `before`, with their causes, and returns how many.
 * It spares the latest, those that Kafka does not have yet, and the last to plan each day: a past day is worked out from
 * that one, again after each late or withdrawn report.
 */
export async function pruneVersions(db: Transaction, lineIds: string[], before: Date, most: number): Promise<number> {
  const [pruned] = await db.$queryRaw<{ count: number }[]>`
    WITH old AS (
      SELECT line_id, version
      FROM lines, LATERAL (
        SELECT line_id, version FROM plan_versions AS stored
        WHERE line_id = lines.id AND created_at < ${before} AND version < lines.latest_version
          AND version NOT IN (SELECT last_version FROM planned_days WHERE line_id = lines.id)
          AND NOT EXISTS (SELECT FROM outbox WHERE line_id = stored.line_id AND version = stored.version)
        ORDER BY created_at
        LIMIT ${most}
      ) AS of_line
      WHERE lines.id = ANY(${lineIds}::text[])
      LIMIT ${most}
    ), gone AS (
      DELETE FROM plan_versions WHERE (line_id, version) IN (SELECT * FROM old) RETURNING line_id, version
    ), their_causes AS (
      DELETE FROM causes WHERE (line_id, version) IN (SELECT * FROM gone)
    )
    SELECT count(*)::int FROM gone`;
  return pruned!.count;
}
