import { Injectable } from '@nestjs/common';
import { daysBetween } from '../../input/dates';
import { pageOf, type Page } from '../../input/paging';
import { checkedPin } from '../../ledger/facts/checks';
import type { Pin, PinBody } from '../../ledger/facts/pin.schema';
import { fieldChanges } from '../../ledger/line/field-changes';
import type { Standing } from '../../ledger/line/standing';
import { Database } from '../../platform/database/database';
import type { Change } from '../lines/change';
import type { Guard } from '../lines/guard.schema';
import { dateRange } from '../lines/date-range';
import { LineChanges } from '../lines/line-changes';
import { readLine, requireLine } from '../lines/line-state';
import type { DateRangeQuery } from '../lines/line.schema';
import type { Origin } from '../lines/origin';
import { dayRunsOf, storedRuns } from '../lines/stored-runs';

@Injectable()
export class PinsService {
  constructor(
    private readonly database: Database,
    private readonly changes: LineChanges,
  ) {}

  async list(lineId: string, query: DateRangeQuery): Promise<Page<Pin>> {
    await requireLine(this.database.prisma, lineId);
    const pins = await this.database.prisma.pin.findMany(dateRange(lineId, query));
    return pageOf(
      pins,
      query.limit,
      ({ date }) => date,
      (row) => ({ date: row.date, ...dayRunsOf(row) }),
    );
  }

  pin(lineId: string, date: string, body: PinBody, guard: Guard, origin: Origin): Promise<Pin> {
    return this.changes.makeGuarded(lineId, guard, async (change) => {
      const pin = checkedPin(await readLine(change.tx, lineId, change.now), date, body);
      await this.record(change, lineId, pin, origin);
      return pin;
    });
  }

  lift(lineId: string, date: string, guard: Guard, origin: Origin): Promise<void> {
    return this.changes.makeGuarded(lineId, guard, async (change) =>
      this.remove(change, lineId, await readLine(change.tx, lineId, change.now), date, origin),
    );
  }

  /** The line must be locked, and the pin checked. */
  async record(change: Change, lineId: string, { date, ...runs }: Pin, origin: Origin): Promise<void> {
    const where = { lineId_date: { lineId, date } };
    const stored = await change.tx.pin.findUnique({ where });
    const changes = [...fieldChanges(stored ? dayRunsOf(stored) : {}, runs)];
    if (changes.length === 0) return;
    await change.tx.pin.upsert({ where, create: { lineId, date, ...storedRuns(runs) }, update: storedRuns(runs) });
    change.note(lineId, { type: 'pin', date, changes }, origin);
  }

  /** Lifts the day's pin, and has the day planned afresh even if it is frozen. The line must be locked. */
  async remove(change: Change, lineId: string, line: Standing, date: string, origin: Origin): Promise<void> {
    const { tx } = change;
    const where = { lineId, date };
    const stored = await tx.pin.findFirst({ where });
    const daysAhead = daysBetween(line.firstOpenDay, date);
    const frozen = daysAhead >= 0 && daysAhead < line.settings.frozenDays;
    if (!stored && !frozen) return;
    await tx.pin.deleteMany({ where });
    if (daysAhead >= 0)
      await tx.plannedDay.updateMany({
        where: { ...where, dropped: false },
        data: { thawedBy: change.lines.get(lineId)!.changeCount + 1 },
      });
    const changes = stored ? fieldChanges(dayRunsOf(stored), {}) : [{ field: 'frozen', from: true, to: false }];
    change.note(lineId, { type: 'pin-lifted', date, changes }, origin);
  }
}
