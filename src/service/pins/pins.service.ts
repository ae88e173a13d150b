import { Injectable } from '@nestjs/common';
import { InputError } from '../../input/input-error';
import { pageOf, type Page } from '../../input/paging';
import { dateRange } from '../lines/date-range';
import { LineChanges } from '../lines/line-changes';
import { readLine, requireLine } from '../lines/line-state';
import type { DateRangeQuery } from '../lines/line.schema';
import type { Origin } from '../lines/origin';
import { Database } from '../../platform/database/database';
import type { Pin } from '../../ledger/facts/pin.schema';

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
      ({ date, runTime }) => ({ date, runTime }),
    );
  }

  pin(lineId: string, { date, runTime }: Pin, origin: Origin): Promise<void> {
    return this.changes.makeTo(lineId, async (change) => {
      const { firstOpenDay } = await readLine(change.tx, lineId, change.now);
      if (date < firstOpenDay) throw InputError.at('date', `is past: the first open day is ${firstOpenDay}`);
      const where = { lineId_date: { lineId, date } };
      if ((await change.tx.pin.findUnique({ where }))?.runTime === runTime) return;
      await change.tx.pin.upsert({ where, create: { lineId, date, runTime }, update: { runTime } });
      change.note(lineId, { type: 'pin', date }, origin);
    });
  }

  lift(lineId: string, date: string, origin: Origin): Promise<void> {
    return this.changes.makeTo(lineId, async (change) => {
      const { count } = await change.tx.pin.deleteMany({ where: { lineId, date } });
      if (count > 0) change.note(lineId, { type: 'pin-lifted', date }, origin);
    });
  }
}
