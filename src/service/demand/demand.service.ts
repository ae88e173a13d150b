import { Injectable } from '@nestjs/common';
import { pageOf, type Page } from '../../input/paging';
import { isRepeatedRequest } from '../lines/applied-events';
import { dateRange } from '../lines/date-range';
import { LineChanges, type Change } from '../lines/line-changes';
import { requireLine } from '../lines/line-state';
import type { DateRangeQuery } from '../lines/line.schema';
import type { Origin } from '../lines/origin';
import { Database } from '../../platform/database/database';
import { draftDemand, type DemandDraft, type ReceivedUpdate } from './demand-draft';
import { dayOfRow, storedDemand, writeDemandRows } from './demand.repository';
import type { DemandPreview, DemandReceipt, DemandUpdate, StoredDemand } from './demand.schema';

const OVERWRITES_LISTED = 200;

@Injectable()
export class DemandService {
  constructor(
    private readonly database: Database,
    private readonly changes: LineChanges,
  ) {}

  /** Where demand from Kafka, from HTTP and from files all ends. The updates' lines must be locked. */
  async record(change: Change, received: readonly ReceivedUpdate[]): Promise<DemandDraft> {
    const draft = await draftDemand(change.tx, change.timeZones, received);
    await writeDemandRows(
      change.tx,
      draft.days.map(({ after }) => after),
      draft.days.every(({ before }) => !before),
    );
    for (const { update, origin } of draft.effective)
      change.note(update.lineId, { type: 'demand', date: update.date }, origin);
    return draft;
  }

  post(lineId: string, updates: DemandUpdate[], origin: Origin): Promise<DemandReceipt> {
    return this.changes.makeTo(lineId, async (change) => {
      const duplicate = await isRepeatedRequest(change.tx, lineId, origin, updates, change.now);
      const changedDates = duplicate
        ? []
        : datesChangedBy(
            await this.record(
              change,
              updates.map((update) => ({ update, origin })),
            ),
          );
      return { accepted: updates.length, changedDates, duplicate };
    });
  }

  async preview(lineId: string, timeZone: string, updates: DemandUpdate[], origin: Origin): Promise<DemandPreview> {
    const draft = await draftDemand(
      this.database.prisma,
      new Map([[lineId, timeZone]]),
      updates.map((update) => ({ update, origin })),
    );
    const preview: DemandPreview = { changedDates: datesChangedBy(draft), overwriteCount: 0, overwrites: [] };
    for (const { before, after } of draft.days) {
      const { demand } = dayOfRow(after);
      for (const [productId, from] of before ? dayOfRow(before).demand : []) {
        const to = demand.get(productId) ?? null;
        if (from === (to ?? 0)) continue;
        if (preview.overwriteCount++ < OVERWRITES_LISTED)
          preview.overwrites.push({ date: after.date, productId, from, to });
      }
    }
    return preview;
  }

  async list(lineId: string, query: DateRangeQuery): Promise<Page<StoredDemand>> {
    await requireLine(this.database.prisma, lineId);
    const rows = await this.database.prisma.dayDemand.findMany(dateRange(lineId, query));
    return pageOf(rows, query.limit, ({ date }) => date, storedDemand);
  }
}

function datesChangedBy({ effective }: DemandDraft): string[] {
  return [...new Set(effective.map(({ update }) => update.date))].sort();
}
