import { chmodSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { freePort, LOOPBACK } from '../../../src/local/ports';
import { startServer } from '../../../src/local/program';
import { debianPackages } from '../debian-packages';
import { query } from '../site';

async function findPgBouncer() {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  const installed = folders.map((folder) => join(folder, 'pgbouncer')).find(existsSync);
  if (installed) return { command: installed, env: {} };
  if (!existsSync('/usr/bin/apt-get'))
    throw new Error('No PgBouncer was found. Install it, so that `pgbouncer` is on the PATH.');
  const { folder, libraries } = await debianPackages('pgbouncer', ['pgbouncer']);
  return { command: join(folder, 'usr/sbin/pgbouncer'), env: { LD_LIBRARY_PATH: libraries.join(':') } };
}

/** A real PgBouncer before the server of `databaseUrl`. All that `settings` leaves out is at its default. */
export async function startPgBouncer(databaseUrl: string, settings: Record<string, string | number>) {
  const { command, env } = await findPgBouncer();
  const url = new URL(databaseUrl);
  const [user, password] = [url.username, url.password].map(decodeURIComponent);
  const folder = mkdtempSync(join(tmpdir(), 'pgbouncer-'));
  const port = await freePort();
  const all = {
    listen_addr: LOOPBACK,
    listen_port: port,
    unix_socket_dir: '',
    auth_type: 'scram-sha-256',
    auth_file: join(folder, 'users'),
    admin_users: user,
    // It refuses to stay root.
    ...(process.getuid?.() === 0 && { user: 'nobody' }),
    ...settings,
  };
  const lines = Object.entries(all).map(([name, value]) => `${name} = ${value}`);
  const databases = `* = host=${url.hostname} port=${url.port || 5432}`;
  writeFileSync(join(folder, 'ini'), ['[databases]', databases, '[pgbouncer]', ...lines, ''].join('\n'));
  writeFileSync(all.auth_file, `"${user}" "${password}"\n`);
  chmodSync(folder, 0o711);

  const program = { name: 'pgbouncer', folder, command, args: [join(folder, 'ini')], spawnOptions: { env } };
  const server = await startServer({ ...program, stopSignal: 'SIGKILL' }, 'process up', {});
  url.host = `${LOOPBACK}:${port}`;
  return {
    url: url.href,
    tell: (order: string) => query(new URL('/pgbouncer', url).href, order),
    async close() {
      await server.stop();
      rmSync(folder, { recursive: true });
    },
  };
}
