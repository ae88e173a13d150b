import { Prisma } from '../../generated/prisma/client';
import type { Quantities } from '../../input/quantities';
import type { LineState } from '../lines/line-state';
import type { Transaction } from '../../platform/database/database';
import type { DayReport } from '../../ledger/facts/report.schema';
import type { Plan } from '../../solver/plan.schema';
import type { Problem } from '../../solver/problem.schema';
import { basisOf, type DayBasis, type SolvedVersion } from '../../ledger/past/day-basis';
import { liveDay } from '../../ledger/past/live-day';
import { OPENING_POSITION, type Position } from '../../ledger/past/position';

export interface Settling {
  /** The earliest date that a change since the last plan bears on. */
  reworkFrom: string | null;
  /** False for a what-if, which stores nothing. */
  store: boolean;
}

/**
 * The line's position on the morning of its first open day. Each past day is stored with the position after it, so a
 * replan works only through the days that are newly past or that a late report has put in doubt.
 */
export async function settlePastDays(
  tx: Transaction,
  line: LineState,
  { reworkFrom, store }: Settling,
): Promise<Position> {
  const { row, settings, firstOpenDay } = line;
  const lineId = row.id;
  const doubtedFrom = reworkFrom !== null && reworkFrom < firstOpenDay ? reworkFrom : firstOpenDay;
  const lastSure = await tx.pastDay.findFirst({
    where: { lineId, date: { lt: doubtedFrom } },
    orderBy: { date: 'desc' },
    select: { date: true, position: true },
  });
  const eventful = await tx.$queryRaw<{ date: string }[]>(eventfulDatesAfter(line, lastSure?.date ?? ''));
  const dates = eventful.map(({ date }) => date);
  if (store) {
    await tx.$executeRaw`DELETE FROM past_days WHERE line_id = ${lineId} AND date >= ${doubtedFrom} AND date <> ALL(${dates}::text[])`;
  }

  let position = lastSure ? (JSON.parse(lastSure.position) as Position) : OPENING_POSITION;
  let lastPlanned: SolvedVersion | undefined;
  const openingStock = new Map(settings.products.map(({ id, openingStock = 0 }) => [id, openingStock]));
  for (const date of dates) {
    const stored = await readDay(tx, lineId, date);
    if (stored.basis === null && stored.version !== (lastPlanned?.version ?? null))
      lastPlanned = await readVersion(tx, lineId, stored.version);
    const basis = parsed<DayBasis>(stored.basis) ?? basisOf(date, settings, lastPlanned);
    const lived = liveDay(position, {
      basis,
      demand: parsed<Quantities>(stored.demand),
      report: parsed<DayReport>(stored.report),
      openingStock,
    });
    position = lived.position;
    if (!store) continue;
    const update = { outcome: JSON.stringify(lived.outcome), position: JSON.stringify(position) };
    const create = { lineId, date, basis: stored.basis ?? JSON.stringify(basis), ...update };
    await tx.pastDay.upsert({ where: { lineId_date: { lineId, date } }, create, update, select: { date: true } });
  }
  return position;
}

/** The query for the past days that count. One with no plan, report or demand changes nothing, so a gap of years is free. */
export function eventfulDatesAfter({ row, firstOpenDay }: LineState, after: Prisma.Sql | string): Prisma.Sql {
  return Prisma.sql`
    SELECT DISTINCT date
    FROM (
      SELECT line_id, date FROM planned_days
      UNION ALL SELECT line_id, date FROM day_reports
      UNION ALL SELECT line_id, date FROM day_demand
    ) AS days
    WHERE line_id = ${row.id} AND date > ${after} AND date < ${firstOpenDay}
      AND date >= least(${row.firstDay}, (SELECT min(date) FROM day_reports WHERE line_id = ${row.id}))
    ORDER BY date`;
}

interface StoredDay {
  basis: string | null;
  demand: string | null;
  report: string | null;
  version: number | null;
}

async function readDay(tx: Transaction, lineId: string, date: string): Promise<StoredDay> {
  const [day] = await tx.$queryRaw<StoredDay[]>`
    SELECT basis, demand, report, last_version AS version
    FROM (SELECT ${lineId}::text AS line_id, ${date}::text AS date) AS day
    LEFT JOIN past_days USING (line_id, date)
    LEFT JOIN day_demand USING (line_id, date)
    LEFT JOIN day_reports USING (line_id, date)
    LEFT JOIN planned_days USING (line_id, date)`;
  return day!;
}

async function readVersion(
  tx: Transaction,
  lineId: string,
  version: number | null,
): Promise<SolvedVersion | undefined> {
  if (version === null) return undefined;
  const { problem, plan } = await tx.planVersion.findUniqueOrThrow({
    where: { lineId_version: { lineId, version } },
    select: { problem: true, plan: true },
  });
  return { version, problem: JSON.parse(problem) as Problem, plan: JSON.parse(plan) as Plan };
}

function parsed<Value>(json: string | null): Value | undefined {
  return json === null ? undefined : (JSON.parse(json) as Value);
}
