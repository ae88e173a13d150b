import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Type } from 'avsc';
import type { Message } from 'kafkajs';
import { loadConfig } from '../../src/platform/config/config';
import { Metrics } from '../../src/platform/observability/metrics';
import { SchemaRegistry } from '../../src/service/intake/schema-registry';
import recording from '../fixtures/messages/producers.json';
import type { Line } from '../support/api';
import { monday, tuesday, twoProducts, wednesday } from '../support/lines';
import { recordedLog } from '../support/log';
import { cloudEvent, DAY_CLOSED, DEMAND_UPDATED, Mes } from '../support/mes';
import { Plant } from '../support/plant';
import { certificate } from '../support/certificates';
import { demandOf, kafkaMessages } from '../support/producers/recorded';
import { startSchemaRegistry, withPrefix } from '../support/schema-registry';
import { until } from '../support/until';

const { log, entries } = recordedLog();
let registry: Awaited<ReturnType<typeof startSchemaRegistry>>;
let plant: Plant;
let mes: Mes;
let marker: Line;

beforeAll(async () => {
  registry = await startSchemaRegistry({ login: 'planner:se:cret' });
  registry.schemas.push(...recording.schemas);
  const env = {
    SCHEMA_REGISTRY_URL: `${registry.url}/`,
    SCHEMA_REGISTRY_USERNAME: 'planner',
    SCHEMA_REGISTRY_PASSWORD: 'se:cret',
    FIELD_NAMES: 'productId=material, quantity=open_qty',
  };
  plant = new Plant({ kafka: true, env, log });
  await plant.start();
  mes = new Mes(plant.site);
  marker = await plant.line(twoProducts);
});

afterAll(async () => {
  await mes.close();
  await plant.remove();
  registry.close();
});

const row = ({ id }: { id: string }, date: string, quantity: number) => ({
  line_id: id,
  date,
  product_id: 'P1',
  quantity,
});
const json = (value: object | null, key = 'key'): Message => ({ key, value: value && JSON.stringify(value) });
const reasons = async (lineId?: string) =>
  (await plant.get(`/v1/dead-letters${lineId ? `?lineId=${lineId}` : ''}`)).items.map(({ reason }: any) => reason);

let marks = 0;

/** Publishes to one partition, and waits until all of it is stored. */
async function deliver(messages: Message[], partition = 0, topic = 'demand-updates') {
  const mark = cloudEvent({ lineId: marker.id, date: monday, demand: { P1: ++marks } });
  await mes.publish(
    topic,
    [...messages, mark].map((message) => ({ ...message, partition })),
  );
  await until('the messages to be stored', async () => (await marker.demandOn(monday))?.P1 === marks);
}

describe('the recorded bytes of real producers', () => {
  it('reads Debezium, from a table of orders to a plan, and in five other set-ups', async () => {
    const orders = await plant.line({ ...twoProducts, calendar: [{ date: tuesday, maxRunTime: 50 }] }, 'orders');
    const names = ['with_schemas', 'no_schemas', 'flattened', 'only_tombstones', 'in_avro'];
    const lines = await Promise.all(names.map((name) => plant.line(twoProducts, name)));

    await deliver(kafkaMessages(recording.debezium));

    expect(await reasons()).toEqual([]);
    expect(await Promise.all(lines.map(demandOf))).toEqual(
      names.map(() => [`${tuesday} P2 40000.125`, `${wednesday} P1 12.5`]),
    );
    expect((await orders.planned()).plan).toMatchObject({ totalRunTime: 75, totalDelivered: 2500 });
    expect(registry.asked).toEqual([...new Set(registry.asked)]);
  });

  it("reads confluent-kafka's Avro and JSON, and names its Protobuf", async () => {
    const names = Object.keys(recording.serializers).filter((name) => name !== 'protobuf');
    const lines = await Promise.all(names.map((name) => plant.line(twoProducts, name)));

    await deliver(kafkaMessages(Object.values(recording.serializers)));

    expect(await Promise.all(lines.map(demandOf))).toEqual(names.map(() => [`${monday} P1 12.5`]));
    expect(await reasons()).toEqual([expect.stringContaining('looks like Protobuf')]);
  });
});

