import { chmodSync, chownSync, cpSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startPostgres, type Postgres } from '../../../src/local/postgres';
import { query } from '../site';

/** A PostgreSQL that a test may stop, copy and configure. It has a new port after each start. */
export class OwnServer {
  private readonly folder = mkdtempSync(join(tmpdir(), 'postgres-'));
  private running?: Postgres;

  async start() {
    chmodSync(this.folder, 0o711);
    this.running = await startPostgres({ folder: this.folder, disposable: true });
    return this;
  }

  get url() {
    return this.running!.url;
  }

  get address() {
    const { hostname, port } = new URL(this.url);
    return { host: hostname, port: Number(port) };
  }

  sql(sql: string) {
    return query(this.url, sql);
  }

  /** Puts a file in the data folder. */
  write(name: string, content: string | Buffer) {
    const cluster = join(this.folder, 'cluster');
    const { uid, gid } = statSync(cluster);
    writeFileSync(join(cluster, name), content, { mode: 0o600 });
    chownSync(join(cluster, name), uid, gid);
  }

  /** It must be stopped. */
  copy() {
    const twin = new OwnServer();
    cpSync(this.folder, twin.folder, { recursive: true });
    const { uid, gid } = statSync(join(this.folder, 'cluster'));
    for (const path of readdirSync(twin.folder, { recursive: true }) as string[])
      chownSync(join(twin.folder, path), uid, gid);
    chmodSync(join(twin.folder, 'cluster'), 0o700);
    return twin;
  }

  startAsStandbyOf(primary: OwnServer) {
    this.write('standby.signal', '');
    this.write('postgresql.auto.conf', `primary_conninfo = '${primary.url}'\n`);
    return this.start();
  }

  async stop() {
    await this.running?.stop();
  }

  async close() {
    await this.stop();
    rmSync(this.folder, { recursive: true });
  }
}
