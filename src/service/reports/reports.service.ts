import { Injectable } from '@nestjs/common';
import { pageOf, type Page } from '../../input/paging';
import type { DayReport } from '../../ledger/facts/report.schema';
import { Database } from '../../platform/database/database';
import { isRepeatedRequest } from '../lines/applied-events';
import type { Guard } from '../lines/guard.schema';
import { dateRange } from '../lines/date-range';
import { LineChanges } from '../lines/line-changes';
import { requireLine } from '../lines/line-state';
import type { DateRangeQuery } from '../lines/line.schema';
import type { Origin } from '../lines/origin';
import { readingNotes } from '../lines/receipt.schema';
import { StaleUpdates } from '../lines/stale-updates';
import type { PostedEvent } from '../messages/request-reader';
import { ReportDraft, type TakenReport } from './report-draft';
import type { ReportReceipt } from './report-receipt.schema';
import { reportOf } from './reports.repository';

@Injectable()
export class ReportsService {
  constructor(
    private readonly database: Database,
    private readonly changes: LineChanges,
    private readonly stale: StaleUpdates,
  ) {}

  async post(lineId: string, posted: PostedEvent<DayReport>, guard: Guard): Promise<ReportReceipt> {
    const { records, withdrawn, origin } = posted;
    const taken = await this.changes.makeGuarded(lineId, guard, async (change) => {
      const content = records.length === 1 ? { ...{ lineId }, ...records[0] } : [records, withdrawn];
      if (await isRepeatedRequest(change, lineId, posted, content)) return undefined;
      const draft = new ReportDraft(change);
      for (const { date } of withdrawn) await draft.delete(lineId, date, origin);
      const all: TakenReport[] = [];
      for (const report of records) all.push(await draft.record(report, origin));
      await draft.store();
      return all;
    });
    if (!taken) return { duplicate: true, notes: [] };
    const notes = [...readingNotes(posted.notes), ...taken.flatMap((one) => one.notes())];
    return { duplicate: false, notes, stale: this.stale.count(taken.map(({ effect }) => effect)) || undefined };
  }

  withdraw(lineId: string, date: string, guard: Guard, origin: Origin): Promise<void> {
    return this.changes.makeGuarded(lineId, guard, (change) => new ReportDraft(change).remove(lineId, date, origin));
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
