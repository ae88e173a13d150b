import { once } from 'node:events';
import { PassThrough, type Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { Database } from '../../platform/database/database';
import { Notifications } from '../../platform/database/notifications';
import { isOutage } from '../../platform/database/outage';
import { Loop } from '../../platform/loop';
import { Log } from '../../platform/observability/log';
import { PlanEvents, type PlanEvent, type VersionKey } from './plan-events';

// Often enough to keep proxies from closing an idle stream.
const COMMENT_EVERY_MS = 15_000;
const COMMENT = ':\n\n';
const EVENTS_AT_ONCE = 10;
const LONGEST_BACKLOG = 10_000;

/** Plan-ready events as server-sent events. Each stream reads from the history at its reader's pace, so none piles up. */
@Injectable()
export class EventStreams {
  private readonly open = new Set<PassThrough>();

  constructor(
    private readonly database: Database,
    private readonly notifications: Notifications,
    private readonly events: PlanEvents,
    private readonly log: Log,
  ) {}

  /** Every version of the line after `after`, or after its latest. The line need not exist yet. */
  async ofLine(lineId: string, after: number = Infinity): Promise<Readable> {
    const start = async (): Promise<number> => {
      const line = await this.database.prisma.line.findUnique({
        where: { id: lineId },
        select: { latestVersion: true },
      });
      return Math.min(after, line?.latestVersion ?? 0);
    };
    // A reader that resumes is let in during an outage too: a browser's EventSource would give up for good at a 503.
    let sent = await start().catch((error: unknown) => {
      if (after === Infinity || !isOutage(error)) throw error;
      return undefined;
    });
    return this.stream(
      (stored) => stored.lineId === lineId,
      async () => {
        const last = (sent ??= await start());
        const next = Array.from({ length: EVENTS_AT_ONCE }, (_, ahead) => ({ lineId, version: last + ahead + 1 }));
        const events = await this.events.read(this.database.prisma, next);
        sent = last + events.length;
        return events;
      },
    );
  }

  /** Live only. Where it cannot keep that promise the stream ends, which tells its reader to look again. */
  ofAllLines(): Readable {
    const backlog: VersionKey[] = [];
    const stream = this.stream(
      (stored) => {
        if (backlog.push(stored) > LONGEST_BACKLOG) stream.destroy();
        return true;
      },
      async () => {
        const events =
          backlog.length > 0 ? await this.events.read(this.database.prisma, backlog.slice(0, EVENTS_AT_ONCE)) : [];
        backlog.splice(0, events.length);
        return events;
      },
    );
    return stream.on(
      'close',
      this.notifications.on('resumed', () => stream.end()),
    );
  }

  closeAll(): void {
    for (const stream of this.open) stream.end();
  }

  private stream(concerns: (stored: VersionKey) => boolean, readNext: () => Promise<PlanEvent[]>): PassThrough {
    const stream = new PassThrough();
    const closed = new AbortController();
    const write = async (text: string): Promise<void> => {
      if (stream.writable && !stream.write(text))
        await once(stream, 'drain', { signal: closed.signal }).catch(() => undefined);
    };
    const loop = new Loop('A stream of plan events', this.log, COMMENT_EVERY_MS, async () => {
      const events = await readNext().catch(async (error: unknown) => {
        await write(COMMENT);
        throw error;
      });
      await write(events.map(({ id, json }) => `id: ${id}\ndata: ${json}\n\n`).join('') || COMMENT);
      return events.length === EVENTS_AT_ONCE;
    });
    const stopListening = [
      this.notifications.on('resumed', () => loop.wake()),
      this.notifications.on('version_stored', (id) => {
        const [lineId, version] = id.split('/');
        if (concerns({ lineId: lineId!, version: Number(version) })) loop.wake();
      }),
    ];
    stream.on('close', () => {
      this.open.delete(stream);
      for (const stop of stopListening) stop();
      closed.abort();
      void loop.stop();
    });
    this.open.add(stream);
    stream.write('retry: 2000\n:\n\n');
    loop.start();
    return stream;
  }
}
