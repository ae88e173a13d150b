import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { chmod, chown, mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { installedPostgres } from './installed-postgres';
import type { LaunchOptions } from './launch-options';
import { freePort, LOOPBACK } from './ports';
import { postgresBinaries } from './postgres-binaries';
import { runProgram, startServer, stopProgram, type Program, type Server } from './program';

/** Tests run side by side, each with a database and a pool of its own. */
export const MAX_CONNECTIONS = 300;

export interface Postgres extends Server {
  url: string;
}

export interface PostgresOptions extends LaunchOptions {
  folder: string;
  /** For data that is thrown away: nothing waits for the disk, and the machine's own PostgreSQL is preferred. */
  disposable?: boolean;
}

type Account = { uid: number; gid: number } | undefined;

/** Starts PostgreSQL on a free loopback port, on the data in `folder`, which it creates at first. */
export async function startPostgres(options: PostgresOptions): Promise<Postgres> {
  const { folder, disposable } = options;
  options.onProgress?.('Starting PostgreSQL');
  const account = serverAccount();
  // Data that is kept opens only with the major version that wrote it, and the machine's own may change at any time.
  const installed = disposable && canEnter(account, dirname(folder)) ? installedPostgres(account) : undefined;
  const binaries = installed ?? (await postgresBinaries(options));
  const [cluster, draft, passwordFile] = [join(folder, 'cluster'), join(folder, 'draft'), join(folder, 'password')];

  const program = (name: string, cwd: string, args: string[]): Program => ({
    name,
    folder,
    stopSignal: 'SIGINT',
    command: join(binaries, name),
    // The child enters its folder while it is still root. Through this link it then needs no right to the folders
    // above, which may be closed to it and are not ours to open.
    args: ['-D', account && process.platform === 'linux' ? '/proc/self/cwd' : cwd, ...args],
    spawnOptions: { cwd, ...account, env: { PATH: process.env.PATH, LC_ALL: 'C', TZ: 'UTC' } },
  });

  if (!existsSync(cluster)) {
    const flags = [
      '--username=postgres',
      '--pwfile=../password',
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      '--locale=C',
    ];
    const initdb = program('initdb', draft, disposable ? [...flags, '--no-sync'] : flags);
    await stopProgram(initdb);
    await rm(draft, { recursive: true, force: true });
    await mkdir(folder, { recursive: true });
    await mkdir(draft, { mode: 0o700 });
    await writeFile(passwordFile, randomBytes(16).toString('hex'), { mode: 0o600 });
    if (account) {
      await chmod(folder, 0o711);
      for (const path of [draft, passwordFile]) await chown(path, account.uid, account.gid);
    }
    await runProgram(initdb, options);
    await rename(draft, cluster);
  }

  const port = await freePort();
  const settings = {
    port,
    listen_addresses: LOOPBACK,
    unix_socket_directories: '',
    max_connections: MAX_CONNECTIONS,
    shared_buffers: '64MB',
    fsync: disposable ? 'off' : 'on',
  };
  const postgres = program(
    'postgres',
    cluster,
    Object.entries(settings).map(([name, value]) => `--${name}=${value}`),
  );
  await stopProgram(postgres);
  // PostgreSQL would take any process that has since been given the id in this file for a running server.
  await rm(join(cluster, 'postmaster.pid'), { force: true });
  const url = `postgresql://postgres:${await readFile(passwordFile, 'utf8')}@${LOOPBACK}:${port}/postgres`;
  return { url, ...(await startServer(postgres, 'database system is ready to accept', options)) };
}

/** PostgreSQL refuses to run as root. `nobody` exists everywhere, so no account has to be made. */
function serverAccount(): Account {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string): number => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}

/** PostgreSQL 15 leaves its working folder as it starts, and returns by the full path. */
function canEnter(account: Account, folder: string): boolean {
  return !account || spawnSync('test', ['-x', folder], account).status === 0;
}
