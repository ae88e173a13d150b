import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { installedPostgres } from '../../src/local/installed-postgres';
import { query, type Site } from './site';

const run = promisify(execFile);

/**
 * Backs a site's database up as the manual says, and returns the way to restore it, once. The PostgreSQL that comes from
 * npm has no pg_dump, so where there is none for the server, the server copies the database. No service may be running.
 */
export async function backUp({ env }: Site) {
  const name = new URL(env.DATABASE_URL).pathname.slice(1);
  const server = (sql: string) => query(process.env.DATABASE_URL!, sql);
  const tools = await toolsFor(parseInt((await server('SHOW server_version'))[0].server_version));
  if (!tools) {
    await server(`CREATE DATABASE ${name}_copy TEMPLATE ${name}`);
    return async () => {
      await server(`DROP DATABASE ${name} WITH (FORCE)`);
      await server(`ALTER DATABASE ${name}_copy RENAME TO ${name}`);
    };
  }

  const folder = await mkdtemp(join(tmpdir(), 'batch-planner-backup-'));
  const file = join(folder, 'planner.dump');
  await run(join(tools, 'pg_dump'), ['--format=custom', `--file=${file}`, env.DATABASE_URL]);
  return async () => {
    await server(`DROP DATABASE ${name} WITH (FORCE)`);
    await server(`CREATE DATABASE ${name}`);
    await run(join(tools, 'pg_restore'), ['--no-owner', `--dbname=${env.DATABASE_URL}`, file]);
    await rm(folder, { recursive: true });
  };
}

async function toolsFor(version: number) {
  const folder = installedPostgres();
  if (!folder || !existsSync(join(folder, 'pg_dump'))) return undefined;
  const { stdout } = await run(join(folder, 'pg_dump'), ['--version']);
  return Number(/\d+/.exec(stdout)?.[0]) === version ? folder : undefined;
}
