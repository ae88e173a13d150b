import { Prisma, type DeadLetter as DeadLetterRow } from '../../generated/prisma/client';
import type { Channel } from '../../platform/config/kafka-config';
import type { Statements } from '../../platform/database/statements';
import { storableMessage } from '../../platform/database/text';
import type { Delivery } from './delivery';

export interface Refused {
  delivery: Delivery;
  reason: string;
}

type StoredHeaders = [name: string, base64: string | null][];

/** A message that is delivered or replayed again keeps its one row. */
export async function storeDeadLetters(tx: Statements, refused: Refused[]): Promise<void> {
  for (const { delivery, reason } of refused) {
    const { channel, message, receipt, lineId = null } = delivery;
    const { topic, partition, offset, timestamp, key, value } = message;
    const headers: StoredHeaders = message.headers.map(([name, bytes]) => [name, bytes?.toString('base64') ?? null]);
    await tx.$executeRaw`
      INSERT INTO dead_letters (channel, topic, partition, "offset", "timestamp", key, value, headers, reason, receipt, line_id)
      VALUES (${channel}, ${topic}, ${partition}, ${offset}, ${timestamp}, ${key}, ${value},
              ${JSON.stringify(headers)}, ${storableMessage(reason)}, ${BigInt(receipt)}, ${lineId})
      ON CONFLICT DO NOTHING`;
  }
  await tx.$executeRaw`SELECT pg_notify('dead_letter_stored', '')`;
}

export interface Selection {
  state: DeadLetterRow['state'] | 'all';
  lineId?: string;
  reason?: string;
  upTo?: number;
}

/** Those that were stored before lines were noted go by their key. */
export const LINE = Prisma.sql`coalesce(line_id, substring(encode(substr(key, 1, 65), 'escape') FROM '^[A-Za-z0-9._-]{1,64}$'))`;

/** The condition that a selection stands for. */
export function selected({ state, lineId, reason, upTo }: Selection): Prisma.Sql {
  const conditions = [
    state !== 'all' && Prisma.sql`state = ${state}::dead_letter_state`,
    lineId !== undefined && Prisma.sql`${LINE} = ${lineId}`,
    reason !== undefined && Prisma.sql`strpos(lower(reason), lower(${storableMessage(reason)})) > 0`,
    upTo !== undefined && Prisma.sql`id <= ${upTo}::bigint`,
  ];
  return Prisma.join([Prisma.sql`true`, ...conditions.filter((condition) => condition !== false)], ' AND ');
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
