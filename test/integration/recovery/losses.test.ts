import type { Admin } from 'kafkajs';
import { loadConfig } from '../../../src/platform/config/config';
import { recover } from '../../../src/service/recovery/recover';
import { backUp } from '../../support/backup';
import { useCommandLine } from '../../support/command';
import '../../support/faults/load-kafkajs';
import { monday, oneProduct, tuesday, wednesday } from '../../support/lines';
import { cloudEvent, Mes } from '../../support/mes';
import { Plant, TestClock, type PlantOptions } from '../../support/plant';
import { createSite, kafkaClient } from '../../support/site';
import { times } from '../../support/solver/generators';
import { until } from '../../support/until';

const commandLine = useCommandLine();

/** They mostly wait, so they run side by side. */
function story(
  name: string,
  tell: (plant: Plant, mes: Mes, admin: Admin) => Promise<void>,
  options: PlantOptions = {},
) {
  const test = async () => {
    const plant = new Plant({ ...options, env: { KAFKA_PARTITIONS: '1', DATABASE_POOL_SIZE: '4', ...options.env } });
    plant.site = await createSite({ kafka: true, ...options });
    const mes = new Mes(plant.site);
    const admin = kafkaClient().admin();
    try {
      await admin.connect();
      await tell(plant, mes, admin);
    } finally {
      await Promise.all([mes.close(), admin.disconnect()]);
      await plant.remove();
    }
  };
  it.concurrent(name, test, 240_000);
}

const run = (plant: Plant, ...flags: string[]) => commandLine.run(['recover', ...flags], { env: plant.site.env });

async function stop(plant: Plant) {
  await until('all to be published', async () => (await plant.site.sql('SELECT FROM outbox')).length === 0);
  await plant.stop();
}

async function backUpAndGoOn(plant: Plant) {
  await stop(plant);
  const restore = await backUp(plant.site);
  await plant.start();
  return () => stop(plant).then(restore);
}

async function sendEach(mes: Mes, line: any, date: string, ...quantities: number[]) {
  for (const A of quantities) {
    await mes.sendDemand({ lineId: line.id, date, demand: { A } });
    await until('the demand', async () => (await line.demandOn(date))?.A === A);
    await line.settled();
  }
}

story('refuses while the service runs, on an empty database, and on other topics', async (plant) => {
  expect(await run(plant)).toMatchObject({ status: 2, stderr: expect.stringContaining('restore the backup') });
  await (await plant.start()).line(oneProduct);
  const elsewhere = await commandLine.run(['recover'], { env: { ...plant.site.env, KAFKA_PLANS_TOPIC: 'plnas' } });
  expect(elsewhere).toMatchObject({ status: 1, stderr: expect.stringMatching(/there is no topic \S+plnas/) });
  expect(await run(plant)).toMatchObject({ status: 1, stderr: expect.stringContaining('Stop every replica') });
});

story('names what Kafka has dropped, and takes in the rest', async (plant, mes, admin) => {
  const line = await (await plant.start()).line(oneProduct, 'a');
  await sendEach(mes, line, monday, 10);
  const restore = await backUpAndGoOn(plant);
  await sendEach(mes, line, tuesday, 20, 30);
  await sendEach(mes, line, wednesday, 40);
  await restore();
  for (const topic of ['demand-updates', 'plan-ready'].map(plant.site.topic))
    await admin
      .fetchTopicOffsets(topic)
      .then(() => admin.deleteTopicRecords({ topic, partitions: [{ partition: 0, offset: '3' }] }));

  const { stdout } = await run(plant);
  expect(stdout).toContain("demand-updates, partition 0: offsets 1 to 2 are past Kafka's retention");
  expect(stdout).toContain('a: Kafka lacks 2 versions');
  expect(stdout).toContain(`a: demand on ${tuesday} is A 0, planned with 30.`);
  await plant.start();
  expect([(await line.planned()).version, await line.demandOn(wednesday)]).toEqual([5, { A: 40 }]);
});

