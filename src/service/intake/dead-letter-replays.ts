import { Injectable } from '@nestjs/common';
import type { DeadLetter as DeadLetterRow } from '../../generated/prisma/client';
import { LIMITS } from '../../input/limits';
import { Clock } from '../../platform/clock';
import { column } from '../../platform/database/columns';
import { Database } from '../../platform/database/database';
import { storableMessage } from '../../platform/database/text';
import { Refusal } from '../../platform/http/refusal';
import { Log } from '../../platform/observability/log';
import type { BulkReplay, BulkReplayQuery } from './dead-letter.schema';
import { deliveryOf, selected, type Refused, type Selection } from './dead-letters.repository';
import { noSuchDeadLetter } from './dead-letters.service';
import { IntakeService } from './intake.service';

const REPLAYED_AT_ONCE = 500;
/** After this long a request takes up no more, so that it is answered before a proxy gives it up. */
const REQUEST_MS = 10_000;

@Injectable()
export class DeadLetterReplays {
  constructor(
    private readonly database: Database,
    private readonly intake: IntakeService,
    private readonly clock: Clock,
    private readonly log: Log,
  ) {}

  async replay(id: number, by: string): Promise<void> {
    const letter = await this.database.prisma.deadLetter.findUnique({ where: { id } });
    if (!letter) throw noSuchDeadLetter(id);
    if (letter.state === 'replayed') return;
    const [refused] = await this.tryAgain([letter]);
    if (refused) throw new Refusal(422, `The event is still refused: ${refused.reason}`);
    this.log.info({ deadLetterId: id, by }, 'Dead letter replayed');
  }

  async replayAll({ lineId, reason, upTo, cursor = 0 }: BulkReplayQuery, by: string): Promise<BulkReplay> {
    const deadline = performance.now() + REQUEST_MS;
    const outcome: BulkReplay = { replayed: 0, refused: 0, nextCursor: null };
    const selection = { state: 'open', lineId, reason, upTo } as const;
    let ids = await this.nextIds(selection, BigInt(cursor));
    while (ids.length > 0 && outcome.nextCursor === null) {
      const letters = await this.database.prisma.deadLetter.findMany({
        where: { id: { in: ids }, state: 'open' },
        orderBy: { id: 'asc' },
      });
      const refused = await this.tryAgain(letters);
      outcome.refused += refused.length;
      outcome.replayed += letters.length - refused.length;
      const last = ids.at(-1)!;
      ids = await this.nextIds(selection, last);
      if (ids.length > 0 && performance.now() > deadline) outcome.nextCursor = String(last);
    }
    this.log.info({ lineId, reason, ...outcome, by }, 'Dead letters replayed');
    return outcome;
  }

  /** The oldest, as many as start within the size of one large message. */
  private async nextIds(selection: Selection, after: bigint): Promise<bigint[]> {
    const rows = await this.database.prisma.$queryRaw<{ id: bigint }[]>`
      SELECT id FROM (
        SELECT id, sum(bytes) OVER (ORDER BY id) - bytes AS before
        FROM (SELECT id, coalesce(length(value), 0) AS bytes FROM dead_letters
              WHERE ${selected(selection)} AND id > ${after}::bigint ORDER BY id LIMIT ${REPLAYED_AT_ONCE}) oldest
      ) summed
      WHERE before < ${LIMITS.bytes}::bigint ORDER BY id`;
    return rows.map(({ id }) => id);
  }

  private async tryAgain(letters: DeadLetterRow[]): Promise<Refused[]> {
    const deliveries = letters.map(deliveryOf);
    const refused = await this.intake.take(deliveries);
    const reasons = new Map(refused.map(({ delivery, reason }) => [delivery, storableMessage(reason)]));
    // Apart from the intake's transaction: after a crash in between, a second replay is a harmless duplicate.
    await this.database.prisma.$executeRaw`
      UPDATE dead_letters letter
      SET reason = coalesce(tried.reason, letter.reason),
          line_id = coalesce(tried.line_id, letter.line_id),
          state = CASE WHEN tried.reason IS NULL THEN 'replayed' ELSE letter.state END,
          settled_at = CASE WHEN tried.reason IS NULL THEN ${this.clock.now().toISOString()}::timestamptz
                            ELSE letter.settled_at END
      FROM unnest(
        ${column(letters.map(({ id }) => String(id)))}::bigint[],
        ${column(deliveries.map((delivery) => reasons.get(delivery) ?? null))},
        ${column(deliveries.map(({ lineId }) => lineId ?? null))}
      ) AS tried (id, reason, line_id)
      WHERE letter.id = tried.id`;
    return refused;
  }
}
