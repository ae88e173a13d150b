import { checkedReport } from '../../ledger/facts/checks';
import { applyReport, emptyReport, figuresUnder, reportedOf, type ReportDay } from '../../ledger/facts/day-report';
import { reportNotes } from '../../ledger/facts/notes';
import type { DayRuns } from '../../ledger/facts/pin.schema';
import type { DayReport } from '../../ledger/facts/report.schema';
import type { Effect } from '../../ledger/facts/revisions';
import { fieldChanges } from '../../ledger/line/field-changes';
import { lineDate } from '../../ledger/line/line-time';
import type { Warning } from '../../model/plan.schema';
import type { Statements } from '../../platform/database/statements';
import type { Change } from '../lines/change';
import { readLine, type LineState } from '../lines/line-state';
import type { Origin } from '../lines/origin';
import { dayRunsOf } from '../lines/stored-runs';
import { keepWithdrawn, withdrawnStamps } from '../lines/withdrawn-days';
import { deleteReportRow, readReportRow, reportDayOf, reportRow, writeReportRow } from './reports.repository';

/** Past this many, the days in hand are stored and let go. */
const FIGURES_IN_HAND = 300_000;

export interface TakenReport {
  effect: Effect;
  /** Only a sender who waits for an answer is told them. */
  notes(): Warning[];
}

interface DayInHand {
  lineId: string;
  date: string;
  day: ReportDay;
  exists: boolean;
  planned?: DayRuns;
  hours: number | null;
  /** That of the last report which is not stored yet. */
  receipt?: number;
}

/**
 * The reports of one transaction, whose lines must be locked. A day is read and written once however many reports merge
 * into it, or a stock count that comes a product at a time would hold up every other line. `store` must come last.
 */
export class ReportDraft {
  private readonly lines = new Map<string, LineState>();
  private readonly days = new Map<string, DayInHand>();
  private figures = 0;

  constructor(private readonly change: Change<Statements>) {}

  /** One that is refused changes nothing. */
  async record({ lineId, ...sent }: DayReport, origin: Origin): Promise<TakenReport> {
    const { change } = this;
    const line = this.lines.get(lineId) ?? (await readLine(change.tx, lineId, change.now));
    this.lines.set(lineId, line);
    const dated = { ...sent, ...lineDate(line.settings, sent.date) };
    const arrival = change.arrivalOf(origin);
    if (arrival.replayed && arrival.receipt < (await this.deletedAt(lineId, dated.date)))
      return { effect: { changed: [], outranked: [], stale: true }, notes: () => [] };
    const held = await this.inHand(lineId, dated.date);
    const { date, day, exists, planned, hours } = held;
    const fact = checkedReport(line, dated, planned);

    const { ids } = change.lines.get(lineId)!;
    const [before, { writtenDate }] = [figuresUnder(day, fact, ids), day];
    const effect = applyReport(day, fact, arrival, ids);
    held.receipt = origin.receipt;
    if (!exists || effect.changed.length > 0 || writtenDate !== day.writtenDate) {
      const changes = fieldChanges(reportedOf(before), reportedOf(figuresUnder(day, fact, ids)));
      change.note(lineId, { type: 'day-closed', date, changes, parts: effect.changed }, origin);
    }
    // A new row may move the line's first open day, by which its next report is judged.
    if (!exists) {
      await this.write(held);
      this.lines.delete(lineId);
    }
    return { effect, notes: () => reportNotes(line, { fact, effect }, hours) };
  }

  /** For a row that its source has deleted. Unlike `remove`, it also voids the older reports that wait as dead letters. */
  async delete(lineId: string, dateOrTimestamp: string, origin: Origin): Promise<void> {
    const { tx, lines } = this.change;
    const { date } = lineDate(lines.get(lineId)!.settings, dateOrTimestamp);
    const receipt = Math.max(origin.receipt, await this.deletedAt(lineId, date));
    await keepWithdrawn(tx, 'report', [{ lineId, date, stamps: JSON.stringify({ receipt }) }]);
    const { parts } = (await this.inHand(lineId, date)).day;
    const sentAgain = [parts.whole, ...parts.stamps.values()].some((stamp) => stamp && stamp.receipt > origin.receipt);
    if (!(sentAgain && this.change.arrivalOf(origin).replayed)) await this.remove(lineId, date, origin);
  }

  async remove(lineId: string, dateOrTimestamp: string, origin: Origin): Promise<void> {
    const { change } = this;
    const { date } = lineDate(change.lines.get(lineId)!.settings, dateOrTimestamp);
    const { day, exists } = await this.inHand(lineId, date);
    if (!exists) return;
    await deleteReportRow(change.tx, lineId, date);
    this.days.delete(keyOf(lineId, date));
    this.lines.delete(lineId);
    change.note(lineId, { type: 'report-withdrawn', date, changes: fieldChanges(reportedOf(day), {}) }, origin);
  }

  async store(): Promise<void> {
    for (const held of this.days.values()) await this.write(held);
    this.days.clear();
    this.figures = 0;
  }

  private async deletedAt(lineId: string, date: string): Promise<number> {
    const stamps = await withdrawnStamps(this.change.tx, 'report', { lineId, date });
    return stamps ? (JSON.parse(stamps) as { receipt: number }).receipt : 0;
  }

  private async write(held: DayInHand): Promise<void> {
    const { lineId, date, day, receipt } = held;
    if (receipt === undefined) return;
    await writeReportRow(this.change.tx, reportRow(lineId, date, day, receipt));
    [held.exists, held.receipt] = [true, undefined];
  }

  private async inHand(lineId: string, date: string): Promise<DayInHand> {
    const held = this.days.get(keyOf(lineId, date));
    if (held) return held;
    if (this.figures > FIGURES_IN_HAND) await this.store();
    const { tx } = this.change;
    const [known] = await tx.$queryRaw<{ runTime: number | null; runs: string | null; hours: number | null }[]>`
      SELECT run_time AS "runTime", runs, max_run_time AS hours
      FROM (SELECT ${lineId}::text AS line_id, ${date}::text AS date) AS day
      LEFT JOIN day_demand USING (line_id, date)
      LEFT JOIN (SELECT * FROM planned_days WHERE NOT dropped) AS planned USING (line_id, date)`;
    const { runTime, runs, hours } = known!;
    const stored = await readReportRow(tx, lineId, date);
    const day = stored ? reportDayOf(stored) : emptyReport();
    const planned = runTime === null ? undefined : dayRunsOf({ runTime, runs });
    const read = { lineId, date, day, exists: stored !== undefined, planned, hours };
    this.figures += day.parts.values.size;
    this.days.set(keyOf(lineId, date), read);
    return read;
  }
}

function keyOf(lineId: string, date: string): string {
  return `${lineId} ${date}`;
}
