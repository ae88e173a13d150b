import { hash } from 'node:crypto';
import type { Transaction } from '../../platform/database/database';
import { headerText, type ReceivedMessage } from '../../platform/kafka/message';
import { storeDeadLetters } from '../intake/dead-letters.repository';
import type { Delivery } from '../intake/delivery';

interface Copy {
  id: bigint;
  reason: string;
  /** Of the message's value, unless the copy was truncated. It tells the message from another in a recreated topic. */
  digest?: string;
}

/**
 * What the dead-letter topics say was refused. Such a message is never applied, even where it would now be taken: it may
 * have been dismissed, and corrected since.
 */
export class DeadLetterCopies {
  private readonly copies = new Map<string, Copy>();
  private highestId = 0n;

  read({ headers, value }: ReceivedMessage): void {
    const header = (name: string): string => headerText(headers, `dlq-${name}`) ?? '';
    if (!/^\d{1,15}$/.test(header('id'))) return;
    const copy = { id: BigInt(header('id')), reason: header('reason') };
    const place = [header('topic'), header('partition'), header('offset')].join('/');
    this.copies.set(place, header('truncated') ? copy : { ...copy, digest: digestOf(value) });
    if (copy.id > this.highestId) this.highestId = copy.id;
  }

  copyOf({ topic, partition, offset, value }: ReceivedMessage): Copy | undefined {
    const copy = this.copies.get([topic, partition, offset].join('/'));
    return copy && (copy.digest === undefined || copy.digest === digestOf(value)) ? copy : undefined;
  }

  /** Keeps new dead letters from taking an id that the copies have used. */
  async reserveIds(tx: Transaction): Promise<void> {
    await tx.$executeRaw`
      SELECT setval(ids, greatest(${this.highestId}::bigint, nextval(ids)))
      FROM CAST(pg_get_serial_sequence('dead_letters', 'id') AS regclass) AS ids`;
  }

  /** Makes them open dead letters again, with their old ids and reasons. */
  async restore(tx: Transaction, deliveries: Delivery[]): Promise<void> {
    const copies = deliveries.map(({ message }) => this.copyOf(message)!);
    await storeDeadLetters(
      tx,
      deliveries.map((delivery, at) => ({ delivery, reason: copies[at]!.reason })),
    );
    const { topic, partition } = deliveries[0]!.message;
    await tx.$executeRaw`
      UPDATE dead_letters AS letter
      SET published = true, id = CASE WHEN EXISTS (SELECT FROM dead_letters WHERE id = copy.id) THEN letter.id ELSE copy.id END
      FROM (
        SELECT DISTINCT ON (id) * FROM unnest(
          ${copies.map(({ id }) => id)}::bigint[],
          ${deliveries.map(({ message }) => message.offset)}::text[],
          ${deliveries.map(({ message }) => message.timestamp)}::text[]
        ) AS copies (id, "offset", "timestamp")
      ) AS copy
      WHERE topic = ${topic} AND partition = ${partition}
        AND letter."offset" = copy."offset" AND letter."timestamp" = copy."timestamp"`;
  }
}

function digestOf(value: Buffer | null): string {
  return hash('sha256', value ?? '', 'base64');
}
