import { setTimeout as sleep } from 'node:timers/promises';
import { NODES } from '../support/faults/cluster';
import type { Link } from '../support/faults/links';
import type { Outage } from '../support/faults/proxy';
import { REPLICAS, type Stage } from './stage';

export type Random = (least: number, most: number) => number;

/** Does its harm, and resolves when that is undone. */
type Fault = (stage: Stage, random: Random) => Promise<unknown>;

export const oneOf = <Item>(items: readonly Item[], random: Random) => items[random(0, items.length - 1)];

/** Some outlast the 10 s of a lease and of a consumer's session, and most do not. */
const aWhile = (random: Random) => sleep(random(0, 3) === 0 ? random(10_000, 14_000) : random(500, 5000));

async function cutOff(link: Link, outage: Outage, random: Random) {
  link.goAway(outage);
  await aWhile(random);
  await link.comeBack();
}

async function restartReplica(stage: Stage, random: Random, signal: NodeJS.Signals) {
  const replica = oneOf(REPLICAS, random);
  await stage.replicas[replica].signal(signal);
  await stage.startReplica(replica);
}

async function killBrokers({ cluster }: Stage, nodes: number[]) {
  for (const node of nodes) cluster.signal(node, 'SIGKILL');
  await Promise.all(nodes.map((node) => cluster.start(node)));
}

async function restartDatabase(stage: Stage, signal: 'SIGINT' | 'SIGQUIT') {
  await stage.stopDatabase(signal);
  await stage.startDatabase();
}

async function setReadOnly(stage: Stage, value: 'on' | 'off') {
  await stage.sql(`ALTER SYSTEM SET default_transaction_read_only = ${value}`);
  await stage.sql('SELECT pg_reload_conf()');
}

const brokers: Record<string, Fault> = {
  'leaders of plan-ready moved': ({ cluster, scene }) => cluster.moveLeaders(scene.site.topic('plan-ready')),
  'leaders of the input and its dead letters moved': ({ cluster, scene }) =>
    Promise.all(['demand-updates', 'demand-updates.dlq'].map((name) => cluster.moveLeaders(scene.site.topic(name)))),
  'broker restarted': async ({ cluster }, random) => {
    const node = oneOf(NODES, random);
    await cluster.stop(node);
    await cluster.start(node);
  },
  'broker killed': (stage, random) => killBrokers(stage, [oneOf(NODES, random)]),
  'coordinator killed': async (stage) => killBrokers(stage, [await stage.cluster.coordinator()]),
  'broker frozen': async ({ cluster }, random) => {
    const node = oneOf(NODES, random);
    cluster.signal(node, 'SIGSTOP');
    await aWhile(random);
    cluster.signal(node, 'SIGCONT');
  },
};

const network: Record<string, Fault> = {
  'Kafka refuses a replica': (stage, random) => cutOff(oneOf(stage.kafkaLinks, random), 'refuses', random),
  'Kafka is silent to a replica': (stage, random) => cutOff(oneOf(stage.kafkaLinks, random), 'swallows', random),
};

const postgres: Record<string, Fault> = {
  'PostgreSQL crashed': (stage) => restartDatabase(stage, 'SIGQUIT'),
  'PostgreSQL restarted': (stage) => restartDatabase(stage, 'SIGINT'),
  'PostgreSQL ends all sessions': (stage) =>
    stage.sql(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity
               WHERE datname = current_database() AND pid <> pg_backend_pid()`),
  'PostgreSQL read-only': async (stage, random) => {
    await setReadOnly(stage, 'on');
    await aWhile(random);
    await setReadOnly(stage, 'off');
  },
  'PostgreSQL refuses': (stage, random) => cutOff(stage.databaseLink, 'refuses', random),
  'PostgreSQL is silent': (stage, random) => cutOff(stage.databaseLink, 'swallows', random),
};

const service: Record<string, Fault> = {
  'replica killed': (stage, random) => restartReplica(stage, random, 'SIGKILL'),
  'replica restarted': (stage, random) => restartReplica(stage, random, 'SIGTERM'),
  'replica frozen': async (stage, random) => {
    const replica = oneOf(stage.replicas, random);
    void replica.signal('SIGSTOP');
    await aWhile(random);
    void replica.signal('SIGCONT');
  },
};

export interface Group {
  faults: Record<string, Fault>;
  /** The service must get on with its work while one of these lasts, so a round does not wait for its end. */
  survivable: boolean;
  /** What the group's next fault waits for. */
  mended?: (stage: Stage) => Promise<unknown>;
}

/** One of each group may strike at the same time. */
export const GROUPS: Group[] = [
  { faults: brokers, survivable: true, mended: ({ cluster }) => cluster.inSync() },
  { faults: service, survivable: true },
  { faults: network, survivable: false },
  { faults: postgres, survivable: false },
];
