import { Injectable } from '@nestjs/common';
import { pageOf, type Page } from '../../input/paging';
import { checkedReport } from '../../ledger/facts/checks';
import { applyReport, emptyReport, reportedOf } from '../../ledger/facts/day-report';
import { reportNotes } from '../../ledger/facts/notes';
import type { DayReport } from '../../ledger/facts/report.schema';
import type { Effect } from '../../ledger/facts/revisions';
import { fieldChanges } from '../../ledger/line/field-changes';
import { lineDate } from '../../ledger/line/line-time';
import type { Warning } from '../../model/plan.schema';
import { Database } from '../../platform/database/database';
import { isRepeatedRequest } from '../lines/applied-events';
import type { Change } from '../lines/change';
import type { Guard } from '../lines/guard.schema';
import { dateRange } from '../lines/date-range';
import { LineChanges } from '../lines/line-changes';
import { readLine, requireLine } from '../lines/line-state';
import type { DateRangeQuery } from '../lines/line.schema';
import type { Origin } from '../lines/origin';
import { readingNotes } from '../lines/receipt.schema';
import { StaleUpdates } from '../lines/stale-updates';
import { dayRunsOf } from '../lines/stored-runs';
import type { PostedEvent } from '../messages/request-reader';
import type { ReportReceipt } from './report-receipt.schema';
import { reportDayOf, reportOf, reportRow } from './reports.repository';

export interface TakenReport {
  effect: Effect;
  notes: Warning[];
}

@Injectable()
export class ReportsService {
  constructor(
    private readonly database: Database,
    private readonly changes: LineChanges,
    private readonly stale: StaleUpdates,
  ) {}

  /** Where reports from Kafka and from HTTP both end. The line must be locked. One that is refused writes nothing. */
  async record(change: Change, { lineId, ...sent }: DayReport, origin: Origin): Promise<TakenReport> {
    const { tx } = change;
    const line = await readLine(tx, lineId, change.now);
    const dated = { ...sent, ...lineDate(line.settings, sent.date) };
    const { date } = dated;
    const where = { lineId_date: { lineId, date } };
    const [known] = await tx.$queryRaw<{ runTime: number | null; runs: string | null; hours: number | null }[]>`
      SELECT run_time AS "runTime", runs, max_run_time AS hours
      FROM (SELECT ${lineId}::text AS line_id, ${date}::text AS date) AS day
      LEFT JOIN day_demand USING (line_id, date)
      LEFT JOIN (SELECT * FROM planned_days WHERE NOT dropped) AS planned USING (line_id, date)`;
    const { runTime, runs, hours } = known!;
    const fact = checkedReport(line, dated, runTime === null ? undefined : dayRunsOf({ runTime, runs }));

    const stored = await tx.dayReport.findUnique({ where });
    const day = stored ? reportDayOf(stored) : emptyReport();
    const before = reportedOf(day);
    const effect = applyReport(day, fact, change.arrivalOf(origin), change.lines.get(lineId)!.ids);
    const row = reportRow(lineId, date, day, origin.receipt);
    await tx.dayReport.upsert({ where, create: row, update: row, select: { date: true } });
    if (!stored || effect.changed.length > 0 || stored.writtenDate !== row.writtenDate) {
      const changes = fieldChanges(before, reportedOf(day));
      change.note(lineId, { type: 'day-closed', date, changes, parts: effect.changed }, origin);
    }
    return { effect, notes: reportNotes(line, { fact, effect }, hours) };
  }

  /** The line must be locked. */
  async remove(change: Change, lineId: string, dateOrTimestamp: string, origin: Origin): Promise<void> {
    const { date } = lineDate(change.lines.get(lineId)!.settings, dateOrTimestamp);
    const where = { lineId_date: { lineId, date } };
    const stored = await change.tx.dayReport.findUnique({ where });
    if (!stored) return;
    await change.tx.dayReport.delete({ where, select: { date: true } });
    const changes = fieldChanges(reportedOf(reportDayOf(stored)), {});
    change.note(lineId, { type: 'report-withdrawn', date, changes }, origin);
  }

  async post(lineId: string, posted: PostedEvent<DayReport>, guard: Guard): Promise<ReportReceipt> {
    const { records, withdrawn, origin } = posted;
    const taken = await this.changes.makeGuarded(lineId, guard, async (change) => {
      const content = records.length === 1 ? { ...{ lineId }, ...records[0] } : [records, withdrawn];
      if (await isRepeatedRequest(change, lineId, posted, content)) return undefined;
      for (const { date } of withdrawn) await this.remove(change, lineId, date, origin);
      const all: TakenReport[] = [];
      for (const report of records) all.push(await this.record(change, report, origin));
      return all;
    });
    if (!taken) return { duplicate: true, notes: [] };
    const notes = [...readingNotes(posted.notes), ...taken.flatMap((one) => one.notes)];
    return { duplicate: false, notes, stale: this.stale.count(taken.map(({ effect }) => effect)) || undefined };
  }

  withdraw(lineId: string, date: string, guard: Guard, origin: Origin): Promise<void> {
    return this.changes.makeGuarded(lineId, guard, (change) => this.remove(change, lineId, date, origin));
  }

  async list(lineId: string, query: DateRangeQuery): Promise<Page<DayReport>> {
    await requireLine(this.database.prisma, lineId);
    const rows = await this.database.prisma.dayReport.findMany(dateRange(lineId, query));
    return pageOf(
      rows,
      query.limit,
      ({ date }) => date,
      ({ report }) => reportOf(report),
    );
  }
}
