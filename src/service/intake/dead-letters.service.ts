import { Injectable } from '@nestjs/common';
import type { DeadLetter as DeadLetterRow } from '../../generated/prisma/client';
import { pageOf, type Page } from '../../input/paging';
import { Clock } from '../../platform/clock';
import { Database } from '../../platform/database/database';
import { Refusal } from '../../platform/http/refusal';
import { Log } from '../../platform/observability/log';
import { Metrics } from '../../platform/observability/metrics';
import {
  BYTES_SHOWN,
  GROUPS_LISTED,
  type BulkQuery,
  type DeadLetter,
  type DeadLetterCounts,
  type DeadLetterCountsQuery,
  type DeadLettersQuery,
} from './dead-letter.schema';
import { LINE, selected } from './dead-letters.repository';

/** Few enough for one statement to stay well within its timeout. */
const DISMISSED_AT_ONCE = 10_000;

type ShownRow = Pick<
  DeadLetterRow,
  'id' | 'state' | 'reason' | 'lineId' | 'topic' | 'partition' | 'offset' | 'receipt' | 'key' | 'value'
> & { valueBytes: number };

@Injectable()
export class DeadLettersService {
  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
    private readonly log: Log,
    metrics: Metrics,
  ) {
    metrics.gauge('dead_letters_open', 'Dead letters that are neither replayed nor dismissed.', () =>
      database.prisma.deadLetter.count({ where: { state: 'open' } }),
    );
  }

  async list({ limit, cursor = Number.MAX_SAFE_INTEGER, ...selection }: DeadLettersQuery): Promise<Page<DeadLetter>> {
    // Cut short in the database: a page of whole messages could be gigabytes.
    const rows = await this.database.prisma.$queryRaw<ShownRow[]>`
      SELECT id, state::text, reason, ${LINE} AS "lineId", topic, partition, "offset", receipt,
             substr(key, 1, ${BYTES_SHOWN}::int) AS key, substr(value, 1, ${BYTES_SHOWN}::int) AS value,
             coalesce(length(value), 0) AS "valueBytes"
      FROM dead_letters
      WHERE ${selected(selection)} AND id < ${cursor}::bigint
      ORDER BY id DESC
      LIMIT ${limit + 1}`;
    return pageOf(rows, limit, ({ id }) => id, shown);
  }

  async count(selection: DeadLetterCountsQuery): Promise<DeadLetterCounts> {
    const [counts] = await this.database.prisma.$queryRaw<DeadLetterCounts[]>`
      WITH chosen AS (SELECT id, reason, ${LINE} AS "lineId" FROM dead_letters WHERE ${selected(selection)}),
           lines AS (SELECT "lineId", count(*) FROM chosen WHERE "lineId" IS NOT NULL
                     GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT ${GROUPS_LISTED}),
           reasons AS (SELECT reason, count(*) FROM chosen GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT ${GROUPS_LISTED})
      SELECT count(*)::int AS count, max(id)::text AS "newestId",
             (SELECT coalesce(json_agg(lines), '[]') FROM lines) AS lines,
             (SELECT coalesce(json_agg(reasons), '[]') FROM reasons) AS reasons
      FROM chosen`;
    return counts!;
  }

  async dismiss(id: number, by: string): Promise<void> {
    const { deadLetter } = this.database.prisma;
    const data = { state: 'dismissed', settledAt: this.clock.now() } as const;
    const { count } = await deadLetter.updateMany({ where: { id, state: 'open' }, data });
    if (count > 0) this.log.info({ deadLetterId: id, by }, 'Dead letter dismissed');
    else if ((await deadLetter.count({ where: { id } })) === 0) throw noSuchDeadLetter(id);
  }

  async dismissAll({ lineId, reason, upTo }: BulkQuery, by: string): Promise<number> {
    let [dismissed, last] = [0, DISMISSED_AT_ONCE];
    while (last === DISMISSED_AT_ONCE) {
      last = await this.database.prisma.$executeRaw`
        UPDATE dead_letters SET state = 'dismissed', settled_at = ${this.clock.now().toISOString()}::timestamptz
        WHERE id IN (SELECT id FROM dead_letters WHERE ${selected({ state: 'open', lineId, reason, upTo })}
                     ORDER BY id LIMIT ${DISMISSED_AT_ONCE} FOR UPDATE)`;
      dismissed += last;
    }
    this.log.info({ lineId, reason, dismissed, by }, 'Dead letters dismissed');
    return dismissed;
  }
}

export function noSuchDeadLetter(id: number): Refusal {
  return new Refusal(404, `There is no dead letter ${id}.`);
}

function shown({ id, receipt, key, value, ...rest }: ShownRow): DeadLetter {
  return {
    id: String(id),
    ...rest,
    receivedAt: new Date(Number(receipt) / 1000).toISOString(),
    key: key && Buffer.from(key).toString(),
    value: value && Buffer.from(value).toString(),
  };
}
