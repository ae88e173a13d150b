import { z } from 'zod';
import { calendarDate, instant } from '../../input/fields';
import { lineId } from '../../ledger/line/settings.schema';
import { plannedRunSchema, productDaySchema } from '../../model/plan.schema';
import type { ReceivedMessage } from '../../platform/kafka/message';
import { PLAN_READY } from '../plans/plan-ready.schema';

const headingSchema = z.object({
  type: z.literal(PLAN_READY),
  time: instant,
  data: z.object({ lineId, version: z.int32().positive() }),
});
const daySchema = z.object({
  date: calendarDate,
  runTime: z.int32(),
  runs: z.array(plannedRunSchema).optional(),
  products: z.array(productDaySchema).optional(),
});
const daysSchema = z.object({ data: z.object({ plan: z.object({ days: z.array(daySchema).min(1) }) }) });

export type EventDay = z.infer<typeof daySchema>;

/** A date as the last version to cover it had it. */
export interface LastPlanned {
  firstVersion: number;
  version: number;
  /** When that version was made, in milliseconds. */
  madeAt: number;
  day: EventDay;
  /** The same version's day before. */
  eve?: EventDay;
}

/** What a line has published since the backup. Events may come in any order, and more than once. */
export class LinePlans {
  readonly days = new Map<string, LastPlanned>();
  /** Each version's last date. */
  readonly ends = new Map<number, string>();
  last!: LastPlanned;

  /** `known` is the highest number that the backup has used. */
  constructor(readonly known: number) {}

  add(version: number, madeAt: number, days: EventDay[]): void {
    this.ends.set(version, days.at(-1)!.date);
    days.forEach((day, at) => {
      const other = this.days.get(day.date);
      const firstVersion = Math.min(version, other?.firstVersion ?? version);
      const planned = other && other.version > version ? other : { version, madeAt, day, eve: days[at - 1] };
      this.days.set(day.date, { ...planned, firstVersion });
    });
    if (version >= (this.last?.version ?? 0)) this.last = this.days.get(days[0]!.date)!;
  }

  /** Whether a version after this one ended before the date, which left it with no plan. */
  dropped(date: string, version: number): boolean {
    for (const [later, end] of this.ends) if (later > version && end < date) return true;
    return false;
  }
}

/** What a backup knows of versions. An event's id is lineId/version. */
interface Backup {
  /** The highest number of each line. */
  used: ReadonlyMap<string, number>;
  /** The ids in its outbox. */
  waiting: ReadonlySet<string>;
  /** When each line's latest version was made, by its id. */
  latest: ReadonlyMap<string, number>;
}

export class PublishedPlans {
  readonly lines = new Map<string, LinePlans>();
  /** Those of the backup's outbox that Kafka has. */
  readonly delivered: { lineId: string; version: number }[] = [];
  /** Ids that stand for another plan on Kafka than in the database. */
  readonly reused = new Set<string>();

  constructor(private readonly backup: Backup) {}

  /** Passes over whatever else someone has put on the topic. */
  read({ value }: ReceivedMessage): void {
    const event = parsed(value);
    const { data: heading } = headingSchema.safeParse(event);
    if (!heading) return;
    const { lineId, version } = heading.data;
    const { used, waiting, latest } = this.backup;
    const [id, madeAt, known] = [`${lineId}/${version}`, Date.parse(heading.time), used.get(lineId) ?? 0];
    if ((latest.get(id) ?? madeAt) !== madeAt) this.reused.add(id);
    else if (waiting.has(id)) this.delivered.push(heading.data);
    const days = version > known ? daysSchema.safeParse(event).data?.data.plan.days : undefined;
    if (!days) return;
    if (!this.lines.has(lineId)) this.lines.set(lineId, new LinePlans(known));
    this.lines.get(lineId)!.add(version, madeAt, days);
  }
}

function parsed(value: Buffer | null): unknown {
  try {
    return JSON.parse(String(value));
  } catch {
    return undefined;
  }
}
