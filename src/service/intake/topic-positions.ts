import { column } from '../../platform/database/columns';
import type { Statements } from '../../platform/database/statements';
import type { Delivery } from './delivery';

/**
 * Notes how far a partition has been stored, which tells `recover` where a backup ends, and leaves out the messages that
 * are dead letters already. Delivered again, one that was dismissed would be applied over its correction.
 */
export async function takeInTurn<Item extends { delivery: Delivery }>(tx: Statements, batch: Item[]): Promise<Item[]> {
  const last = batch.at(-1)?.delivery;
  if (last?.via !== 'kafka') return batch;
  const { topic, partition, offset, timestamp } = last.message;
  const letters = await tx.$queryRaw<{ place: string }[]>`
    WITH noted AS (
      INSERT INTO topic_positions (topic, partition, "offset", "timestamp")
      VALUES (${topic}, ${partition}, ${offset}::bigint, ${timestamp})
      ON CONFLICT (topic, partition) DO UPDATE SET "offset" = excluded."offset", "timestamp" = excluded."timestamp"
    )
    SELECT "offset" || ' ' || "timestamp" AS place FROM dead_letters
    WHERE topic = ${topic} AND partition = ${partition}
      AND "offset" = ANY(${column(batch.map(({ delivery }) => delivery.message.offset))})`;
  const places = new Set(letters.map(({ place }) => place));
  return batch.filter(({ delivery: { message } }) => !places.has(`${message.offset} ${message.timestamp}`));
}
