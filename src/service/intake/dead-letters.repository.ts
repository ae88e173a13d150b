import type { DeadLetter as DeadLetterRow } from '../../generated/prisma/client';
import type { Channel } from '../../platform/config/kafka-config';
import type { Transaction } from '../../platform/database/database';
import { storableMessage } from '../../platform/database/text';
import type { Delivery } from './read-event';

export interface Refused {
  delivery: Delivery;
  reason: string;
}

type StoredHeaders = [name: string, base64: string | null][];

/** A message that is delivered or replayed again keeps its one row. */
export async function storeDeadLetters(tx: Transaction, refused: Refused[]): Promise<void> {
  const data = refused.map(({ delivery: { channel, message, receipt }, reason }) => ({
    ...message,
    key: message.key && new Uint8Array(message.key),
    value: message.value && new Uint8Array(message.value),
    headers: JSON.stringify(
      message.headers.map(([name, value]) => [name, value?.toString('base64') ?? null]) satisfies StoredHeaders,
    ),
    channel,
    receipt,
    reason: storableMessage(reason),
  }));
  await tx.deadLetter.createMany({ data, skipDuplicates: true });
  await tx.$executeRaw`SELECT pg_notify('dead_letter_stored', '')`;
}

export function deliveryOf({
  channel,
  topic,
  partition,
  offset,
  timestamp,
  key,
  value,
  headers,
  receipt,
}: DeadLetterRow): Delivery {
  return {
    channel: channel as Channel,
    via: 'replay',
    receipt: Number(receipt),
    message: {
      topic,
      partition,
      offset,
      timestamp,
      key: key && Buffer.from(key),
      value: value && Buffer.from(value),
      headers: (JSON.parse(headers) as StoredHeaders).map(([name, base64]) => [
        name,
        base64 === null ? null : Buffer.from(base64, 'base64'),
      ]),
    },
  };
}
