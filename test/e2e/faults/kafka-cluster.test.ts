import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { ConfigResourceTypes, Partitioners, type PartitionMetadata } from 'kafkajs';
import { withDeadline } from '../../../src/platform/deadline';
import { Cluster, NODES } from '../../support/faults/cluster';
import { Ledger } from '../../support/faults/ledger';
import type { Link } from '../../support/faults/links';
import { holdLock } from '../../support/faults/locks';
import { metric } from '../../support/faults/metrics';
import { eventually, playOn, Scene, SCENARIO_MS, type Replica } from '../../support/faults/scene';
import { monday, oneProduct } from '../../support/lines';
import { cloudEvent } from '../../support/mes';
import { COMMAND } from '../../support/service-process';

// On a busy machine each start of a broker can take minutes.
jest.setTimeout(2 * SCENARIO_MS);

const LOAD_PACE_MS = 500;

let cluster: Cluster;
beforeAll(async () => {
  cluster = await Cluster.start();
});
afterAll(() => cluster.close());

/** One after the other, as they share the brokers. */
function onCluster(name: string, play: (scene: Scene) => Promise<void>) {
  it(name, async () => playOn(await Scene.on(cluster), name, play));
}

/** With one replica each, so that the test says where every partition is. */
async function createOn({ admin, site }: Scene, name: string, nodes: number[]) {
  const replicaAssignment = nodes.map((node, partition) => ({ partition, replicas: [node] }));
  await admin.createTopics({ topics: [{ topic: site.topic(name), replicaAssignment }], waitForLeaders: false });
  await cluster.partitions(site.topic(name));
}

function partitionOf(key: string) {
  const partitionMetadata = [0, 1].map((partitionId) => ({ partitionId, leader: 1 })) as PartitionMetadata[];
  return Partitioners.DefaultPartitioner()({ topic: '', partitionMetadata, message: { key, value: '' } });
}

async function send(scene: Scene, update: object) {
  const child = spawn(process.execPath, [COMMAND, 'send', '-'], { env: scene.site.env });
  scene.closing({ close: () => child.kill('SIGKILL') });
  child.stdin.end(JSON.stringify(update));
  const [[status], stderr] = await Promise.all([once(child, 'exit'), text(child.stderr)]);
  return { status, stderr };
}

function watch(scene: Scene) {
  const child = spawn(process.execPath, [COMMAND, 'watch', '--json'], { env: scene.site.env });
  const seen = { out: '', err: '' };
  child.stdout.on('data', (chunk) => (seen.out += chunk));
  child.stderr.on('data', (chunk) => (seen.err += chunk));
  scene.closing({ close: () => child.kill('SIGKILL') });
  return {
    listening: () => eventually('watch to listen', () => seen.err.includes('Watching')),
    ids: () =>
      seen.out
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line).id),
  };
}

onCluster('publishes every plan and dead letter when their leaders have moved to one broker', async (scene) => {
  const topics = ['plan-ready', 'demand-updates.dlq'];
  for (const topic of topics) await createOn(scene, topic, [1, 2]);
  const service = await scene.start().ready();
  const watcher = watch(scene);
  const ledger = await Ledger.open(service.api, scene.mes, 20);
  await watcher.listening();
  const refused = (round: number) =>
    ledger.lineIds.map((key) => ({ key, partition: 0, value: `not JSON: ${round} ${key}` }));
  const sent = async (letters: number) =>
    (await metric(service.api, 'outbox_backlog')) === 0 &&
    (await scene.site.sql('SELECT FROM dead_letters WHERE published')).length === letters;
  await ledger.publish();
  await scene.mes.publish('demand-updates', refused(1));
  await ledger.planned(service.api);
  await eventually('the first round to be sent', () => sent(20));

  // With the relay's locks taken, all of the second round waits, and goes as one batch that spans both leaders.
  const relay = await holdLock(scene, 'SELECT pg_advisory_xact_lock(6451201), pg_advisory_xact_lock(6451202)');
  for (const topic of topics) await cluster.reassign(scene.site.topic(topic), () => [1]);
  await ledger.publish();
  await scene.mes.publish('demand-updates', refused(2));
  await ledger.planned(service.api);
  await eventually('the dead letters', async () => (await metric(service.api, 'dead_letters_open')) === 40);
  await relay.release();
  await eventually('the second round to be sent', () => sent(40));

  for (const topic of topics) {
    const ends = await cluster.ask((admin) => admin.fetchTopicOffsets(scene.site.topic(topic)));
    expect([topic, ends.reduce((sum, { high }) => sum + Number(high), 0)]).toEqual([topic, 40]);
  }
  await eventually('watch to print them all', () => watcher.ids().length >= 40, 30);
  expect(watcher.ids().sort()).toEqual(ledger.lineIds.flatMap((id) => [`${id}/1`, `${id}/2`]).sort());
});

