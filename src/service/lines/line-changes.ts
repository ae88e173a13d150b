import { Injectable } from '@nestjs/common';
import { Clock } from '../../platform/clock';
import { column } from '../../platform/database/columns';
import { Database } from '../../platform/database/database';
import type { Statements } from '../../platform/database/statements';
import { Log } from '../../platform/observability/log';
import { Change, type Note } from './change';
import { refuseUnseenChanges } from './change-count';
import type { Guard } from './guard.schema';
import { archivedLine, noSuchLine } from './line-state';
import { LineLocks } from './locked-lines';

/** A line that has only rolled joins the queue this far ahead in time, so new input goes first and yet cannot starve it. */
const ROLL_YIELDS_SECONDS = 600;

/** A cause that changed more parts than this is stored as having changed all. */
const PARTS_STORED = 20;

/** The one way to change a line's inputs: the change, its causes and the mark that asks for a plan commit together. */
@Injectable()
export class LineChanges {
  private readonly locks = new LineLocks();
  private last = { ms: 0, moment: 0 };

  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
    private readonly log: Log,
  ) {}

  async make<Result>(work: (change: Change) => Promise<Result>): Promise<Result> {
    return this.logged(await this.database.transaction((tx) => this.within(tx, work)));
  }

  /** The same, but quicker, for work that is written in SQL alone. */
  async makeDirect<Result>(work: (change: Change<Statements>) => Promise<Result>): Promise<Result> {
    return this.logged(await this.database.directTransaction((tx) => this.within(tx, work)));
  }

  /** The same for one line, which must exist and not be archived. */
  makeTo<Result>(lineId: string, work: (change: Change) => Promise<Result>): Promise<Result> {
    return this.make(async (change) => {
      await change.lock([lineId]);
      const line = change.lines.get(lineId);
      if (!line) throw noSuchLine(lineId);
      if (line.archived) throw archivedLine(lineId);
      return work(change);
    });
  }

  /** The same for a write that takes ifChangeCount. */
  makeGuarded<Result>(lineId: string, guard: Guard, work: (change: Change) => Promise<Result>): Promise<Result> {
    return this.makeTo(lineId, async (change) => {
      const result = await work(change);
      await refuseUnseenChanges(change, lineId, guard);
      return result;
    });
  }

  private async within<Tx extends Statements, Result>(
    tx: Tx,
    work: (change: Change<Tx>) => Promise<Result>,
  ): Promise<[Result, Note[]]> {
    const now = this.clock.now();
    const ms = now.getTime();
    this.last = { ms, moment: ms === this.last.ms ? this.last.moment + 1 : ms * 1000 };
    const change = new Change(tx, now, this.last.moment, this.locks);
    const result = await work(change);
    if (change.notes.length > 0) await markLines(tx, change.notes);
    return [result, change.notes];
  }

  private logged<Result>([result, notes]: [Result, Note[]]): Result {
    for (const { lineId, cause, traceparent } of notes) this.log.debug({ lineId, cause, traceparent }, 'Change stored');
    return result;
  }
}

async function markLines(tx: Statements, notes: Note[]): Promise<void> {
  const lineIds = notes.map(({ lineId }) => lineId);
  const withInput = notes.filter(({ cause }) => cause.type !== 'new-day').map(({ lineId }) => lineId);
  // New input may be the cure for a failing line, so it cuts a long back-off short.
  await tx.$executeRaw`
    WITH marked AS (
      UPDATE lines
      SET last_change = last_change + 1,
          waiting_since = CASE
            WHEN archived_at IS NOT NULL THEN NULL
            WHEN id = ANY(${[...new Set(withInput)]}::text[]) THEN least(waiting_since, now())
            ELSE least(waiting_since, now() + ${ROLL_YIELDS_SECONDS}::int * interval '1 s') END,
          not_before = CASE WHEN failures > 0 THEN least(not_before, now() + interval '2 s') ELSE not_before END
      WHERE id = ANY(${[...new Set(lineIds)]}::text[])
      RETURNING id, last_change
    ), noted AS (
      INSERT INTO causes (line_id, change, date, cause, subject, parts, traceparent)
      SELECT note.line_id, marked.last_change, note.date, note.cause, note.subject, note.parts, note.traceparent
      FROM unnest(
        ${column(lineIds)},
        ${column(notes.map(({ date }) => date))},
        ${column(notes.map(({ cause }) => JSON.stringify(cause)))},
        ${column(notes.map(({ subject }) => subject))},
        ${column(notes.map(({ parts }) => (parts && parts.length <= PARTS_STORED ? JSON.stringify(parts) : null)))},
        ${column(notes.map(({ traceparent }) => traceparent))}
      ) WITH ORDINALITY AS note (line_id, date, cause, subject, parts, traceparent, place)
      JOIN marked ON marked.id = note.line_id
      ORDER BY note.place
    )
    SELECT pg_notify('line_changed', '')`;
}
