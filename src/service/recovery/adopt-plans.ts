import { runsOf } from '../../ledger/posing/held-runs';
import { column } from '../../platform/database/columns';
import type { Transaction } from '../../platform/database/database';
import type { Change } from '../lines/change';
import { nextReceipt } from '../lines/origin';
import { storedRuns } from '../lines/stored-runs';
import type { LinePlans } from './published-plans';

/** Enters what a line has published since the backup in its books, so that past and frozen days rest on it again. */
export async function adoptPlans(change: Change, lineId: string, plans: LinePlans): Promise<void> {
  const { tx } = change;
  const days = [...plans.days.values()];
  const dates = [...plans.days.keys()];
  const runs = days.map(({ day }) => storedRuns(runsOf(day)));
  const firstEnd = [...plans.ends.values()].sort()[0]!;
  await tx.$executeRaw`
    UPDATE planned_days SET dropped = true, frozen = NULL WHERE line_id = ${lineId} AND date > ${firstEnd}`;
  // An event does not say what a day was frozen at. With none stored, it is frozen at what was published.
  await tx.$executeRaw`
    INSERT INTO planned_days AS known (line_id, date, first_version, last_version, run_time, runs, dropped, published)
    SELECT ${lineId}, * FROM unnest(
      ${column(dates)},
      ${column(days.map(({ firstVersion }) => firstVersion))}::int[],
      ${column(days.map(({ version }) => version))}::int[],
      ${column(runs.map(({ runTime }) => runTime))}::int[],
      ${column(runs.map((day) => day.runs))},
      ${column(days.map(({ day, version }) => String(plans.dropped(day.date, version))))}::boolean[],
      ${column(days.map(({ day }) => JSON.stringify(day)))}
    )
    ON CONFLICT (line_id, date) DO UPDATE
    SET last_version = excluded.last_version, run_time = excluded.run_time, runs = excluded.runs,
        dropped = excluded.dropped, published = excluded.published, thawed_by = NULL,
        frozen = CASE WHEN (known.run_time, known.runs) IS NOT DISTINCT FROM (excluded.run_time, excluded.runs)
                      THEN known.frozen END`;
  await tx.pastDay.deleteMany({ where: { lineId, date: { in: dates } } });
  askForAPlan(change, lineId, dates.sort()[0]);
}

export function askForAPlan(change: Change, lineId: string, bearsOn?: string): void {
  change.note(lineId, { type: 'replan', bearsOn }, { via: 'kafka', by: 'recover', receipt: nextReceipt() });
}

export async function raiseFloor(tx: Transaction, lineId: string, version: number): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO version_floors AS known (line_id, version) VALUES (${lineId}, ${version})
    ON CONFLICT (line_id) DO UPDATE SET version = greatest(known.version, excluded.version)`;
}

/** The highest number that each line id has used, also where the line is purged. */
export async function usedVersions(tx: Transaction): Promise<Map<string, number>> {
  const rows = await tx.$queryRaw<{ id: string; version: number }[]>`
    SELECT id, max(version) AS version
    FROM (SELECT id, latest_version AS version FROM lines UNION ALL SELECT line_id, version FROM version_floors) AS used
    GROUP BY id`;
  return new Map(rows.map(({ id, version }) => [id, version]));
}