describe('deleted rows', () => {
  it('passes over a tombstone that comes later than its delete, but not one that follows none', async () => {
    const line = await plant.line(twoProducts);
    const key = JSON.stringify({ line_id: line.id, date: monday, product_id: 'P1' });
    await deliver([json(row(line, monday, 1), key), json({ op: 'd', before: row(line, monday, 1) }, key)]);
    await line.sendDemand(row(line, monday, 2));

    await deliver([json(null, key), json(null, line.id)]);

    expect(await line.demandOn(monday)).toEqual({ P1: 2 });
    expect(await reasons(line.id)).toEqual([expect.stringContaining('tombstone')]);
  });

  it('ends right when Debezium sends its last changes again, though the revision began anew', async () => {
    const line = await plant.line(twoProducts);
    const [first, second] = [
      { ...row(line, monday, 1), revision: 5 },
      { ...row(line, monday, 2), revision: 1 },
    ];
    const last = [json({ op: 'd', before: first }), json(null), json({ op: 'c', after: second })];

    await deliver([json({ op: 'c', after: first }), ...last, ...last]);

    expect(await line.demandOn(monday)).toEqual({ P1: 2 });
  });

  it('does not bring a deleted row back by replaying its insert', async () => {
    const late = { id: 'created-late' };
    await deliver([json({ op: 'c', after: row(late, monday, 1) })]);
    const line = await plant.line(twoProducts, late.id);
    await deliver([json({ op: 'd', before: row(late, monday, 1) })]);

    expect(await plant.ok('POST', `/v1/dead-letters/replay?lineId=${line.id}`)).toMatchObject({ replayed: 1 });

    expect(await demandOf(line)).toEqual([]);
  });

  it('replays the rows that were not deleted, also where the date has been empty since', async () => {
    const late = { id: 'emptied-since' };
    const other = (date: string, quantity: number) => ({ ...row(late, date, quantity), product_id: 'P2' });
    await deliver([row(late, monday, 1), other(monday, 2), row(late, tuesday, 3)].map((one) => json(one)));
    const line = await plant.line(twoProducts, late.id);
    await deliver([monday, tuesday].map((date) => json({ op: 'd', before: row(late, date, 1) })));
    await deliver([json(other(tuesday, 4))]);

    expect(await plant.ok('POST', `/v1/dead-letters/replay?lineId=${line.id}`)).toMatchObject({ replayed: 3 });

    expect(await demandOf(line)).toEqual([`${monday} P2 2`, `${tuesday} P2 4`]);
  });

  it('neither brings a deleted report back nor deletes a newer one by a replay', async () => {
    const day = (date: string, run_time: number) => ({ line_id: 'reported-early', date, run_time });
    const report = (...rows: object[]) =>
      deliver(
        rows.map((one) => json(one)),
        0,
        'production-reports',
      );
    await report({ op: 'd', before: day(monday, 1) }, day(tuesday, 2));
    const line = await plant.line(twoProducts, 'reported-early');
    await report(day(monday, 3), { op: 'd', before: day(tuesday, 2) });

    expect(await plant.ok('POST', `/v1/dead-letters/replay?lineId=${line.id}`)).toMatchObject({ replayed: 2 });

    expect((await line.get('/closed-days')).items).toMatchObject([{ date: monday, runTime: 3 }]);
  });

  it('moves demand from one line to another', async () => {
    const [from, to] = [await plant.line(twoProducts), await plant.line(twoProducts)];

    await deliver([
      json(row(from, monday, 1)),
      json({ op: 'u', before: row(from, monday, 1), after: row(to, monday, 1) }),
    ]);

    expect([await demandOf(from), await demandOf(to)]).toEqual([[], [`${monday} P1 1`]]);
  });
});

