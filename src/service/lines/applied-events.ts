import { hash } from 'node:crypto';
import { z } from 'zod';
import { LIMITS } from '../../input/limits';
import { column } from '../../platform/database/columns';
import type { Statements } from '../../platform/database/statements';
import { Refusal } from '../../platform/http/refusal';
import type { Change } from './change';
import type { Origin } from './origin';

export const idempotencyHeaders = z.object({
  'idempotency-key': z
    .string()
    .min(1)
    .max(LIMITS.idLength)
    .optional()
    .describe('A request that is sent again with the same key is stored once.'),
});

export const REUSED_ID =
  'an event with this source and id has been applied, with other data. Give each event an id of its own';

/** A digest, since ids may be long and hold any character. It has the length of a UUID, which is stored in 16 bytes. */
export function identityOf(...parts: (string | number)[]): string {
  return hash('sha256', JSON.stringify(parts)).slice(0, 32);
}

export interface Claim {
  identity: string;
  /** Of its content. One with none is a duplicate whatever it holds. */
  fingerprint?: string;
  lineId?: string;
}

export type Verdict = 'new' | 'duplicate' | 'reused';

/** Records the identities, and says of each whether it had been applied before. */
export async function claimEvents({ tx, now }: Change<Statements>, claims: readonly Claim[]): Promise<Verdict[]> {
  if (claims.length === 0) return [];
  const [row] = await tx.$queryRaw<{ claimed: string | null }[]>`
    WITH claimed AS (
      INSERT INTO applied_events (id, fingerprint, line_id, applied_at)
      SELECT unnest(${column(claims.map(({ identity }) => identity))})::uuid,
             unnest(${column(claims.map(({ fingerprint }) => fingerprint ?? null))}),
             unnest(${column(claims.map(({ lineId }) => lineId ?? null))}), ${now}
      ON CONFLICT DO NOTHING
      RETURNING id
    )
    SELECT string_agg(encode(uuid_send(id), 'hex'), ' ') AS claimed FROM claimed`;
  const unseen = new Set(row!.claimed?.split(' '));
  const isNew = claims.map(({ identity }) => unseen.delete(identity));
  const repeated = claims.filter(({ fingerprint }, at) => !isNew[at] && fingerprint !== undefined);
  const stored = await fingerprintsOf(tx, repeated);
  return claims.map(({ identity, fingerprint }, at) => {
    if (isNew[at]) return 'new';
    return fingerprint !== undefined && (stored.get(identity) ?? fingerprint) !== fingerprint ? 'reused' : 'duplicate';
  });
}

/** For events that were refused after all, so that they can be replayed. */
export async function releaseEvents(tx: Statements, identities: string[]): Promise<void> {
  if (identities.length > 0) await tx.$executeRaw`DELETE FROM applied_events WHERE id = ANY(${identities}::uuid[])`;
}

async function fingerprintsOf(tx: Statements, claims: Claim[]): Promise<Map<string, string | null>> {
  if (claims.length === 0) return new Map();
  const rows = await tx.$queryRaw<{ identity: string; fingerprint: string | null }[]>`
    SELECT encode(uuid_send(id), 'hex') AS identity, fingerprint
    FROM applied_events WHERE id = ANY(${claims.map(({ identity }) => identity)}::uuid[])`;
  return new Map(rows.map(({ identity, fingerprint }) => [identity, fingerprint]));
}

/** Whether a request has been applied before, as a CloudEvent or by its Idempotency-Key. Call it with the line locked. */
export async function isRepeatedRequest(
  change: Change,
  lineId: string,
  { origin, identity, fingerprint }: Partial<Claim> & { origin: Origin },
  content: unknown,
): Promise<boolean> {
  if (origin.eventId === undefined) return false;
  const claim = identity
    ? { identity, fingerprint }
    : {
        identity: identityOf('request', lineId, origin.by, origin.eventId),
        fingerprint: hash('sha256', JSON.stringify(content), 'base64'),
      };
  const [verdict] = await claimEvents(change, [{ ...claim, lineId }]);
  if (verdict !== 'reused') return verdict === 'duplicate';
  throw new Refusal(
    422,
    identity ? `Refused: ${REUSED_ID}.` : 'This Idempotency-Key was used for a request with other content.',
  );
}
