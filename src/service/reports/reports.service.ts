import { Injectable } from '@nestjs/common';
import { InputError } from '../../input/input-error';
import { pageOf, type Page } from '../../input/paging';
import { isRepeatedRequest } from '../lines/applied-events';
import { dateRange } from '../lines/date-range';
import { LineChanges, type Change } from '../lines/line-changes';
import { lastHorizonDay } from '../../ledger/posing/line-problem';
import { readLine, requireLine, type LineState } from '../lines/line-state';
import { lineDate } from '../../ledger/line/line-time';
import type { DateRangeQuery } from '../lines/line.schema';
import type { Origin } from '../lines/origin';
import { Database } from '../../platform/database/database';
import type { DayReport } from '../../ledger/facts/report.schema';

@Injectable()
export class ReportsService {
  constructor(
    private readonly database: Database,
    private readonly changes: LineChanges,
  ) {}

  /** Where reports from Kafka and from HTTP both end. The report's line must be locked. */
  async record(change: Change, sent: DayReport, origin: Origin): Promise<void> {
    const { lineId } = sent;
    const line = await readLine(change.tx, lineId, change.now);
    const date = lineDate(line.settings.timeZone, sent.date);
    refuseFutureDay(line, date);

    const where = { lineId_date: { lineId, date } };
    const stored = await change.tx.dayReport.findUnique({ where });
    if (stored && origin.via === 'replay' && origin.receipt < stored.receipt) return;
    const data = { report: JSON.stringify({ ...sent, date }), receipt: origin.receipt };
    await change.tx.dayReport.upsert({
      where,
      create: { lineId, date, ...data },
      update: data,
      select: { date: true },
    });
    if (stored?.report !== data.report) change.note(lineId, { type: 'day-closed', date }, origin);
  }

  post(report: DayReport, origin: Origin): Promise<{ duplicate: boolean }> {
    return this.changes.makeTo(report.lineId, async (change) => {
      const duplicate = await isRepeatedRequest(change.tx, report.lineId, origin, report, change.now);
      if (!duplicate) await this.record(change, report, origin);
      return { duplicate };
    });
  }

  withdraw(lineId: string, date: string, origin: Origin): Promise<void> {
    return this.changes.makeTo(lineId, async (change) => {
      const { count } = await change.tx.dayReport.deleteMany({ where: { lineId, date } });
      if (count > 0) change.note(lineId, { type: 'report-withdrawn', date }, origin);
    });
  }

  async list(lineId: string, query: DateRangeQuery): Promise<Page<DayReport>> {
    await requireLine(this.database.prisma, lineId);
    const rows = await this.database.prisma.dayReport.findMany(dateRange(lineId, query));
    return pageOf(
      rows,
      query.limit,
      ({ date }) => date,
      ({ report }) => JSON.parse(report) as DayReport,
    );
  }
}

/** A report moves the first open day past it, so a mistyped year would strand the line. */
function refuseFutureDay({ settings, today, firstOpenDay }: LineState, date: string): void {
  const last = settings.startDate ? lastHorizonDay(settings, firstOpenDay) : today;
  if (date <= last) return;
  throw InputError.at(
    'date',
    settings.startDate
      ? `${date} is past the line's horizon, which ends on ${last}`
      : `${date} is after today, ${last} in ${settings.timeZone}`,
  );
}