it('reads rows on the reports topic, refuses demand there, and logs a field that it ignores', async () => {
  const line = await plant.line(twoProducts);
  const day = (date: string) => ({ LINE_ID: line.id, DATE: date.split('-').map(Number) });

  await deliver(
    [
      json({ ...day(monday), RUN_TIME: '5' }),
      json({ ...day(monday), MATERIAL: 'P1', STOCK: 7 }),
      json({ lineId: line.id, date: tuesday, run_time: 5 }),
      json({ op: 'd', before: day(tuesday) }),
      json({ lineId: line.id, date: wednesday, material: 'P1', open_qty: 5 }),
      json({ lineId: line.id, date: wednesday, Demand: { P1: 5 } }),
    ],
    0,
    'production-reports',
  );

  expect((await line.get('/closed-days')).items).toMatchObject([{ date: monday, runTime: 5, stock: { P1: 7 } }]);
  expect(await reasons(line.id)).toEqual([
    expect.stringMatching(/^Demand: has no place in a report/),
    expect.stringMatching(/^open_qty: a report has no such field/),
  ]);
  expect(entries()).toContainEqual(
    expect.objectContaining({ lineId: line.id, note: expect.stringContaining('run_time') }),
  );
});

describe('the Schema Registry', () => {
  const fields = Object.entries({ line_id: 'string', date: 'string', product_id: 'string', quantity: 'int' });
  const schema: any = { type: 'record', name: 'Row', fields: fields.map(([name, type]) => ({ name, type })) };
  const avro = (id: number, value: object) => ({ value: withPrefix(id, Type.forSchema(schema).toBuffer(value)) });
  const register = () => registry.add({ schema: JSON.stringify(schema) });
  afterEach(() => (registry.fault = undefined));

  it('holds only the partition that needs it while it is away, and loses nothing', async () => {
    const [line, other] = [await plant.line(twoProducts), await plant.line(twoProducts)];
    const [cached, fresh] = [register(), register()];
    await deliver([avro(cached, row(other, monday, 1))]);

    registry.fault = 'hang up';
    const waiting = [avro(fresh, row(line, monday, 1)), json(row(line, monday, 2)), avro(fresh, row(line, tuesday, 3))];
    await mes.publish(
      'demand-updates',
      waiting.map((message) => ({ ...message, partition: 0 })),
    );
    await until('a failure', async () => /schema_registry_failures_total [1-9]/.test(await plant.get('/metrics')));
    await deliver(
      [avro(cached, row(other, monday, 2)), { value: withPrefix(999, JSON.stringify(row(other, tuesday, 3))) }],
      1,
    );
    expect([await demandOf(line), await demandOf(other)]).toEqual([[], [`${monday} P1 2`, `${tuesday} P1 3`]]);

    registry.fault = undefined;
    await deliver([]);
    expect([await demandOf(line), await reasons(line.id)]).toEqual([[`${monday} P1 2`, `${tuesday} P1 3`], []]);
  });

  it('makes a dead letter for an unknown id, which can be replayed once it is known', async () => {
    const line = await plant.line(twoProducts);
    const id = registry.schemas.length + 1;
    await deliver([{ ...avro(id, row(line, monday, 1)), key: line.id }]);
    expect(await reasons(line.id)).toEqual([expect.stringContaining(`does not know the schema ${id}`)]);
    const replay = () => plant.send('POST', `/v1/dead-letters/replay?lineId=${line.id}`);

    register();
    registry.fault = 500;
    expect((await replay()).body).toMatchObject({ status: 503, detail: expect.stringContaining('Schema Registry') });
    registry.fault = undefined;
    expect((await replay()).body).toMatchObject({ replayed: 1 });

    expect(await line.demandOn(monday)).toEqual({ P1: 1 });
  });

  it('is reached over TLS with its authority and credentials, at the first address that works', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'registry-'));
    const authority = await certificate(folder, 'authority');
    const { key, certificate: cert } = await certificate(folder, 'localhost', { host: 'localhost', authority });
    const secure = await startSchemaRegistry({
      tls: { key: readFileSync(key), cert: readFileSync(cert) },
      login: 'a:secret',
    });
    secure.add({ schema: '{}', schemaType: 'JSON' });
    const at = (login: string) => secure.url.replace('127.0.0.1', `${login}@localhost`);
    const fetchWith = (SCHEMA_REGISTRY_URL: string, SCHEMA_REGISTRY_CA_FILE?: string) =>
      new SchemaRegistry(loadConfig({ ...plant.site.env, SCHEMA_REGISTRY_URL, SCHEMA_REGISTRY_CA_FILE }), new Metrics())
        .fetch(1)
        .catch(({ status, message }) => `${status} ${message}`);
    registry.fault = 503;

    try {
      expect(await fetchWith(`${registry.url},${at('a:secret')}`, authority.certificate)).toBe('JSON');
      expect(await fetchWith(at('a:secret'))).toMatch(/^503 .*certificate/);
      expect(await fetchWith(at('a:wrong'), authority.certificate)).toMatch(
        /^503 (?!.*wrong).*401; check SCHEMA_REGISTRY_USERNAME/,
      );
    } finally {
      secure.close();
      rmSync(folder, { recursive: true });
    }
  });
});

