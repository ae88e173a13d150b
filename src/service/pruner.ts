import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Clock } from '../platform/clock';
import { Config } from '../platform/config/config';
import { Database } from '../platform/database/database';
import { isOverrun } from '../platform/database/outage';
import { Loop } from '../platform/loop';
import { Log } from '../platform/observability/log';
import { pruneVersions } from './prune-versions';

const PRUNE_EVERY_MS = 600_000;
const LINES_AT_ONCE = 50;
const DAY_MS = 86_400_000;

/** Removes up to `most` rows, and tells whether there may be more. */
type Removal = (most: number) => Promise<boolean>;

/** Removes the rows that only serve de-duplication or the outbox, and the history that has passed its retention. */
@Injectable()
export class Pruner implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly loops: Loop[];
  private lastLineId = '';

  constructor(
    private readonly config: Config,
    private readonly database: Database,
    private readonly clock: Clock,
    private readonly log: Log,
  ) {
    this.loops = [
      this.inBatches('Pruning identities', 10_000, (most) => this.identities(most)),
      this.inBatches('Pruning versions', 200, async (most) => (await this.outbox(most)) || this.versions(most)),
      this.inBatches('Pruning dead letters', 500, (most) => this.deadLetters(most)),
    ];
  }

  onApplicationBootstrap(): void {
    if (this.config.runs('relay')) for (const loop of this.loops) loop.start();
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all(this.loops.map((loop) => loop.stop()));
  }

  /** A batch that is too much for one statement is halved, until the backlog is gone. */
  private inBatches(name: string, usual: number, remove: Removal): Loop {
    let most = usual;
    return new Loop(name, this.log, PRUNE_EVERY_MS, async () => {
      try {
        if (await remove(most)) return true;
        most = usual;
        return false;
      } catch (error) {
        if (!isOverrun(error) || most === 1) throw error;
        most >>= 1;
        return true;
      }
    });
  }

  private async identities(most: number): Promise<boolean> {
    const where = { appliedAt: { lt: this.daysAgo(this.config.settings.EVENT_RETENTION_DAYS) } };
    return (await this.database.prisma.appliedEvent.deleteMany({ where, limit: most })).count === most;
  }

  /** The relay empties the outbox. With no Kafka, recent rows wait in case one is connected. */
  private async outbox(most: number): Promise<boolean> {
    if (this.config.kafka) return false;
    const { EVENT_RETENTION_DAYS, VERSION_RETENTION_DAYS = Infinity } = this.config.settings;
    const where = { plan: { createdAt: { lt: this.daysAgo(Math.min(EVENT_RETENTION_DAYS, VERSION_RETENTION_DAYS)) } } };
    return (await this.database.prisma.outbox.deleteMany({ where, limit: most })).count === most;
  }

  /** A few lines at a time, so that no round reads all the versions that are kept. */
  private async versions(most: number): Promise<boolean> {
    const days = this.config.settings.VERSION_RETENTION_DAYS;
    if (days === undefined) return false;
    const { prisma } = this.database;
    const lines = await prisma.line.findMany({
      where: { id: { gt: this.lastLineId } },
      orderBy: { id: 'asc' },
      take: LINES_AT_ONCE,
      select: { id: true },
    });
    const lineIds = lines.map(({ id }) => id);
    const count = await pruneVersions(prisma, lineIds, this.daysAgo(days), most);
    if (count > 0) this.log.info({ count }, 'Versions pruned');
    if (count < most) this.lastLineId = lineIds.at(-1) ?? '';
    return lineIds.length > 0;
  }

  /** A letter that was settled before the time was kept counts from its arrival. One that Kafka is still to get stays. */
  private async deadLetters(most: number): Promise<boolean> {
    const days = this.config.settings.DEAD_LETTER_RETENTION_DAYS;
    if (days === undefined) return false;
    const before = this.daysAgo(days);
    const { count } = await this.database.prisma.deadLetter.deleteMany({
      where: {
        state: { in: ['replayed', 'dismissed'] },
        published: this.config.kafka ? true : undefined,
        OR: [{ settledAt: { lt: before } }, { settledAt: null, receipt: { lt: before.getTime() * 1000 } }],
      },
      limit: most,
    });
    if (count > 0) this.log.info({ count }, 'Dead letters pruned');
    return count === most;
  }

  private daysAgo(days: number): Date {
    return new Date(this.clock.now().getTime() - days * DAY_MS);
  }
}
