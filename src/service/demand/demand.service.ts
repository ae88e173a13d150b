import { setImmediate as breathe } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { pageOf, type Page } from '../../input/paging';
import { demandNotes, unknownProductsIn } from '../../ledger/facts/notes';
import type { DemandUpdate } from '../../ledger/facts/update.schema';
import { lineDate } from '../../ledger/line/line-time';
import { ProductIds } from '../../ledger/line/product-ids';
import type { Warning } from '../../model/plan.schema';
import { Clock } from '../../platform/clock';
import { Database, type Transaction } from '../../platform/database/database';
import type { Statements } from '../../platform/database/statements';
import { isRepeatedRequest } from '../lines/applied-events';
import type { Change } from '../lines/change';
import type { Guard } from '../lines/guard.schema';
import { dateRange } from '../lines/date-range';
import { LineChanges } from '../lines/line-changes';
import { archivedLine, readLine, requireLine, type LineState } from '../lines/line-state';
import type { DateRangeQuery } from '../lines/line.schema';
import { termsOf } from '../lines/locked-lines';
import type { Origin } from '../lines/origin';
import { readingNotes } from '../lines/receipt.schema';
import { StaleUpdates } from '../lines/stale-updates';
import { dropWithdrawn, keepWithdrawn } from '../lines/withdrawn-days';
import type { PostedEvent } from '../messages/request-reader';
import {
  allOrNothing,
  datesChangedBy,
  draftDemand,
  supposing,
  type DemandDraft,
  type ReceivedUpdate,
} from './demand-draft';
import { openDemand, overwritesOf, unnamedBy } from './demand-preview';
import { deleteDemandRows, storedDemand, writeDemandRows } from './demand.repository';
import type { DemandPreview, DemandReceipt, StoredDemand } from './demand.schema';

/** `snapshot` says that the updates are all the open demand. */
export type PostedDemand = Omit<PostedEvent<DemandUpdate>, 'withdrawn'> & { snapshot: boolean };

@Injectable()
export class DemandService {
  constructor(
    private readonly database: Database,
    private readonly changes: LineChanges,
    private readonly stale: StaleUpdates,
    private readonly clock: Clock,
  ) {}

  /** Where demand from Kafka, from HTTP and from files all ends. The updates' lines must be locked. */
  async record(change: Change<Statements>, received: readonly ReceivedUpdate[]): Promise<DemandDraft> {
    const draft = await draftDemand(change, received);
    await writeDemandRows(
      change.tx,
      draft.days.map(({ after }) => after),
      draft.days.every(({ before }) => !before),
    );
    await deleteDemandRows(change.tx, draft.emptied);
    await keepWithdrawn(change.tx, 'demand', draft.emptied);
    await dropWithdrawn(change.tx, 'demand', draft.returned);
    for (const { fact, effect, effective, received } of draft.taken)
      if (effective)
        change.note(fact.lineId, { type: 'demand', date: fact.date, parts: effect.changed }, received.origin);
    return draft;
  }

  async post(lineId: string, posted: PostedDemand, guard: Guard): Promise<DemandReceipt> {
    const accepted = posted.records.length;
    const stored = await this.changes.makeGuarded(lineId, guard, async (change) => {
      const content = posted.snapshot ? { snapshot: posted.records } : posted.records;
      if (await isRepeatedRequest(change, lineId, posted, content)) return undefined;
      const line = await readLine(change.tx, lineId, change.now);
      return { line, draft: allOrNothing(await this.record(change, await updatesOf(change.tx, line, posted))) };
    });
    if (!stored) return { accepted, changedDates: [], duplicate: true, notes: [] };
    const { line, draft } = stored;
    return {
      accepted,
      changedDates: datesChangedBy(draft),
      duplicate: false,
      notes: [...readingNotes(posted.notes), ...(await notesOn(line, draft))],
      stale: this.stale.count(draft.taken.map(({ effect }) => effect)) || undefined,
    };
  }

  async preview(lineId: string, posted: PostedDemand): Promise<DemandPreview> {
    const { line, draft, stored } = await this.database.snapshot(async (tx) => {
      const line = await readLine(tx, lineId, this.clock.now());
      if (line.row.archivedAt) throw archivedLine(lineId);
      const drafter = supposing(tx, lineId, termsOf(line.settings));
      const draft = allOrNothing(await draftDemand(drafter, await updatesOf(tx, line, posted)));
      return { line, draft, stored: await openDemand(tx, line) };
    });
    // Comparing a large file takes seconds, for which no transaction may idle.
    return {
      changedDates: datesChangedBy(draft),
      ...(await overwritesOf(draft)),
      ...(await unnamedBy(stored, draft)),
      changeCount: Number(line.row.lastChange),
      notes: [...readingNotes(posted.notes), ...(await notesOn(line, draft))],
      stale: draft.taken.filter(({ effect }) => effect.stale).length || undefined,
    };
  }

  forget(lineId: string, date: string, guard: Guard, origin: Origin): Promise<void> {
    return this.changes.makeGuarded(lineId, guard, async (change) => {
      const { count } = await change.tx.dayDemand.deleteMany({ where: { lineId, date } });
      await dropWithdrawn(change.tx, 'demand', [{ lineId, date }]);
      if (count > 0) change.note(lineId, { type: 'demand-forgotten', date }, origin);
    });
  }

  async list(lineId: string, query: DateRangeQuery): Promise<Page<StoredDemand>> {
    await requireLine(this.database.prisma, lineId);
    const rows = await this.database.prisma.dayDemand.findMany(dateRange(lineId, query));
    return pageOf(rows, query.limit, ({ date }) => date, storedDemand);
  }
}

async function notesOn(line: LineState, { taken }: DemandDraft): Promise<Warning[]> {
  const [ids, unknown] = [new ProductIds(line.settings.products), new Set<string>()];
  for (const [at, one] of taken.entries()) {
    if (at > 0) await breathe();
    for (const id of unknownProductsIn([one], ids)) unknown.add(id);
  }
  return demandNotes(line, taken, unknown);
}

/**
 * A snapshot replaces the open dates that it names and clears the others. On past dates it only merges, since an export of
 * open orders leaves out what has been delivered.
 */
async function updatesOf(
  tx: Transaction,
  line: LineState,
  { records, origin, snapshot }: PostedDemand,
): Promise<ReceivedUpdate[]> {
  if (!snapshot) return records.map((update) => ({ update, origin }));
  const { row, settings, firstOpenDay } = line;
  const where = { lineId: row.id, date: { gte: firstOpenDay }, demand: { not: '{}' } };
  const unnamed = new Set((await tx.dayDemand.findMany({ where, select: { date: true } })).map(({ date }) => date));
  const named = records.map((update): DemandUpdate => {
    const firstOfAnOpenDate = unnamed.delete(lineDate(settings, update.date).date);
    return { ...update, mode: firstOfAnOpenDate ? 'replace' : 'merge' };
  });
  const cleared = [...unnamed].map((date) => ({ lineId: row.id, date, demand: {} }));
  return [...named, ...cleared].map((update) => ({ update, origin }));
}
