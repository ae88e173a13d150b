import { Injectable } from '@nestjs/common';
import type { DeadLetter as DeadLetterRow } from '../../generated/prisma/client';
import { pageOf, type Page } from '../../input/paging';
import { Database } from '../../platform/database/database';
import { storableMessage } from '../../platform/database/text';
import { Refusal } from '../../platform/http/refusal';
import { Log } from '../../platform/observability/log';
import { Metrics } from '../../platform/observability/metrics';
import { BYTES_SHOWN, type DeadLetter, type DeadLettersQuery } from './dead-letter.schema';
import { deliveryOf } from './dead-letters.repository';
import { IntakeService } from './intake.service';

type ShownRow = Omit<DeadLetterRow, 'channel' | 'timestamp' | 'headers' | 'published'> & { valueBytes: number };

@Injectable()
export class DeadLettersService {
  constructor(
    private readonly database: Database,
    private readonly intake: IntakeService,
    private readonly log: Log,
    metrics: Metrics,
  ) {
    metrics.gauge('dead_letters_open', 'Dead letters that are neither replayed nor dismissed.', () =>
      database.prisma.deadLetter.count({ where: { state: 'open' } }),
    );
  }

  async list({ state, limit, cursor = Number.MAX_SAFE_INTEGER }: DeadLettersQuery): Promise<Page<DeadLetter>> {
    const states = state === 'all' ? ['open', 'replayed', 'dismissed'] : [state];
    // Cut short in the database: a page of whole messages could be gigabytes.
    const rows = await this.database.prisma.$queryRaw<ShownRow[]>`
      SELECT id, state::text, reason, topic, partition, "offset", receipt,
             substr(key, 1, ${BYTES_SHOWN}::int) AS key, substr(value, 1, ${BYTES_SHOWN}::int) AS value,
             coalesce(length(value), 0) AS "valueBytes"
      FROM dead_letters
      WHERE state = ANY(${states}::dead_letter_state[]) AND id < ${cursor}::bigint
      ORDER BY id DESC
      LIMIT ${limit + 1}`;
    return pageOf(rows, limit, ({ id }) => id, shown);
  }

  async replay(id: number, by: string): Promise<void> {
    const letter = await this.database.prisma.deadLetter.findUnique({ where: { id } });
    if (!letter) throw noSuchDeadLetter(id);
    if (letter.state === 'replayed') return;
    const [refused] = await this.intake.take([deliveryOf(letter)]);
    // Apart from the intake's transaction: after a crash in between, a second replay is a harmless duplicate.
    await this.database.prisma.deadLetter.updateMany({
      where: { id },
      data: refused ? { reason: storableMessage(refused.reason) } : { state: 'replayed' },
    });
    if (refused) throw new Refusal(422, `The event is still refused: ${refused.reason}`);
    this.log.info({ deadLetterId: id, by }, 'Dead letter replayed');
  }

  async dismiss(id: number, by: string): Promise<void> {
    const { deadLetter } = this.database.prisma;
    const { count } = await deadLetter.updateMany({ where: { id, state: 'open' }, data: { state: 'dismissed' } });
    if (count > 0) this.log.info({ deadLetterId: id, by }, 'Dead letter dismissed');
    else if ((await deadLetter.count({ where: { id } })) === 0) throw noSuchDeadLetter(id);
  }
}

function noSuchDeadLetter(id: number): Refusal {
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
