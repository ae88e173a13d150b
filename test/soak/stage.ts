import { chmod, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startPostgres, type Postgres } from '../../src/local/postgres';
import { recordedProcess } from '../../src/local/process-record';
import { Api } from '../support/api';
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
  /** The replicas in turn, as behind a load balancer. */
  readonly api = Object.defineProperty(new Api(''), 'url', { get: () => this.nextUrl() });
  private turn = 0;
  private folder?: string;
  private postgres?: Postgres;

  async open() {
    this.folder = await mkdtemp(join(tmpdir(), 'batch-planner-soak-'));
    await chmod(this.folder, 0o711);
    await this.startDatabase();
    this.cluster = await Cluster.start();
    this.scene = await Scene.on(this.cluster);
    this.databaseLink = await this.scene.databaseLink();
    this.kafkaLinks.push(...(await Promise.all(REPLICAS.map(() => this.scene.kafkaLink()))));
    await Promise.all(REPLICAS.map((replica) => this.startReplica(replica)));
    await this.ready();
  }

  /** Resolves once it listens. One that gave up waiting for PostgreSQL is started again, as Kubernetes would. */
  async startReplica(replica: number): Promise<void> {
    const links = [this.databaseLink.env, this.kafkaLinks[replica].env];
    const started = this.scene.start(...links, { KAFKA_PARTITIONS: '3', LOG_LEVEL: 'info' });
    this.replicas[replica] = started;
    if ((await Promise.race([started.listening(), started.exited])) === started) return;
    if (!started.output.includes('cannot connect to the database')) throw new Error(started.output);
    await this.startReplica(replica);
  }

  ready() {
    return Promise.all(this.replicas.map((replica) => replica.ready()));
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

  private nextUrl() {
    const urls = this.replicas.map(({ api }) => api.url).filter(Boolean);
    return urls[this.turn++ % urls.length];
  }

  async close() {
    await this.scene?.close().catch(() => undefined);
    await Promise.all([this.cluster?.close(), this.postgres?.stop()]);
    if (this.folder) await rm(this.folder, { recursive: true, force: true });
  }
}