story('reads all of a topic that was made anew and has grown past the backup’s offset', async (plant, mes, admin) => {
  const line = await (await plant.start()).line(oneProduct, 'a');
  await sendEach(mes, line, monday, 10);
  await stop(plant);
  const topic = plant.site.topic('demand-updates');
  await admin.deleteTopics({ topics: [topic] });
  await until('the topic', () => admin.createTopics({ topics: [{ topic, numPartitions: 1 }], waitForLeaders: false }));
  const updates = [tuesday, wednesday].map((date) => ({ lineId: 'a', date, demand: { A: 20 } }));
  await until('it to take messages', () => mes.sendDemand(...updates));

  expect((await run(plant)).stdout).toContain('the topic is not the one that the backup read');
  expect((await plant.site.sql('SELECT date FROM day_demand')).length).toBe(3);
});

story('applies no event again whose identity is pruned, from a backup that has no offsets', async (plant, mes) => {
  const line = await (await plant.start()).line(oneProduct, 'a');
  const old = cloudEvent({ lineId: 'a', date: monday, demand: { A: 77 } });
  // Within the broker's retention of 7 days, or it would drop the message itself.
  await mes.publish('demand-updates', [{ ...old, timestamp: String(Date.now() - 2 * 86_400_000) }]);
  await until('the demand', () => line.demandOn(monday));
  await line.sendDemand({ date: monday, demand: { A: 5 } });
  await line.settled();
  await stop(plant);
  await plant.site.sql('DELETE FROM applied_events; DELETE FROM topic_positions');
  await mes.sendDemand({ lineId: 'a', date: tuesday, demand: { A: 20 } });

  // A new group would start from the beginning, but for the offsets that recover gives it.
  plant.site.env.KAFKA_GROUP_ID += '-new';
  const env = { ...plant.site.env, EVENT_RETENTION_DAYS: '1' };
  expect((await commandLine.run(['recover'], { env })).stdout).toContain('offsets 0 to 0 were passed over');
  await plant.start();
  await sendEach(mes, line, wednesday, 30);
  expect([await line.demandOn(monday), await line.demandOn(tuesday)]).toEqual([{ A: 5 }, { A: 20 }]);
});

story('says so where the service has run on the backup first', async (plant, mes) => {
  const line = await (await plant.start()).line(oneProduct, 'a');
  const restore = await backUpAndGoOn(plant);
  await sendEach(mes, line, monday, 10);
  await restore();
  await plant.start();
  await line.sendDemand({ date: tuesday, demand: { A: 20 } });
  await line.settled();
  await stop(plant);

  expect((await run(plant)).stdout).toContain('Kafka has two plans for a/1');
});

const clock = new TestClock('2027-01-04T08:00:00Z');
story(
  'gives days that passed at midnight their run times, and names those whose events had no products',
  async (plant, mes, admin) => {
    const configEntries = [{ name: 'max.message.bytes', value: '3000' }];
    await admin.createTopics({
      topics: [{ topic: plant.site.topic('plan-ready'), configEntries }],
      waitForLeaders: false,
    });
    const products = times(60, (n) => ({ ...oneProduct.products[0], id: n === 0 ? 'A' : `P${n}` }));
    const line = await (await plant.start()).line({ maxRunTime: 10, timeZone: 'UTC', products }, 'a');
    const restore = await backUpAndGoOn(plant);
    await line.pin(monday, 7);
    await sendEach(mes, line, tuesday, 170);
    clock.set('2027-01-05T08:00:00Z');
    await until('midnight', async () => (await line.planned()).plan.days[0].date === tuesday);
    await sendEach(mes, line, tuesday, 80);
    const { problem } = await line.planned();
    await restore();

    const { lines } = await recover(loadConfig(plant.site.env), { dryRun: false, skipVersions: 0, clock });
    expect(lines).toMatchObject([{ lineId: 'a', demand: [], daysWithoutProducts: [monday] }]);
    await plant.start();
    expect((await line.planned()).problem).toEqual(problem);
    expect(problem.products[0].openingStock).toBe(70);
  },
  { clock },
);

story(
  'leaves out version numbers on request, where there is no Kafka to ask',
  async (plant) => {
    const line = await (await plant.start()).line(oneProduct);
    await line.sendDemand({ date: monday, demand: { A: 10 } });
    await line.settled();
    await plant.stop();

    expect(await run(plant)).toMatchObject({ status: 2, stderr: expect.stringContaining('--skip-versions') });
    expect(await run(plant, '--skip-versions', 'many')).toMatchObject({ status: 2 });
    expect(await run(plant, '--skip-versions', '100')).toMatchObject({ status: 0 });
    await plant.start();
    expect((await line.planned()).version).toBe(102);
  },
  { kafka: false },
);
