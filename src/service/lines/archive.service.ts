import { Injectable } from '@nestjs/common';
import { Refusal } from '../../platform/http/refusal';
import { Log } from '../../platform/observability/log';
import type { Change } from './change';
import { refuseUnseenChanges } from './change-count';
import type { Guard } from './guard.schema';
import { LineChanges } from './line-changes';
import { noSuchLine } from './line-state';
import type { Origin } from './origin';

const PURGED_AT_ONCE = 2000;

/** Takes lines out of use in two steps, so that one slip cannot remove a line's history. */
@Injectable()
export class ArchiveService {
  constructor(
    private readonly changes: LineChanges,
    private readonly log: Log,
  ) {}

  archive(id: string, guard: Guard, origin: Origin): Promise<void> {
    return this.changes.make(async (change) => {
      if (await isArchived(change, id, guard)) return;
      // Without its lease, a solve that is under way stores nothing.
      const idle = { rollsAt: null, lease: null, leaseUntil: null, failures: 0, failure: null };
      await change.tx.line.update({ where: { id }, data: { archivedAt: change.now, ...idle }, select: { id: true } });
      change.note(id, { type: 'settings', changes: [{ field: 'archived', from: false, to: true }] }, origin);
    });
  }

  async purge(id: string, guard: Guard, { by }: Origin): Promise<void> {
    await this.changes.make(async (change) => {
      if (!(await isArchived(change, id, guard)))
        throw new Refusal(409, `The line "${id}" is in use. Archive it first, by the same request without purge.`);
      const { tx } = change;
      // Consumers skip version numbers that they have seen, so a new line of this id must not use them again.
      await tx.$executeRaw`
        INSERT INTO version_floors (line_id, version) SELECT id, latest_version FROM lines WHERE id = ${id}
        ON CONFLICT (line_id) DO UPDATE SET version = greatest(version_floors.version, excluded.version)`;
      const where = { lineId: id };
      await tx.outbox.deleteMany({ where });
      await inBatches((limit) => tx.planVersion.deleteMany({ where, limit }));
      await tx.plannedDay.deleteMany({ where });
      await tx.pastDay.deleteMany({ where });
      await inBatches((limit) => tx.cause.deleteMany({ where, limit }));
      await tx.pin.deleteMany({ where });
      await tx.dayReport.deleteMany({ where });
      await tx.dayDemand.deleteMany({ where });
      await tx.withdrawnDay.deleteMany({ where });
      await tx.uploadChoices.deleteMany({ where });
      await tx.appliedEvent.deleteMany({ where });
      await tx.deadLetter.deleteMany({ where });
      await tx.line.delete({ where: { id }, select: { id: true } });
    });
    this.log.info({ lineId: id, by }, 'Line purged');
  }
}

/** All of a long history in one statement would pass its time limit, however often it was tried. */
async function inBatches(remove: (limit: number) => Promise<{ count: number }>): Promise<void> {
  while ((await remove(PURGED_AT_ONCE)).count === PURGED_AT_ONCE);
}

async function isArchived(change: Change, id: string, guard: Guard): Promise<boolean> {
  await change.lock([id]);
  const line = change.lines.get(id);
  if (!line) throw noSuchLine(id);
  await refuseUnseenChanges(change, id, guard, true);
  return line.archived;
}