describe('over HTTP', () => {
  const post = async (line: Line, body: unknown, headers = {}, route = 'demand') =>
    (await plant.send('POST', `${line.path}/${route}`, body, headers)).body;
  const ceHeaders = (id: string, type = DEMAND_UPDATED) => ({
    'ce-specversion': '1.0',
    'ce-id': id,
    'ce-source': 'mes',
    'ce-type': type,
  });

  it('applies a CloudEvent once, in either mode and on Kafka too', async () => {
    const line = await plant.line(twoProducts);
    const data = { date: monday, demand: { P1: 1, P2: 2 } };
    const message = cloudEvent({ lineId: line.id, demand: { P2: 2, P1: 1 }, date: monday }, { id: 'größe 1' });
    const headers = ceHeaders(encodeURIComponent('größe 1'));

    expect(await post(line, data, headers)).toMatchObject({ duplicate: false });
    expect((await line.planned()).causes).toContainEqual(expect.objectContaining({ via: 'http', eventId: 'größe 1' }));
    await line.sendDemand({ date: monday, demand: { P1: 9 } });
    expect(await post(line, message.value, message.headers)).toMatchObject({ duplicate: true });
    expect(await post(line, { ...data, date: tuesday }, headers)).toMatchObject({ status: 422 });
    await deliver([message]);

    expect([await demandOf(line), await reasons(line.id)]).toEqual([[`${monday} P1 9`], []]);
  });

  it("takes a gateway's headers, but not an event for the other route", async () => {
    const line = await plant.line(twoProducts);
    const data = { date: monday, demand: { P1: 1 } };

    expect(await post(line, data, ceHeaders('g', 'com.example.order'))).toMatchObject({ duplicate: false });
    expect(await post(line, data, ceHeaders('g', 'com.example.order'))).toMatchObject({ duplicate: true });
    expect((await post(line, data, { 'ce-id': 'g' })).notes[0].message).toContain('ce-specversion: is required');
    expect((await post(line, data, ceHeaders('h', DAY_CLOSED))).detail).toMatch(/^ce-type: must be/);
    expect((await post(line, [JSON.parse(cloudEvent(data).value as string)])).detail).toContain('batch of CloudEvents');
  });

  it('reads a list of rows and changes, and says what it passed over', async () => {
    const line = await plant.line(twoProducts);
    const own = { Date: [2027, 1, 5], MATERIAL: 'P2', OPEN_QTY: '4' };

    const { notes } = await post(line, [own, row(line, monday, 1), row(line, monday, 2)], {}, 'demand?mode=replace');
    await post(line, { op: 'u', before: own, after: { ...own, Date: wednesday } });
    const refusal = await post(line, [
      row(line, monday, 3),
      row({ id: 'other' }, monday, 1),
      { ...own, OPEN_QTY: 'x' },
    ]);

    expect(await demandOf(line)).toEqual([`${monday} P1 2`, `${wednesday} P2 4`]);
    expect(notes.map(({ message }: any) => message)).toEqual([
      expect.stringContaining('mode=replace was ignored'),
      expect.stringContaining(`"P1" on ${monday} stands in several rows`),
    ]);
    expect(refusal.errors.map(({ field }: any) => field)).toEqual(['[1].lineId', '[2].OPEN_QTY']);
  });

  it('closes a day, and opens it when its row is deleted', async () => {
    const line = await plant.line(twoProducts);
    const report = { Date: monday, RUN_TIME: '3' };
    const closed = async () => (await line.get('/closed-days')).items;

    await post(line, { schema: null, payload: report }, ceHeaders('r', DAY_CLOSED), 'closed-days');
    expect(await closed()).toMatchObject([{ date: monday, runTime: 3 }]);
    await post(line, { ...report, __deleted: true }, {}, 'closed-days');
    expect(await closed()).toEqual([]);
  });
});
