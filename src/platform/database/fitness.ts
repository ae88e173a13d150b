import { randomBytes } from 'node:crypto';
import type { PoolClient } from 'pg';
import { migrationNames } from './migrate';
import type { Connections } from './pool';
import { SharedSessions } from './pooler';
import { READ_ONLY } from './session';

// Work that failed is tried again within this time, and a write to one table may fit while one to another does not.
const DISK_FULL_FOR_MS = 6000;
const TRIAL_BYTES = 256 * 1024;

const STATE = `
  SELECT ${READ_ONLY} AS "readOnly", to_regclass('lines') IS NOT NULL AS migrated,
         has_table_privilege(to_regclass('_prisma_migrations'), 'SELECT') AS "hasBooks",
         (SELECT bool_and(has_table_privilege(to_regclass(name), privilege))
          FROM unnest('{lines,causes,plan_versions,outbox}'::text[]) AS name,
               unnest('{SELECT,INSERT}'::text[]) AS privilege) AS allowed`;

type State = Record<'readOnly' | 'migrated' | 'hasBooks' | 'allowed', boolean | null>;

/** Finds out whether the service can work on its database. */
export class Fitness {
  private readonly migrations = migrationNames();
  private upToDate = false;

  constructor(private readonly connections: Connections) {}

  /** Why it cannot, in words that anyone may read. */
  async fault(): Promise<string | undefined> {
    let client: PoolClient | undefined;
    let fault: string | undefined;
    try {
      client = await this.connections.pool.connect();
      fault = await this.examine(client);
    } catch (error) {
      fault = error instanceof SharedSessions ? 'its pooler is not in session mode' : 'it cannot be reached';
    }
    // Kept, the probes alone would hold a connection to the wrong server open for ever.
    client?.release(fault !== undefined);
    return fault;
  }

  private async examine(client: PoolClient): Promise<string | undefined> {
    const { readOnly, migrated, hasBooks, allowed } = (await client.query<State>(STATE)).rows[0]!;
    if (readOnly) return 'it is read-only, as a standby is';
    if (!migrated || (hasBooks && !(await this.isUpToDate(client))))
      return 'its tables are missing or out of date: run "batch-planner migrate"';
    if (!allowed) return 'the role may not read and write its tables';
    return (await this.isDiskFull(client)) ? 'its disk is full' : undefined;
  }

  private async isUpToDate(client: PoolClient): Promise<boolean> {
    const applied = `SELECT DISTINCT migration_name FROM _prisma_migrations
                     WHERE migration_name = ANY($1) AND finished_at IS NOT NULL AND rolled_back_at IS NULL`;
    this.upToDate ||= (await client.query(applied, [this.migrations])).rowCount === this.migrations.length;
    return this.upToDate;
  }

  /**
   * PostgreSQL tells only by refusing a write. A replica that is not ready gets no more requests, so from then on it tries
   * a write of its own, and takes it back.
   */
  private async isDiskFull(client: PoolClient): Promise<boolean> {
    const { connections } = this;
    const { diskFullAt } = connections;
    if (diskFullAt === undefined) return false;
    if (performance.now() - diskFullAt < DISK_FULL_FOR_MS) return true;
    // Random, or it would be compressed to nothing.
    const filling = randomBytes(TRIAL_BYTES).toString('hex');
    await client
      .query(
        `BEGIN; INSERT INTO applied_events (id, fingerprint, applied_at) VALUES (gen_random_uuid(), '${filling}', now()); ROLLBACK`,
      )
      .catch((error: unknown) => {
        if (connections.diskFullAt === diskFullAt) throw error;
      });
    if (connections.diskFullAt === diskFullAt) connections.diskFullAt = undefined;
    return connections.diskFullAt !== undefined;
  }
}
