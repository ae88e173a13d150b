import { Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Config } from '../../platform/config/config';
import { Database } from '../../platform/database/database';
import { Notifications } from '../../platform/database/notifications';
import { isOutage } from '../../platform/database/outage';
import { Loop } from '../../platform/loop';
import { Log } from '../../platform/observability/log';
import { Metrics } from '../../platform/observability/metrics';
import { PlanEvents, type VersionKey } from './plan-events';
import { StreamReader } from './stream-reader';
import { StreamRoom, type Lane } from './stream-room';

const LOOK_EVERY_MS = 15_000;
const EVENTS_AT_ONCE = 50;
// A read takes at least one event, whatever its size.
const BYTES_AT_ONCE = 256 * 1024;
const LONGEST_BACKLOG = 10_000;

export interface StreamRequest {
  /** Whose share of the streams it takes. */
  caller: string;
  /** Every version of this line after `after`, or after its latest. The line need not exist yet. */
  line?: { id: string; after?: number };
  brief: boolean;
}

/** Where a stream's versions come from. */
interface Source {
  /** Takes note of a version that was just stored, and tells whether it is the stream's. */
  hears(id: string): boolean;
  /** The next few, which stay the next until they are `sent`. */
  next(): Promise<VersionKey[]>;
  sent(keys: VersionKey[]): void;
  /** Whether it has lost track, and must end. */
  lost?(): boolean;
}

/** Plan-ready events as server-sent events. Each stream reads from the history at its reader's pace, so none piles up. */
@Injectable()
export class EventStreams {
  private readonly room: StreamRoom;

  constructor(
    private readonly database: Database,
    private readonly notifications: Notifications,
    private readonly events: PlanEvents,
    private readonly log: Log,
    config: Config,
    metrics: Metrics,
  ) {
    this.room = new StreamRoom(config.settings.MAX_EVENT_STREAMS);
    metrics.gauge('event_streams', 'Open streams of plan events in this process.', () =>
      Promise.resolve(this.room.readers.size),
    );
  }

  async open({ caller, line, brief }: StreamRequest, reply: FastifyReply): Promise<void> {
    const response = reply.raw;
    // The reader may leave at any time, also while its key is checked or its line is looked up.
    if (response.destroyed) return;
    response.once('close', this.room.takePlace(caller));
    const source = line ? await this.ofLine(line.id, line.after) : ofAllLines();
    if (response.destroyed) return;

    reply.headers({ 'content-type': 'text/event-stream', 'x-accel-buffering': 'no', connection: 'close' }).hijack();
    for (const [name, value] of Object.entries(reply.getHeaders())) response.setHeader(name, value!);
    if (reply.request.method === 'HEAD') response.end();
    else this.follow(new StreamReader(response), source, brief, line?.after === undefined ? 'live' : 'history');
  }

  closeAll(): void {
    for (const reader of this.room.readers) reader.end();
  }

  private async ofLine(lineId: string, after: number = Infinity): Promise<Source> {
    const { prisma } = this.database;
    const start = async (): Promise<number> => {
      const line = await prisma.line.findUnique({ where: { id: lineId }, select: { latestVersion: true } });
      return Math.min(after, line?.latestVersion ?? 0);
    };
    // A reader that resumes is let in during an outage too: a browser's EventSource would give up for good at a 503.
    let last = await start().catch((error: unknown) => {
      if (after === Infinity || !isOutage(error)) throw error;
      return undefined;
    });
    return {
      hears: (id) => keyOf(id).lineId === lineId,
      next: async () => prisma.$queryRaw<VersionKey[]>`
        SELECT line_id AS "lineId", version FROM plan_versions
        WHERE line_id = ${lineId} AND version > ${(last ??= await start())} ORDER BY version LIMIT ${EVENTS_AT_ONCE}`,
      sent: (keys) => (last = keys.at(-1)?.version ?? last),
    };
  }

  private follow(reader: StreamReader, source: Source, brief: boolean, lane: Lane): void {
    const loop = new Loop('A stream of plan events', this.log, LOOK_EVERY_MS, async () => {
      let more = false;
      await this.room.serve(reader, lane, async () => {
        const next = await source.next();
        const { keys, text } = brief ? briefly(next) : await this.inFull(next);
        source.sent(keys);
        more = keys.length < next.length || next.length === EVENTS_AT_ONCE;
        lane = more ? 'history' : 'live';
        return text;
      });
      return more;
    });
    const stopListening = [
      this.notifications.on('resumed', () => (source.lost ? reader.end() : loop.wake())),
      this.notifications.on('version_stored', (id) => {
        if (source.hears(id)) loop.wake();
        if (source.lost?.()) reader.end();
      }),
    ];
    this.room.readers.add(reader);
    reader.onClose(() => {
      this.room.readers.delete(reader);
      for (const stop of stopListening) stop();
      void loop.stop();
    });
    loop.start();
  }

  private async inFull(next: VersionKey[]): Promise<{ keys: VersionKey[]; text: string }> {
    if (next.length === 0) return { keys: [], text: '' };
    const keys = await this.events.fitting(this.database.prisma, next, BYTES_AT_ONCE);
    const events = await this.events.read(this.database.prisma, keys);
    return { keys, text: events.map(({ id, json }) => `id: ${id}\ndata: ${json}\n\n`).join('') };
  }
}

/** Live only. Where it cannot keep that promise the stream ends, which tells its reader to look again. */
function ofAllLines(): Source {
  const backlog: string[] = [];
  return {
    hears: (id) => backlog.push(id) > 0,
    next: () => Promise.resolve(backlog.slice(0, EVENTS_AT_ONCE).map(keyOf)),
    sent: (keys) => backlog.splice(0, keys.length),
    lost: () => backlog.length > LONGEST_BACKLOG,
  };
}

function keyOf(id: string): VersionKey {
  const [lineId, version] = id.split('/');
  return { lineId: lineId!, version: Number(version) };
}

function briefly(keys: VersionKey[]): { keys: VersionKey[]; text: string } {
  return {
    keys,
    text: keys.map((key) => `id: ${key.lineId}/${key.version}\ndata: ${JSON.stringify(key)}\n\n`).join(''),
  };
}