onCluster('reads added partitions within 30 s, and counts their lag', async (scene) => {
  const service = await scene.start().ready();
  const line = await service.api.line(oneProduct);
  const topic = scene.site.topic('demand-updates');
  await metric(service.api, 'consumer_lag');
  await cluster.ask((admin) => admin.createPartitions({ topicPartitions: [{ topic, count: 3 }] }));
  await eventually('the partition', async () => (await cluster.partitions(topic)).length === 3);
  const event = cloudEvent({ lineId: line.id, date: monday, demand: { A: 70 } });
  await scene.mes.publish('demand-updates', [{ ...event, partition: 2 }]);

  expect(await eventually('the demand', () => line.demandOn(monday), 30)).toEqual({ A: 70 });
  const lag = `consumer_lag{topic="${topic}",partition="2"}`;
  await eventually('its lag to be 0', async () => (await metric(service.api, lag)) === 0, 30);
});

onCluster('creates its dead-letter topics as large as a policy allows, and quotes a refusal', async (scene) => {
  const names = { KAFKA_REPORTS_TOPIC: 'strict', KAFKA_PLANS_TOPIC: 'forbidden' };
  const service = await scene.start(names).ready();
  const sizeOf = async (name: string) => {
    const topic = { type: ConfigResourceTypes.TOPIC, name: scene.site.topic(name), configNames: ['max.message.bytes'] };
    const { resources } = await scene.admin.describeConfigs({ resources: [topic], includeSynonyms: false });
    return resources[0].configEntries[0];
  };
  expect(await eventually('one', () => sizeOf('demand-updates.dlq'), 20)).toMatchObject({ configValue: '8388608' });
  expect(await eventually('the other', () => sizeOf('strict.dlq'), 20)).toMatchObject({ isDefault: true });

  await (await service.api.line(oneProduct)).sendDemand({ date: monday, demand: { A: 70 } });
  await service.logged(/cannot create \S+forbidden: .*Ask the platform team.*Publishing plans failed/);
});

