import type { Line as LineRow } from '../../generated/prisma/client';
import { InputError } from '../../input/input-error';
import type { Transaction } from '../../platform/database/database';
import { Refusal } from '../../platform/http/refusal';
import type { LineSettings } from '../../ledger/line/settings.schema';
import { firstOpenDayOf, todayOf } from '../../ledger/line/line-time';

/** A line, and where it stands in time. */
export interface LineState {
  row: Pick<
    LineRow,
    'id' | 'settings' | 'timeZone' | 'today' | 'firstDay' | 'lastChange' | 'plannedChange' | 'latestVersion'
  >;
  settings: LineSettings;
  today: string;
  lastClosedDay: string | null;
  firstOpenDay: string;
}

export function noSuchLine(id: string): Refusal {
  return new Refusal(404, `There is no line "${id}".`);
}

export function lineState(row: LineState['row'], lastClosedDay: string | null, now: Date): LineState {
  const settings = JSON.parse(row.settings) as LineSettings;
  const today = todayOf(row, now);
  return {
    row,
    settings,
    today,
    lastClosedDay,
    firstOpenDay: firstOpenDayOf(settings.startDate ?? today, lastClosedDay),
  };
}

export async function readLine(db: Transaction, id: string, now: Date): Promise<LineState> {
  const [row] = await db.$queryRaw<(LineState['row'] & { lastClosedDay: string | null })[]>`
    SELECT id, settings, time_zone AS "timeZone", today, first_day AS "firstDay", last_change AS "lastChange",
           planned_change AS "plannedChange", latest_version AS "latestVersion",
           (SELECT max(date) FROM day_reports WHERE line_id = id) AS "lastClosedDay"
    FROM lines WHERE id = ${id}`;
  if (!row) throw noSuchLine(id);
  return lineState(row, row.lastClosedDay, now);
}

/** Tells a line with nothing to list from one that does not exist. */
export async function requireLine(tx: Transaction, id: string): Promise<{ latestVersion: number }> {
  const line = await tx.line.findUnique({ where: { id }, select: { latestVersion: true } });
  if (!line) throw noSuchLine(id);
  return line;
}

/** A body need not name its line, but one that names another than the address is a mistake. */
export function refuseOtherLine(named: unknown, lineId: string, field: string): void {
  if (named !== undefined && named !== lineId)
    throw InputError.at(field, `must be "${lineId}", as in the address, or be left out`);
}
