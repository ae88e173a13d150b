import type { DayReport as ReportRow } from '../../generated/prisma/client';
import { partsOf, reportedOf, reportRevisionOf, type ReportDay } from '../../ledger/facts/day-report';
import type { DayReport } from '../../ledger/facts/report.schema';
import { packStamps, unpackParts, type PackedStamps } from '../../ledger/facts/revisions';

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
