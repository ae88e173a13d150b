import { LIMITS } from '../../input/limits';
import type { Arrival } from '../../ledger/facts/revisions';
import type { FieldChange } from '../../ledger/line/field-changes';
import type { Transaction } from '../../platform/database/database';
import type { Statements } from '../../platform/database/statements';
import { CHANGES_IN_A_CAUSE, type Cause } from './cause.schema';
import type { LineLocks, LockedLine } from './locked-lines';
import type { Origin } from './origin';

const SUBJECTS: Record<Cause['type'], string | null> = {
  demand: 'demand',
  'demand-forgotten': 'demand',
  'day-closed': 'report',
  'report-withdrawn': 'report',
  settings: 'settings',
  pin: 'pin',
  'pin-lifted': 'pin',
  'new-day': null,
  replan: null,
};

/** What a change did to a line. */
export interface Happening extends Pick<Cause, 'type' | 'date'> {
  changes?: Iterable<FieldChange>;
  /** The parts of its subject that it changed. Undefined stands for all. */
  parts?: string[];
  /** Past days from here onward are worked out again. Default: its date. */
  bearsOn?: string;
}

export interface Note {
  lineId: string;
  date: string | null;
  cause: Cause;
  /** What it wrote, such as `demand 2027-01-04`. */
  subject: string | null;
  parts?: string[];
  traceparent: string | null;
}

/** One transaction that changes the inputs of some lines, which it holds locked. */
export class Change<Tx extends Statements = Transaction> {
  readonly notes: Note[] = [];
  /** A line that is not here does not exist. */
  readonly lines = new Map<string, LockedLine>();
  private readonly at: string;

  /** `moment` is `now` in microseconds, and rises from one change to the next. */
  constructor(
    readonly tx: Tx,
    readonly now: Date,
    private readonly moment: number,
    private readonly locks: LineLocks,
  ) {
    this.at = now.toISOString();
  }

  async lock(lineIds: string[]): Promise<void> {
    for (const [id, line] of await this.locks.lock(this.tx, lineIds)) this.lines.set(id, line);
  }

  arrivalOf({ via, receipt, sentAt = Infinity }: Origin): Arrival {
    return { receipt, sentAt: Math.min(sentAt, this.moment), replayed: via === 'replay' };
  }

  /** Says why a line needs a new plan. */
  note(lineId: string, { type, date, changes, parts, bearsOn = date }: Happening, origin: Origin): void {
    const { via, by, eventId, traceparent = null } = origin;
    const cause: Cause = {
      type,
      date,
      at: this.at,
      via,
      by: by.slice(0, LIMITS.idLength),
      eventId: eventId?.slice(0, LIMITS.idLength),
    };
    if (changes) {
      const all = [...changes];
      cause.changes = all.slice(0, CHANGES_IN_A_CAUSE);
      cause.moreChanges = all.length - cause.changes.length || undefined;
    }
    const subject = SUBJECTS[type] && date ? `${SUBJECTS[type]} ${date}` : SUBJECTS[type];
    this.notes.push({ lineId, date: bearsOn ?? null, cause, subject, parts, traceparent });
  }
}
