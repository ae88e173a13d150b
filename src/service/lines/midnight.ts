import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Clock } from '../../platform/clock';
import { Config } from '../../platform/config/config';
import { Database } from '../../platform/database/database';
import { Loop } from '../../platform/loop';
import { Log } from '../../platform/observability/log';
import { LineChanges } from './line-changes';
import { dateIn, nextMidnight } from '../../ledger/line/line-time';
import { nextReceipt } from './origin';

const LOOK_EVERY_MS = 500;
const LINES_AT_ONCE = 500;

/** Moves each line on when its midnight has passed: once, however many replicas look and however long none did. */
@Injectable()
export class Midnight implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly loop: Loop;

  constructor(
    private readonly config: Config,
    private readonly database: Database,
    private readonly changes: LineChanges,
    private readonly clock: Clock,
    log: Log,
  ) {
    this.loop = new Loop('Rolling lines at midnight', log, LOOK_EVERY_MS, () => this.roll());
  }

  onApplicationBootstrap(): void {
    if (this.config.runs('planner')) this.loop.start();
  }

  onModuleDestroy(): Promise<void> {
    return this.loop.stop();
  }

  private async roll(): Promise<boolean> {
    const anyDue = await this.database.prisma.line.findFirst({
      where: { rollsAt: { lte: this.clock.now() } },
      select: { id: true },
    });
    if (!anyDue) return false;
    return this.changes.make(async (change) => {
      const { tx, now } = change;
      const due = await tx.$queryRaw<{ id: string; time_zone: string }[]>`
        SELECT id, time_zone FROM lines WHERE rolls_at <= ${now} LIMIT ${LINES_AT_ONCE} FOR NO KEY UPDATE SKIP LOCKED`;
      for (const timeZone of new Set(due.map((line) => line.time_zone))) {
        const ids = due.filter((line) => line.time_zone === timeZone).map(({ id }) => id);
        const today = dateIn(timeZone, now);
        await tx.line.updateMany({ where: { id: { in: ids } }, data: { today, rollsAt: nextMidnight(timeZone, now) } });
        for (const id of ids)
          change.note(
            id,
            { type: 'new-day', date: today },
            { via: 'clock', by: 'batch-planner', receipt: nextReceipt() },
          );
      }
      return due.length === LINES_AT_ONCE;
    });
  }
}
