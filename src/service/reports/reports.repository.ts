import type { DayReport as ReportRow } from '../../generated/prisma/client';
import { partsOf, reportedOf, reportRevisionOf, type ReportDay } from '../../ledger/facts/day-report';
import type { DayReport } from '../../ledger/facts/report.schema';
import { packStamps, unpackParts, type PackedStamps } from '../../ledger/facts/revisions';
import type { Statements } from '../../platform/database/statements';

export function reportOf(json: string): DayReport {
  return JSON.parse(json) as DayReport;
}

export function reportDayOf({ report, stamps, receipt, knownSince, writtenDate }: ReportRow): ReportDay {
  // The first release stored only when the whole report was received.
  const unranked = { whole: { revision: null, receipt: Number(receipt), ranked: false }, merged: [] };
  const parts = unpackParts(
    partsOf(reportOf(report)),
    stamps === null ? unranked : (JSON.parse(stamps) as PackedStamps),
  );
  return { parts, knownSince: Number(knownSince), writtenDate };
}

export function reportRow(lineId: string, date: string, day: ReportDay, receipt: number): ReportRow {
  const report: DayReport = { lineId, date, ...reportedOf(day), revision: reportRevisionOf(day) ?? undefined };
  return {
    lineId,
    date,
    report: JSON.stringify(report),
    receipt: BigInt(receipt),
    stamps: JSON.stringify(packStamps(day.parts)),
    knownSince: BigInt(day.knownSince),
    writtenDate: day.writtenDate,
  };
}

export async function readReportRow(tx: Statements, lineId: string, date: string): Promise<ReportRow | undefined> {
  const [row] = await tx.$queryRaw<ReportRow[]>`
    SELECT line_id AS "lineId", date, report, receipt, stamps, known_since AS "knownSince", written_date AS "writtenDate"
    FROM day_reports WHERE line_id = ${lineId} AND date = ${date}`;
  return row;
}

export async function writeReportRow(tx: Statements, row: ReportRow): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO day_reports (line_id, date, report, receipt, stamps, known_since, written_date)
    VALUES (${row.lineId}, ${row.date}, ${row.report}, ${row.receipt}, ${row.stamps}, ${row.knownSince}, ${row.writtenDate})
    ON CONFLICT (line_id, date) DO UPDATE
    SET report = excluded.report, receipt = excluded.receipt, stamps = excluded.stamps,
        known_since = excluded.known_since, written_date = excluded.written_date`;
}

export async function deleteReportRow(tx: Statements, lineId: string, date: string): Promise<void> {
  await tx.$executeRaw`DELETE FROM day_reports WHERE line_id = ${lineId} AND date = ${date}`;
}
