import { hash } from 'node:crypto';
import { z } from 'zod';
import { LIMITS } from '../../input/limits';
import { column } from '../../platform/database/columns';
import type { Transaction } from '../../platform/database/database';
import { Refusal } from '../../platform/http/refusal';
import type { Origin } from './origin';

export const idempotencyHeaders = z.object({
  'idempotency-key': z
    .string()
    .min(1)
    .max(LIMITS.idLength)
    .optional()
    .describe('A request that is sent again with the same key is stored once.'),
});

/** A digest, since ids may be long and hold any character. It has the length of a UUID, which is stored in 16 bytes. */
export function identityOf(...parts: (string | number)[]): string {
  return hash('sha256', JSON.stringify(parts)).slice(0, 32);
}

/** Records the identities and returns those that are new. */
export async function claimEvents(tx: Transaction, identities: string[], now: Date): Promise<Set<string>> {
  const [row] = await tx.$queryRaw<{ claimed: string | null }[]>`
    WITH claimed AS (
      INSERT INTO applied_events (id, applied_at)
      SELECT unnest(${column(identities)})::uuid, ${now}
      ON CONFLICT DO NOTHING
      RETURNING id
    )
    SELECT string_agg(encode(uuid_send(id), 'hex'), ' ') AS claimed FROM claimed`;
  return new Set(row!.claimed?.split(' '));
}

/** Whether this request has been applied before, by its Idempotency-Key. Call it with the line locked. */
export async function isRepeatedRequest(
  tx: Transaction,
  lineId: string,
  origin: Origin,
  content: unknown,
  now: Date,
): Promise<boolean> {
  if (origin.eventId === undefined) return false;
  const id = identityOf('request', lineId, origin.by, origin.eventId);
  const fingerprint = hash('sha256', JSON.stringify(content), 'base64');
  const earlier = await tx.appliedEvent.findUnique({ where: { id } });
  if (!earlier) await tx.appliedEvent.create({ data: { id, fingerprint, appliedAt: now } });
  else if (earlier.fingerprint !== fingerprint)
    throw new Refusal(422, 'This Idempotency-Key was used for a request with other content.');
  return earlier !== null;
}
