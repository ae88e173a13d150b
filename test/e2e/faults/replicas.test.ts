import { setTimeout as sleep } from 'node:timers/promises';
import { Line } from '../../support/api';
import { Ledger } from '../../support/faults/ledger';
import { holdLock } from '../../support/faults/locks';
import { metric } from '../../support/faults/metrics';
import { eventually, FAULTY_SOLVER, scenario } from '../../support/faults/scene';
import { monday, oneProduct } from '../../support/lines';
import { eventsOf } from '../../support/mes';
import { seeded } from '../../support/solver/generators';

const TAKEOVER_SECONDS = 30;
const SEED = Number(process.env.FAULT_SEED ?? 1);
const KILLS = Number(process.env.FAULT_KILLS ?? 3);
const LOAD_PACE_MS = 150;

scenario(`loses nothing to kill -9 at random moments under load (seed ${SEED})`, async (scene) => {
  const replicas = await Promise.all([scene.start().ready(), scene.start().ready()]);
  const ledger = await Ledger.open(replicas[0].api, scene.mes, 4);
  const [forLoad, forKills] = [seeded(SEED), seeded(SEED + 1)];
  const burst = async () => {
    const request = ledger.request(ledger.lineIds[forLoad(0, 3)]);
    const accepted = async () => (await request(replicas[forLoad(0, 1)].api)).status === 202;
    await Promise.all([ledger.publish(), eventually('a replica to take the request', accepted)]);
    await ledger.publishAgain(forLoad(0, 99) / 100);
  };
  const bursts = async (count: number) => {
    for (let left = count; left > 0; left--) await Promise.all([burst(), sleep(LOAD_PACE_MS)]);
  };

  for (let kill = 0; kill < KILLS; kill++) {
    const victim = forKills(0, 1);
    await bursts(forKills(5, 15));
    // Within a burst, while it is being stored, planned and published.
    const killed = sleep(forKills(0, LOAD_PACE_MS)).then(() => replicas[victim].signal('SIGKILL').then(Date.now));
    await bursts(5);
    await ledger.planned(replicas[1 - victim].api, TAKEOVER_SECONDS - (Date.now() - (await killed)) / 1000);
    replicas[victim] = await scene.start().ready();
  }
  await bursts(3);

  expect(Math.min(...(await ledger.audit(replicas[0].api)))).toBeGreaterThan(KILLS);
});

scenario('leaves a long solve to its replica, and takes it over when that one is killed', async (scene) => {
  const first = await scene.start(FAULTY_SOLVER).ready();
  const { id } = await first.api.line({ ...oneProduct, name: 'hangs' });
  await scene.mes.sendDemand({ lineId: id, date: monday, demand: { A: 70 } });
  await first.logged('solving a line that hangs');
  const lease = async () => (await scene.site.sql('SELECT lease, lease_until, now() FROM lines'))[0];
  const taken = await lease();

  const second = await scene.start().ready();
  const published = await scene.mes.listen('plan-ready');
  await eventually('the first term of the lease to pass', async () => (await lease()).now > taken.lease_until);
  expect((await lease()).lease).toBe(taken.lease);

  await first.signal('SIGKILL');
  const event = await eventually('the takeover', () => eventsOf(published, id)[0], TAKEOVER_SECONDS);
  expect(event.data).toMatchObject({ version: 1, plan: { totalRunTime: 10 } });
  expect(await new Line(second.api, id).settled()).toMatchObject({ state: 'planned', failure: null });
});

scenario('takes over from a replica that froze with locks in hand, which does no harm when it thaws', async (scene) => {
  const [frozen, other] = await Promise.all([scene.start().ready(), scene.start().ready()]);
  const ledger = await Ledger.open(frozen.api, scene.mes, 4);
  // One holds the line, and the others queue for it: each of them could hold it in turn.
  const lock = await holdLock(scene, 'LOCK applied_events');
  const requests = [ledger.request(), ledger.request(), ledger.request()];
  const answers = Promise.all(requests.map((request) => request(frozen.api).catch(() => undefined)));
  await lock.reached(3);
  void frozen.signal('SIGSTOP');
  await lock.release();

  const frozenAt = Date.now();
  await ledger.publish();
  const sendAgain = (request: (typeof requests)[number]) =>
    eventually('a 202', async () => (await request(other.api)).status === 202);
  await sendAgain(requests[0]);
  expect(Date.now() - frozenAt).toBeLessThan(TAKEOVER_SECONDS * 1000);
  for (const request of requests.slice(1)) await sendAgain(request);
  await ledger.planned(other.api);

  void frozen.signal('SIGCONT');
  expect((await answers).map((answer) => answer?.status)).toEqual([503, 503, 503]);
  await frozen.ready();
  await ledger.publish();
  await ledger.audit(frozen.api);
});

scenario('applies an event once when killed between storing it and committing its offset', async (scene) => {
  const kafka = await scene.kafkaLink();
  const first = await scene.start(kafka.env).ready();
  const ledger = await Ledger.open(first.api, scene.mes, 1);
  const lock = await holdLock(scene, 'LOCK applied_events');
  await ledger.publish();
  await lock.reached();
  kafka.goAway('swallows');
  await lock.release();
  await ledger.planned(first.api);
  await first.signal('SIGKILL');

  const second = await scene.start().ready();
  await eventually('the redelivery', async () => (await metric(second.api, 'events_total{outcome="duplicate"}')) === 1);
  expect(await ledger.audit(second.api)).toEqual([1]);
});

scenario('publishes the same events again when killed between sending them and striking them off', async (scene) => {
  const kafka = await scene.kafkaLink();
  kafka.goAway('refuses');
  const first = await scene.start(kafka.env).listening();
  const ledger = await Ledger.open(first.api, scene.mes, 1);
  for (let version = 1; version <= 3; version++) {
    await ledger.request()(first.api);
    await ledger.planned(first.api);
  }
  const lock = await holdLock(scene, 'SELECT FROM outbox FOR UPDATE');
  await kafka.comeBack();
  await lock.reached();
  await first.signal('SIGKILL');
  await lock.release();

  const second = await scene.start().listening();
  const published = await ledger.published();
  const versions = () => eventsOf(published, 'line-1').map(({ data }) => data.version);
  await eventually('the second delivery', () => published.length > 3 && versions().slice(-3).join() === '1,2,3');
  expect(published.at(-3)!.value).toEqual(published[0].value);
  expect(await ledger.audit(second.api)).toEqual([3]);
});
