import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Admin } from 'kafkajs';
import type { Problem } from '../../src/solver';
import { Mes } from '../../test/support/mes';
import { spawnService, type ServiceProcess } from '../../test/support/service-process';
import { createSite, kafkaClient, type Site } from '../../test/support/site';

const PARTITIONS = 6;
const LONGEST_WAIT_MS = 600_000;

/** A database and topics for one measurement, and the processes that it starts on them. */
export class Rig {
  readonly mes: Mes;
  private readonly closers: (() => Promise<unknown>)[] = [];

  private constructor(
    readonly site: Site,
    private readonly admin: Admin,
  ) {
    this.mes = new Mes(site);
  }

  static async use<Result>(measure: (rig: Rig) => Promise<Result>): Promise<Result> {
    const rig = new Rig(await createSite({ kafka: true }), kafkaClient().admin());
    try {
      await rig.admin.connect();
      const topics = ['demand-updates', 'plan-ready'].map((name) => rig.site.topic(name));
      // kafkajs's own wait fails where the broker has not heard of the new topics yet.
      await rig.admin.createTopics({
        topics: topics.map((topic) => ({ topic, numPartitions: PARTITIONS })),
        waitForLeaders: false,
      });
      await poll(20, () => rig.admin.fetchTopicMetadata({ topics }).then(Boolean, () => false));
      return await measure(rig);
    } finally {
      await Promise.all([...rig.closers.map((close) => close()), rig.mes.close(), rig.admin.disconnect()]);
      await rig.site.remove();
    }
  }

  atEnd(close: () => Promise<unknown>): void {
    this.closers.push(close);
  }

  /** `serve` with its default settings, apart from the rate limit. Resolves once it has joined its group. */
  async serve(env: Record<string, string> = {}): Promise<ServiceProcess> {
    const service = await spawnService({ ...this.site.env, RATE_LIMIT_PER_MINUTE: '1000000000', ...env });
    this.atEnd(() => service.stop());
    await poll(10, async () => (await service.api.send('GET', '/health/ready')).status === 200);
    return service;
  }

  /** Resolves once the bare consumer has joined its group, to a way to stop it. */
  async bareConsumer(...args: string[]): Promise<() => Promise<unknown>> {
    const child = fork(join(__dirname, 'bare-consumer.ts'), args, { env: { ...process.env, ...this.site.env } });
    const exited = once(child, 'exit');
    const stop = (): Promise<unknown> => (child.kill(), exited);
    this.atEnd(stop);
    await Promise.race([once(child, 'message'), exited.then(() => Promise.reject(new Error('it has stopped')))]);
    return stop;
  }

  /** Resolves once the group has committed `count` demand updates. */
  consumed(count: number): Promise<void> {
    const group = { groupId: this.site.env.KAFKA_GROUP_ID, topics: [this.site.topic('demand-updates')] };
    return poll(25, async () => {
      const [topic] = await this.admin.fetchOffsets(group);
      return topic!.partitions.reduce((sum, { offset }) => sum + Math.max(0, Number(offset)), 0) >= count;
    });
  }

  /** Resolves once no line waits for a plan and Kafka has every version. */
  published(): Promise<void> {
    const left = 'SELECT FROM lines WHERE waiting_since IS NOT NULL UNION ALL SELECT FROM outbox LIMIT 1';
    return poll(100, async () => (await this.site.sql(left)).length === 0);
  }

  async count(table: string): Promise<number> {
    return (await this.site.sql(`SELECT count(*)::int FROM ${table}`))[0].count;
  }

  /** On disk for each row of a table, with its indexes. */
  async bytesEach(table: string): Promise<number> {
    const [{ bytes }] = await this.site.sql('SELECT pg_total_relation_size($1)::float8 AS bytes', [table]);
    return Math.round(bytes / (await this.count(table)));
  }
}

/** The line whose first days pose `problem`. */
export function lineOf({ days, ...limits }: Problem): object {
  return { ...limits, startDate: days[0]!.date, maxRunTime: 100, horizonDays: days.length };
}

export async function poll(everyMs: number, done: () => Promise<boolean> | boolean): Promise<void> {
  const deadline = Date.now() + LONGEST_WAIT_MS;
  while (!(await done())) {
    if (Date.now() > deadline) throw new Error(`nothing came of it in ${LONGEST_WAIT_MS / 1000} s`);
    await sleep(everyMs);
  }
}
