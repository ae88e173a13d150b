import { Prisma, type Line as LineRow } from '../../generated/prisma/client';
import { InputError } from '../../input/input-error';
import { firstOpenDayOf, todayOf } from '../../ledger/line/line-time';
import type { LineSettings } from '../../ledger/line/settings.schema';
import type { Standing } from '../../ledger/line/standing';
import type { Transaction } from '../../platform/database/database';
import type { Statements } from '../../platform/database/statements';
import { Refusal } from '../../platform/http/refusal';

type Columns = 'id' | 'settings' | 'timeZone' | 'today' | 'firstDay' | 'beganOn' | 'resumedOn' | 'archivedAt';

/** A line as it is stored, and where it stands in time. */
export interface LineState extends Standing {
  row: Pick<LineRow, Columns | 'lastChange' | 'plannedChange' | 'latestVersion'>;
}

export function noSuchLine(id: string): Refusal {
  return new Refusal(404, `There is no line "${id}".`);
}

export function archivedLine(id: string): Refusal {
  return new Refusal(409, `The line "${id}" is archived. Put its settings again to bring it back.`);
}

export function lineState(row: LineState['row'], lastClosedDay: string | null, now: Date): LineState {
  const settings = JSON.parse(row.settings) as LineSettings;
  const today = todayOf(row, now);
  const { firstDay, beganOn, resumedOn } = row;
  const firstOpenDay = firstOpenDayOf(settings.startDate ?? today, lastClosedDay);
  return { row, settings, firstDay, beganOn, resumedOn, today, lastClosedDay, firstOpenDay };
}

const LAST_CLOSED_DAY = Prisma.sql`(SELECT max(date) FROM day_reports WHERE line_id = lines.id)`;

export async function readLine(db: Statements, id: string, now: Date): Promise<LineState> {
  const [row] = await db.$queryRaw<(LineState['row'] & { lastClosedDay: string | null })[]>`
    SELECT id, settings, time_zone AS "timeZone", today, first_day AS "firstDay", began_on AS "beganOn",
           resumed_on AS "resumedOn", archived_at AS "archivedAt", last_change AS "lastChange",
           planned_change AS "plannedChange", latest_version AS "latestVersion", ${LAST_CLOSED_DAY} AS "lastClosedDay"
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
