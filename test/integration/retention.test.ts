import type { Line } from '../support/api';
import { openEventStream } from '../support/event-stream';
import { monday, oneProduct, tuesday, wednesday } from '../support/lines';
import { TestClock } from '../support/plant';
import { plansALine, staged } from '../support/postgres/stage';
import { until } from '../support/until';

const versionsOf = async (line: Line, query = ''): Promise<number[]> =>
  (await line.get(`/plans?${query}`)).items.map(({ version }: any) => version);
const statusOf = async (line: Line, path: string) => (await line.api.send('GET', line.path + path)).status;

staged('prunes old versions, but not the latest or those on which past days rest', async (stage) => {
  const clock = new TestClock('2027-01-01T00:00:00Z');
  const api = await stage.serve({}, { clock });
  const [line, { line: idle }] = [await api.line(oneProduct), await plansALine(api)];
  const order = (A: number) => () => line.sendDemand({ date: wednesday, demand: { A } });
  const steps = [
    () => line.sendDemand([monday, tuesday, wednesday].map((date) => ({ date, demand: { A: 30 } }))),
    order(2),
    () => line.close({ date: monday }),
    order(4),
    () => (clock.set('2027-01-10T00:00:00Z'), order(5)()),
    order(6),
  ];
  for (const step of steps) await step().then(() => line.settled());
  const past = await line.get('/past-days');
  const stockOnTuesday = async () => (await line.planned()).problem.products[0].openingStock;

  clock.set('2027-01-12T00:00:00Z');
  await stage.serve({ ROLES: 'api,relay', VERSION_RETENTION_DAYS: '7' }, { clock });
  await until('the pruning', async () => (await versionsOf(line)).length < 6);

  expect(await versionsOf(line)).toEqual([6, 5, 2]);
  expect(await versionsOf(idle)).toEqual([1]);
  expect(await versionsOf(line, 'limit=1&cursor=5')).toEqual([2]);
  expect(await versionsOf(line, `date=${monday}`)).toEqual([2]);
  const causes = await stage.site.sql('SELECT DISTINCT version FROM causes WHERE line_id = $1 ORDER BY 1', [line.id]);
  expect(causes.map(({ version }) => version)).toEqual([2, 5, 6]);

  for (const path of ['1', '3?format=csv', '4?format=xlsx', '4/problem', '4/diff', '6/diff?from=3'])
    expect([path, await statusOf(line, `/plans/${path}`)]).toEqual([path, 410]);
  expect(await statusOf(line, '/plans/7')).toBe(404);

  const diff = await api.send('GET', `${line.path}/plans/5/diff`);
  expect(diff.body.inputs).toContainEqual({ field: 'demand', date: wednesday, productId: 'A', from: 2, to: 5 });
  expect(diff.headers.get('content-location')).toBe('../5/diff?from=2');
  expect((await line.get('/plans/2/diff')).totals.runTime.from).toBeNull();

  const stream = stage.closing(await openEventStream(api, `?lineId=${line.id}`, { 'last-event-id': '0' }));
  await until('the history', () => stream.events.length >= 3);
  expect(stream.events.map(({ event }) => event.data.version)).toEqual([2, 5, 6]);

  // Monday is worked out afresh, from the version that last planned it.
  await api.ok('DELETE', `${line.path}/closed-days/${monday}`);
  await line.close({ date: monday });
  expect(await stockOnTuesday()).toBe(70);
  expect((await line.get('/past-days')).items[0].actual).toEqual(past.items[0].actual);
});

staged('prunes every line, however many versions each has, and none that Kafka is still to get', async (stage) => {
  const api = await stage.serve();
  const { line } = await plansALine(api);
  await stage.site.sql(`
    CREATE TEMP TABLE more_lines AS SELECT lines.*, n FROM lines, generate_series(1, 60) AS n;
    UPDATE more_lines SET id = 'copy-' || n, latest_version = CASE n WHEN 7 THEN 500 ELSE 3 END;
    CREATE TEMP TABLE more_versions AS
      SELECT plan_versions.*, id, number FROM plan_versions, more_lines, generate_series(1, latest_version) AS number;
    UPDATE more_versions SET line_id = id, version = number, created_at = '2020-01-01';
    ALTER TABLE more_lines DROP n;
    ALTER TABLE more_versions DROP id, DROP number;
    INSERT INTO lines SELECT * FROM more_lines;
    INSERT INTO plan_versions SELECT * FROM more_versions;
    INSERT INTO outbox (line_id, version) VALUES ('copy-9', 2)`);
  // As the relay would for a message that Kafka keeps refusing.
  await stage.site.sql('CREATE RULE stays AS ON DELETE TO outbox DO INSTEAD NOTHING');

  await stage.serve({ ROLES: 'api,relay', VERSION_RETENTION_DAYS: '1' });

  const older = `SELECT line_id, version FROM plan_versions JOIN lines ON id = line_id WHERE version < latest_version`;
  await until('the pruning', async () => (await stage.site.sql(older)).length <= 1);
  expect(await stage.site.sql(older)).toEqual([{ line_id: 'copy-9', version: 2 }]);
  expect(await stage.site.sql('SELECT FROM plan_versions')).toHaveLength(62);
  expect(await versionsOf(line)).toEqual([1]);
});

staged('answers 410 for the numbers that a restore or a purge skipped, and streams go on past them', async (stage) => {
  const api = await stage.serve();
  const { line } = await plansALine(api);
  const stream = stage.closing(await openEventStream(api, `?lineId=${line.id}`));
  await stage.site.sql('INSERT INTO version_floors VALUES ($1, 70)', [line.id]);

  expect(await Promise.all(['1', '2', '70', '71', 'latest'].map((name) => statusOf(line, `/plans/${name}`)))).toEqual([
    200, 410, 410, 404, 200,
  ]);

  await line.sendDemand({ date: monday, demand: { A: 5 } });
  await until('the event', () => stream.events.length);
  expect(stream.events.map(({ event }) => event.data.version)).toEqual([71]);
  expect((await line.get('/plans/71/diff')).inputs).toMatchObject([{ from: 70, to: 5 }]);
});

staged('prunes dead letters by the time since they were settled, and never an open one', async (stage) => {
  const clock = new TestClock('2027-01-01T00:00:00Z');
  const api = await stage.serve({}, { clock });
  await stage.site.sql(`
    INSERT INTO dead_letters (channel, topic, partition, "offset", timestamp, headers, reason, receipt, state)
    SELECT 'demand', 'demand-updates', 0, n, '0', '{}', reason, extract(epoch FROM date '2026-01-01') * 1e6, state
    FROM unnest('{open,old,recent,released}'::text[], '{open,open,open,replayed}'::dead_letter_state[])
      WITH ORDINALITY AS letter (reason, state, n)`);
  const reasons = async () =>
    (await stage.site.sql('SELECT reason FROM dead_letters ORDER BY id')).map((row) => row.reason);
  await api.ok('DELETE', '/v1/dead-letters/2');
  clock.set('2027-01-10T00:00:00Z');
  await api.ok('DELETE', '/v1/dead-letters/3');

  await stage.serve({ ROLES: 'api,relay', DEAD_LETTER_RETENTION_DAYS: '7' }, { clock });

  await until('the pruning', async () => (await reasons()).length < 4);
  expect(await reasons()).toEqual(['open', 'recent']);
});
