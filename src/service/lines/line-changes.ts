import { Injectable } from '@nestjs/common';
import { LIMITS } from '../../input/limits';
import { Clock } from '../../platform/clock';
import { column } from '../../platform/database/columns';
import { Database, type Transaction } from '../../platform/database/database';
import { Log } from '../../platform/observability/log';
import type { Cause } from './cause.schema';
import { noSuchLine } from './line-state';
import type { Origin } from './origin';

interface Note {
  lineId: string;
  date: string | null;
  cause: Cause;
  traceparent: string | null;
}

/** One transaction that changes the inputs of some lines, which it holds locked. */
export class Change {
  readonly notes: Note[] = [];
  /** The time zone of each locked line. A line that is not here does not exist. */
  readonly timeZones = new Map<string, string>();
  private readonly at: string;

  constructor(
    readonly tx: Transaction,
    readonly now: Date,
  ) {
    this.at = now.toISOString();
  }

  async lock(lineIds: string[]): Promise<void> {
    // In id order, so that two batches cannot wait for each other.
    const lines = await this.tx.$queryRaw<{ id: string; time_zone: string }[]>`
      SELECT id, time_zone FROM lines WHERE id = ANY(${lineIds}::text[]) ORDER BY id FOR NO KEY UPDATE`;
    for (const line of lines) this.timeZones.set(line.id, line.time_zone);
  }

  /** Says why a line needs a new plan. Past days from `bearsOn` onward are then worked out again. */
  note(
    lineId: string,
    what: Pick<Cause, 'type' | 'date'>,
    origin: Origin,
    bearsOn: string | undefined = what.date,
  ): void {
    const { via, by, eventId, traceparent = null } = origin;
    const cause = {
      type: what.type,
      date: what.date,
      at: this.at,
      via,
      by: by.slice(0, LIMITS.idLength),
      eventId: eventId?.slice(0, LIMITS.idLength),
    };
    this.notes.push({ lineId, date: bearsOn ?? null, cause, traceparent });
  }
}

/** The one way to change a line's inputs: the change, its causes and the mark that asks for a plan commit together. */
@Injectable()
export class LineChanges {
  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
    private readonly log: Log,
  ) {}

  async make<Result>(work: (change: Change) => Promise<Result>): Promise<Result> {
    const [result, notes] = await this.database.transaction(async (tx) => {
      const change = new Change(tx, this.clock.now());
      const done = await work(change);
      if (change.notes.length > 0) await markLines(tx, change.notes);
      return [done, change.notes] as const;
    });
    for (const { lineId, cause, traceparent } of notes) this.log.debug({ lineId, cause, traceparent }, 'Change stored');
    return result;
  }

  /** The same for one line, which must exist. */
  makeTo<Result>(lineId: string, work: (change: Change) => Promise<Result>): Promise<Result> {
    return this.make(async (change) => {
      await change.lock([lineId]);
      if (!change.timeZones.has(lineId)) throw noSuchLine(lineId);
      return work(change);
    });
  }
}

async function markLines(tx: Transaction, notes: Note[]): Promise<void> {
  const lineIds = notes.map(({ lineId }) => lineId);
  // New input may be the cure for a failing line, so it cuts a long back-off short.
  await tx.$executeRaw`
    WITH marked AS (
      UPDATE lines
      SET last_change = last_change + 1,
          waiting_since = coalesce(waiting_since, now()),
          not_before = CASE WHEN failures > 0 THEN least(not_before, now() + interval '2 s') ELSE not_before END
      WHERE id = ANY(${[...new Set(lineIds)]}::text[])
      RETURNING id, last_change
    ), noted AS (
      INSERT INTO causes (line_id, change, date, cause, traceparent)
      SELECT note.line_id, marked.last_change, note.date, note.cause, note.traceparent
      FROM unnest(
        ${column(lineIds)},
        ${column(notes.map(({ date }) => date))},
        ${column(notes.map(({ cause }) => JSON.stringify(cause)))},
        ${column(notes.map(({ traceparent }) => traceparent))}
      ) WITH ORDINALITY AS note (line_id, date, cause, traceparent, place)
      JOIN marked ON marked.id = note.line_id
      ORDER BY note.place
    )
    SELECT pg_notify('line_changed', '')`;
}
