import { execFile } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Admin } from 'kafkajs';
import { kafkaJava, newClusterId, startJavaKafka, stopJavaKafka } from '../../../src/local/kafka-java';
import { freePort } from '../../../src/local/ports';
import { recordedProcess } from '../../../src/local/process-record';
import { kafkaClient } from '../site';
import { until } from '../until';

export const NODES = [1, 2, 3];
const OFFSETS_TOPIC = '__consumer_offsets';
const PATIENCE_SECONDS = 180;

/** Three real Kafka nodes, each a broker and a controller, with three replicas of which two must be in sync. */
export class Cluster {
  private readonly id = newClusterId();

  private constructor(
    private readonly folder: string,
    private readonly ports: Record<number, { broker: number; controller: number }>,
  ) {}

  static async start() {
    const folder = await mkdtemp(join(tmpdir(), 'batch-planner-cluster-'));
    const ports = await lastingPorts(2 * NODES.length);
    const pairs = NODES.map((node) => [node, { broker: ports.pop()!, controller: ports.pop()! }]);
    const cluster = new Cluster(folder, Object.fromEntries(pairs));
    try {
      await compilePolicy(folder);
      await Promise.all(NODES.map((node) => cluster.start(node)));
      await until('all brokers to be known', () => cluster.ask(allKnown), PATIENCE_SECONDS);
    } catch (error) {
      await cluster.close();
      throw error;
    }
    return cluster;
  }

  get brokers() {
    return NODES.map((node) => `127.0.0.1:${this.ports[node].broker}`).join();
  }

  async start(node: number) {
    const { broker, controller } = this.ports[node];
    await startJavaKafka({
      folder: this.folderOf(node),
      port: broker,
      clusterId: this.id,
      plugins: this.folder,
      properties: () => ({
        'node.id': String(node),
        listeners: `PLAINTEXT://127.0.0.1:${broker},CONTROLLER://127.0.0.1:${controller}`,
        'controller.quorum.voters': NODES.map((id) => `${id}@127.0.0.1:${this.ports[id].controller}`).join(),
        'default.replication.factor': '3',
        'min.insync.replicas': '2',
        'offsets.topic.replication.factor': '3',
        'auto.leader.rebalance.enable': 'false',
        'broker.session.timeout.ms': '4000',
        'replica.lag.time.max.ms': '5000',
        'create.topic.policy.class.name': 'SmallMessagesPolicy',
      }),
    });
  }

  /** In good order: it hands its partitions over first. */
  stop(node: number) {
    return stopJavaKafka(this.folderOf(node));
  }

  signal(node: number, signal: NodeJS.Signals) {
    process.kill(recordedProcess(join(this.folderOf(node), 'kafka.pid'))!, signal);
  }

  /** On a new client, since an old one would answer from what it remembers. */
  async ask<Answer>(question: (admin: Admin) => Promise<Answer>) {
    const admin = kafkaClient(this.brokers).admin({ retry: { retries: 1 } });
    try {
      await admin.connect();
      return await question(admin);
    } finally {
      await admin.disconnect();
    }
  }

  partitions(topic: string) {
    const read = async (admin: Admin) => (await admin.fetchTopicMetadata({ topics: [topic] })).topics[0].partitions;
    return until(`the partitions of ${topic}`, () => this.ask(read), PATIENCE_SECONDS);
  }

  /** The broker that coordinates every group, as their offsets have one partition. */
  async coordinator() {
    return (await this.partitions(OFFSETS_TOPIC))[0].leader;
  }

  /** Gives each partition these replicas, and waits until one of them leads it. */
  async reassign(topic: string, replicasOf: (partition: number, leader: number) => number[]) {
    const partitionAssignment = (await this.partitions(topic)).map(({ partitionId, leader }) => ({
      partition: partitionId,
      replicas: replicasOf(partitionId, leader),
    }));
    const wanted = new Map(partitionAssignment.map(({ partition, replicas }) => [partition, replicas]));
    const order = (admin: Admin) => admin.alterPartitionReassignments({ topics: [{ topic, partitionAssignment }] });
    await until('the order to be taken', () => this.ask(order).then(() => true), PATIENCE_SECONDS);
    const done = async () =>
      (await this.partitions(topic)).every(({ partitionId, leader, replicas, isr }) => {
        const nodes = wanted.get(partitionId)!;
        return nodes.includes(leader) && replicas.length === nodes.length && nodes.every((node) => isr.includes(node));
      });
    await until(`${topic} to be moved`, done, PATIENCE_SECONDS);
  }

  /** Every partition gets another leader. Kafka moves one only when it loses its replica, so that is given back after. */
  async moveLeaders(topic: string) {
    await this.reassign(topic, (_, leader) => NODES.filter((node) => node !== leader));
    await this.reassign(topic, () => NODES);
  }

  /** Waits until every replica has caught up, as an operator does before the next restart. */
  inSync() {
    const whole = async (admin: Admin) =>
      (await allKnown(admin)) &&
      (await admin.fetchTopicMetadata()).topics.every(({ partitions }) =>
        partitions.every(({ replicas, isr }) => isr.length === replicas.length),
      );
    return until('all replicas to be in sync', () => this.ask(whole), PATIENCE_SECONDS);
  }

  async close() {
    // The last nodes would wait in vain for a quorum to hand over to.
    for (const node of NODES) {
      if (recordedProcess(join(this.folderOf(node), 'kafka.pid'))) this.signal(node, 'SIGKILL');
    }
    await Promise.all(NODES.map((node) => this.stop(node)));
    await rm(this.folder, { recursive: true, force: true });
  }

  private folderOf(node: number) {
    return join(this.folder, `node-${node}`);
  }
}

async function allKnown(admin: Admin) {
  return (await admin.describeCluster()).brokers.length === NODES.length;
}

/** From below the range that the system hands out, so that nobody is given one while its server restarts. */
export async function lastingPorts(count: number) {
  const ports = new Set<number>();
  while (ports.size < count) {
    await freePort(randomInt(20_000, 32_000)).then(
      (port) => ports.add(port),
      () => undefined,
    );
  }
  return [...ports];
}

async function compilePolicy(folder: string) {
  const { command, args } = await kafkaJava();
  const source = join(__dirname, 'SmallMessagesPolicy.java');
  const compiler = ['-m', 'jdk.compiler/com.sun.tools.javac.Main', '-proc:none', '-d', folder];
  await promisify(execFile)(command, [...args, ...compiler, source]);
}
