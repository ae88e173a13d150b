import { Prisma } from '../../generated/prisma/client';
import type { DayBasis, PublishedDay } from '../../ledger/past/day-basis';
import { readPosition } from '../../ledger/past/position';
import type { Diary, PastRecords, SettledDay } from '../../ledger/past/settle';
import type { Plan } from '../../model/plan.schema';
import type { ShopProblem } from '../../model/shop.schema';
import type { Transaction } from '../../platform/database/database';
import { unpackDemand, type PackedDemand } from '../demand/packed-demand';
import type { LineState } from '../lines/line-state';
import { dayRunsOf } from '../lines/stored-runs';
import { reportOf } from '../reports/reports.repository';

/** Of a row of past_days. `planned` is the first field of every stored basis. */
export const HAD_A_PLAN = Prisma.sql`left(basis, 15) <> '{"planned":null'`;

/** A line's past in PostgreSQL. A what-if reads it without storing what it works out. */
export class StoredPast implements PastRecords {
  private readonly lineId: string;
  private lastRead?: { version: number; problem: ShopProblem; plan: Plan };

  constructor(
    private readonly tx: Transaction,
    private readonly line: LineState,
    private readonly stores: boolean,
  ) {
    this.lineId = line.row.id;
  }

  async lastSure(date: string, unplannedBefore: string): ReturnType<PastRecords['lastSure']> {
    const [row] = await this.tx.$queryRaw<{ date: string; position: string }[]>`
      SELECT date, position FROM past_days
      WHERE line_id = ${this.lineId} AND date < ${date} AND NOT doubted AND (date < ${unplannedBefore} OR ${HAD_A_PLAN})
      ORDER BY date DESC LIMIT 1`;
    return row && { date: row.date, position: readPosition(row.position) };
  }

  async diary(from: string, to: string): Promise<Diary> {
    const within = Prisma.sql`line_id = ${this.lineId} AND date BETWEEN ${from} AND ${to}`;
    const rows = await this.tx.$queryRaw<{ kind: keyof Diary; date: string; since: number }[]>`
      SELECT 'demand' AS kind, date, known_since::float8 AS since FROM day_demand WHERE ${within}
      UNION ALL SELECT 'reports', date, known_since::float8 FROM day_reports WHERE ${within}
      UNION ALL SELECT 'planned', date, 0 FROM planned_days WHERE ${within} AND NOT dropped`;
    const diary: Diary = { demand: new Map(), reports: new Map(), planned: new Set() };
    for (const { kind, date, since } of rows) {
      if (kind === 'planned') diary.planned.add(date);
      else diary[kind].set(date, since);
    }
    return diary;
  }

  async facts(date: string): ReturnType<PastRecords['facts']> {
    type Row = Omit<PackedDemand, 'demand'> & Record<'basis' | 'demand' | 'report', string | null>;
    const [row] = await this.tx.$queryRaw<Row[]>`
      SELECT date, basis, demand, max_run_time AS "maxRunTime", receipts, report
      FROM (SELECT ${this.lineId}::text AS line_id, ${date}::text AS date) AS day
      LEFT JOIN past_days USING (line_id, date)
      LEFT JOIN day_demand USING (line_id, date)
      LEFT JOIN day_reports USING (line_id, date)`;
    const { basis, demand, report, ...rest } = row!;
    return {
      basis: basis === null ? undefined : (JSON.parse(basis) as DayBasis),
      demand: demand === null ? undefined : unpackDemand({ ...rest, demand }),
      report: report === null ? undefined : reportOf(report),
    };
  }

  async published(date: string): Promise<PublishedDay | undefined> {
    const { tx, lineId } = this;
    const row = await tx.plannedDay.findUnique({ where: { lineId_date: { lineId, date } } });
    if (!row || row.dropped) return undefined;
    const version = row.lastVersion;
    if (this.lastRead?.version !== version) {
      const where = { lineId_version: { lineId, version } };
      const stored = await tx.planVersion.findUnique({ where, select: { problem: true, plan: true } });
      if (!stored)
        return { version, day: JSON.parse(row.published ?? JSON.stringify(dayRunsOf(row))) as PublishedDay['day'] };
      this.lastRead = {
        version,
        problem: JSON.parse(stored.problem) as ShopProblem,
        plan: JSON.parse(stored.plan) as Plan,
      };
    }
    const { problem, plan } = this.lastRead;
    return { version, problem, day: plan.days.find((day) => day.date === date)! };
  }

  async keep({ date, basis, outcome, position }: SettledDay): Promise<void> {
    if (!this.stores) return;
    await this.tx.$executeRaw`
      INSERT INTO past_days (line_id, date, basis, outcome, position)
      VALUES (${this.lineId}, ${date}, ${JSON.stringify(basis)}, ${JSON.stringify(outcome)}, ${JSON.stringify(position)})
      ON CONFLICT (line_id, date) DO UPDATE
      SET basis = excluded.basis, outcome = excluded.outcome, position = excluded.position, doubted = false`;
  }

  async tidy(sure: string, kept: string[], stop: string): Promise<void> {
    if (!this.stores) return;
    const inDoubt = Prisma.sql`date >= ${stop} AND date < ${this.line.firstOpenDay}`;
    await this.tx.$executeRaw`
      WITH doubted AS (UPDATE past_days SET doubted = true WHERE line_id = ${this.lineId} AND ${inDoubt} AND NOT doubted)
      DELETE FROM past_days
      WHERE line_id = ${this.lineId} AND date > ${sure} AND date <> ALL(${kept}::text[]) AND NOT (${inDoubt})`;
  }
}