describe('with a broker away', () => {
  let others: Scene;
  let own: Scene;
  let database: Link;
  let running: Replica;
  let itsLedger: Ledger;
  let back: Promise<unknown> | undefined;
  const triesToStore = () => running.output.split('Events could not be stored').length - 1;

  /** It comes back while the running replica has a batch in hand that it cannot store. */
  const comeBack = () =>
    (back ??= (async () => {
      await running.ready();
      database.goAway('refuses');
      await itsLedger.publish();
      await eventually('the batch to be held', triesToStore);
      await cluster.start(3);
      await cluster.inSync();
    })());

  beforeAll(async () => {
    [others, own] = [await Scene.on(cluster), await Scene.on(cluster)];
    await createOn(others, 'another-team', [3]);
    for (const topic of ['demand-updates', 'plan-ready']) await createOn(own, topic, [1, 3]);
    database = await others.databaseLink();
    running = await others.start(database.env).ready();
    itsLedger = await Ledger.open(running.api, others.mes, 1);
    await cluster.stop(3);
  });
  afterAll(() => comeBack().finally(() => Promise.all([others.close(), own.close()])));

  it('stays ready, and gets ready, while another team’s topic has no leader', async () => {
    const restarted = others.start({ KAFKA_GROUP_ID: 'restarted' });
    for (const { api } of [restarted, running]) await eventually('readiness', () => api.get('/health/ready'), 60);
    await restarted.signal('SIGKILL');
  });

  it('holds up only the lines of its own partitions that have no leader', async () => {
    const service = await own.start({ REPLAN_INTERVAL_MS: '0' }).listening();
    const ledger = await Ledger.open(service.api, own.mes, 6);
    const held = ledger.lineIds.filter((id) => partitionOf(id) === 1);
    const waiting = async () => (await own.site.sql('SELECT line_id FROM outbox')).map((row) => row.line_id);
    // More than one round of the relay takes, and ahead of the others.
    while ((await waiting()).length <= 50) for (const id of held) await ledger.request(id)(service.api);
    for (const id of ledger.lineIds) await ledger.request(id)(service.api);
    await ledger.planned(service.api);
    await eventually('the others to be published', async () => new Set(await waiting()).size === held.length, 30);
    expect(new Set(await waiting())).toEqual(new Set(held));
    expect(held.length).toBeLessThan(ledger.lineIds.length);
    await service.logged(/partition 1 of \S+ has no leader.*Reaching Kafka failed/);

    const [free, stuck] = [0, 1].map((wanted) => [...'abcdefgh'].find((id) => partitionOf(id) === wanted)!);
    const lines = [await service.api.line(oneProduct, free), await service.api.line(oneProduct, stuck)];
    const [sent, waits] = lines.map(({ id }) => send(own, { lineId: id, date: monday, demand: { A: 70 } }));
    expect(await sent).toMatchObject({ status: 0 });
    expect(await eventually('the demand', () => lines[0].demandOn(monday), 30)).toEqual({ A: 70 });

    await comeBack();
    // It gives up after a time, which a slow machine may take to start the broker.
    const { status, stderr } = await waits;
    if (status === 0) await eventually('what send called sent', () => lines[1].demandOn(monday));
    else expect(stderr).toContain('Kafka acknowledged only 0 of 1');
    await ledger.audit(service.api);
  });

  it('does not freeze where a broker has joined while a batch was held', async () => {
    await comeBack();
    // A try a second: the consumer has looked at the cluster again by then.
    const enough = triesToStore() + 7;
    await eventually('it to notice the broker', () => triesToStore() >= enough);
    await database.comeBack();
    await withDeadline(60_000, 'The replica', itsLedger.audit(running.api));
  });
});

onCluster('loses nothing under load to leader moves, a rolling restart and a killed coordinator', async (scene) => {
  const replicas = await Promise.all([scene.start().ready(), scene.start().ready()]);
  const ledger = await Ledger.open(replicas[0].api, scene.mes, 4);
  let loading = true;
  const load = (async () => {
    while (loading) await Promise.all([ledger.publish(), ledger.request()(replicas[1].api), sleep(LOAD_PACE_MS)]);
  })();

  try {
    for (const topic of ['plan-ready', 'demand-updates']) await cluster.moveLeaders(scene.site.topic(topic));
    for (const node of NODES) {
      await cluster.stop(node);
      await cluster.start(node);
      await cluster.inSync();
    }
    cluster.signal(await cluster.coordinator(), 'SIGKILL');
    await sleep(4 * LOAD_PACE_MS);
  } finally {
    loading = false;
    await load;
  }

  await ledger.publish();
  expect(Math.min(...(await ledger.audit(replicas[0].api)))).toBeGreaterThan(NODES.length);
  await Promise.all(replicas.map((replica) => replica.ready()));
});
