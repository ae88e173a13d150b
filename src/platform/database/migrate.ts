import { createHash, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from 'pg';
import { messageOf, type Log } from '../observability/log';
import { packagePath } from '../package';
import { withAdvice } from './advice';
import { connect } from './connection';
import { isMisconfigured, isOutage } from './outage';

// Prisma's own lock and table, so that `prisma migrate` can take over. Its engine is a download that plants often block.
const PRISMA_LOCK = 72707369;
const CREATE_BOOKS = `
  CREATE TABLE _prisma_migrations (
    id VARCHAR(36) PRIMARY KEY,
    checksum VARCHAR(64) NOT NULL,
    finished_at TIMESTAMPTZ,
    migration_name VARCHAR(255) NOT NULL,
    logs TEXT,
    rolled_back_at TIMESTAMPTZ,
    started_at TIMESTAMPTZ NOT NULL DEFAULT now(),
    applied_steps_count INTEGER NOT NULL DEFAULT 0
  )`;

const MIGRATIONS = packagePath('prisma', 'migrations');
const WAIT_MS = 30_000;
const RETRY_MS = 1000;

interface Entry {
  migration_name: string;
  checksum: string;
  finished_at: Date | null;
}

/** Applies the pending migrations, each in one transaction, and returns their names. Safe to run from several replicas. */
export async function migrate(url: string, folder: string = MIGRATIONS): Promise<string[]> {
  const client = await connect(url);
  try {
    await client.query('SELECT pg_advisory_lock($1)', [PRISMA_LOCK]);
    const rows = await readBooks(client);
    const applied: string[] = [];
    for (const name of migrationNames(folder)) {
      // A checkout with Windows line endings holds the same migration.
      const sql = readFileSync(join(folder, name, 'migration.sql'), 'utf8').replaceAll('\r\n', '\n');
      const checksum = createHash('sha256').update(sql).digest('hex');
      const entry = rows.find((row) => row.migration_name === name);
      if (entry && !entry.finished_at)
        throw new Error(`migration ${name} was left unfinished: settle it with prisma migrate resolve`);
      if (entry && entry.checksum !== checksum)
        throw new Error(`migration ${name} differs from the one that this database has applied`);
      if (entry) continue;
      await apply(client, name, sql, checksum);
      applied.push(name);
    }
    return applied;
  } finally {
    await client.end();
  }
}

/** The same, for a service that may start a little before its database. */
export async function migrateWhenUp(url: string, log: Log): Promise<string[]> {
  const deadline = performance.now() + WAIT_MS;
  for (let said; ; await sleep(RETRY_MS)) {
    try {
      return await migrate(url);
    } catch (error) {
      if (!isOutage(error) || isMisconfigured(error) || performance.now() > deadline) throw error;
      if (said !== messageOf(error)) log.warn({ error: (said = messageOf(error)) }, 'Waiting for the database');
    }
  }
}

export function migrationNames(folder: string = MIGRATIONS): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name)
    .sort();
}

async function readBooks(client: Client): Promise<Entry[]> {
  try {
    // Even with IF NOT EXISTS, creating takes a right that a role does not need while nothing is pending.
    const { rowCount: missing } = await client.query(`SELECT WHERE to_regclass('_prisma_migrations') IS NULL`);
    if (missing) await client.query(CREATE_BOOKS);
    return (await client.query<Entry>('SELECT * FROM _prisma_migrations WHERE rolled_back_at IS NULL')).rows;
  } catch (error) {
    throw new Error(`cannot migrate the database: ${withAdvice(error)}`, { cause: error });
  }
}

async function apply(client: Client, name: string, sql: string, checksum: string): Promise<void> {
  try {
    await client.query('BEGIN');
    await client.query(sql);
    await client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, clock_timestamp(), 1)`,
      [randomUUID(), checksum, name],
    );
    await client.query('COMMIT');
  } catch (error) {
    throw new Error(`migration ${name} failed and was rolled back: ${withAdvice(error)}`, { cause: error });
  }
}
