import { chmod, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startPostgres, type Postgres } from '../../src/local/postgres';
import { recordedProcess } from '../../src/local/process-record';
import { Cluster } from '../support/faults/cluster';
import type { Link } from '../support/faults/links';
import { Scene, type Replica } from '../support/faults/scene';
import { query } from '../support/site';

export const REPLICAS = [0, 1];

/** Three brokers, a PostgreSQL that waits for its disk, and two replicas that reach both through proxies. */
export class Stage {
  cluster!: Cluster;
  scene!: Scene;
  databaseLink!: Link;
  readonly kafkaLinks: Link[] = [];
  readonly replicas: Replica[] = [];
  private folder?: string;
  private postgres?: Postgres;

  async open() {
    this.folder = await mkdtemp(join(tmpdir(), 'batch-planner-soak-'));
    await chmod(this.folder, 0o711);
    await this.startDatabase();
    this.cluster = await Cluster.start();
    this.scene = await Scene.on(this.cluster);
    this.databaseLink = await this.scene.databaseLink();
    for (const replica of REPLICAS) {
      this.kafkaLinks.push(await this.scene.kafkaLink());
      await this.startReplica(replica).ready();
    }
  }

  startReplica(replica: number) {
    const links = [this.databaseLink.env, this.kafkaLinks[replica].env];
    return (this.replicas[replica] = this.scene.start(...links, { KAFKA_PARTITIONS: '3', LOG_LEVEL: 'info' }));
  }

  async startDatabase() {
    this.postgres = await startPostgres({ folder: this.folder! });
    process.env.DATABASE_URL = this.postgres.url;
    this.databaseLink?.follow(Number(new URL(this.postgres.url).port));
  }

  /** SIGINT is PostgreSQL's fast shutdown. After SIGQUIT it has to recover from its log, as after a crash. */
  async stopDatabase(signal: 'SIGINT' | 'SIGQUIT') {
    process.kill(recordedProcess(join(this.folder!, 'postgres.pid'))!, signal);
    await this.postgres!.crashed;
  }

  /** In the service's database, past the proxy. */
  sql(sql: string, values?: unknown[]) {
    const url = new URL(this.postgres!.url);
    url.pathname = new URL(this.scene.site.env.DATABASE_URL).pathname;
    return query(url.href, sql, values);
  }

  async close() {
    await this.scene?.close().catch(() => undefined);
    await Promise.all([this.cluster?.close(), this.postgres?.stop()]);
    if (this.folder) await rm(this.folder, { recursive: true, force: true });
  }
}
