import { randomBytes, randomUUID } from 'node:crypto';
import { CompressionCodecs, CompressionTypes, Partitioners } from 'kafkajs';
import { compressFrame } from 'lz4-napi';
import type { Api, Line } from '../../support/api';
import { startJavaClient, type JavaRecord } from '../../support/faults/java-producer';
import { metric } from '../../support/faults/metrics';
import { eventually, Scene, SCENARIO_MS } from '../../support/faults/scene';
import { monday, oneProduct, thursday, tuesday, wednesday } from '../../support/lines';
import { cloudEvent } from '../../support/mes';
import { kafkaClient } from '../../support/site';
import { dateOf, times } from '../../support/solver/generators';

jest.setTimeout(SCENARIO_MS);

const MIB = 2 ** 20;
const ROOMY = { 'max.request.size': 100 * MIB, 'buffer.memory': 100 * MIB };

let scene: Scene;
let api: Api;
let java: Awaited<ReturnType<typeof startJavaClient>>;
let topic: string;
let line: Line;

beforeAll(async () => {
  scene = await Scene.open();
  java = scene.closing(await startJavaClient());
  ({ api } = await scene.start({ NODE_OPTIONS: '--max-old-space-size=1024' }).ready());
  topic = scene.site.topic('demand-updates');
});

beforeEach(async () => {
  line = await api.line(oneProduct);
});

afterAll(() => scene.close());

const update = (date: string, A: unknown, attributes?: object) =>
  cloudEvent({ lineId: line.id, date, demand: { A } }, attributes);

/** Proves that the partition moves on, and returns the line's demand and the new dead letters' reasons. */
async function outcome() {
  const last = await api.line(oneProduct);
  const marker = cloudEvent({ lineId: last.id, date: monday, demand: { A: 1 } });
  await scene.mes.publish('demand-updates', [{ ...marker, partition: 0 }]);
  await eventually('the partition to move on', () => last.get('/plans/1'));
  await eventually('the offset to be committed', async () => (await metric(api, 'consumer_lag')) === 0);

  const letters = (await api.get('/v1/dead-letters')).items.reverse();
  await scene.site.sql("UPDATE dead_letters SET state = 'dismissed'");
  const days = (await line.settled()).latest ? (await line.planned()).problem.days : [];
  return {
    planned: Object.fromEntries(days.flatMap(({ date, demand }: any) => (demand.A ? [[date, demand.A]] : []))),
    reasons: letters.map(({ reason }: any) => reason),
  };
}

// Large enough for several blocks in each codec's framing.
const largeBatch = () => times(20, (day) => update(dateOf(day), day + 1, { note: randomBytes(5000).toString('hex') }));
const ofLargeBatch = { planned: Object.fromEntries(times(20, (day) => [dateOf(day), day + 1])), reasons: [] };

it.each(['gzip', 'snappy', 'lz4', 'zstd'])('plans from a batch in %s', async (codec) => {
  const producer = await java.producer({ 'compression.type': codec, 'batch.size': 500_000 });
  await producer.send(topic, largeBatch());

  expect(await outcome()).toEqual(ofLargeBatch);
});

it('plans from a batch in lz4 with block and content checksums', async () => {
  // Java's producer writes no checksums. The broker reads this frame with Java's code, and stores it as it is.
  CompressionCodecs[CompressionTypes.LZ4] = () => ({
    compress: ({ buffer }: any) => compressFrame(buffer, { blockChecksums: true, contentChecksum: true }),
  });
  const producer = kafkaClient().producer({ createPartitioner: Partitioners.DefaultPartitioner });
  await producer.connect();
  const messages = largeBatch().map((message) => ({ ...message, partition: 0 }));
  await producer.send({ topic, compression: CompressionTypes.LZ4, messages }).finally(() => producer.disconnect());

  expect(await outcome()).toEqual(ofLargeBatch);
});

describe('transactions', () => {
  const begin = async () => {
    const producer = await java.producer({ 'transactional.id': randomUUID(), 'compression.type': 'lz4' });
    await producer.begin();
    return producer;
  };

  it('plans from committed ones and never from aborted ones', async () => {
    const producer = await begin();
    await producer.send(topic, [update(monday, 1)]);
    await producer.commit();
    await producer.begin();
    await producer.send(topic, [update(monday, 666), update(tuesday, 666)]);
    await producer.abort();
    await producer.begin();
    await producer.send(topic, [update(wednesday, 3)]);
    await producer.commit();

    expect(await outcome()).toEqual({ planned: { [monday]: 1, [wednesday]: 3 }, reasons: [] });
  });

  it('keeps out aborted ones that overlap', async () => {
    const [outer, inner, kept] = [await begin(), await begin(), await begin()];
    await outer.send(topic, [update(monday, 666)]);
    await inner.send(topic, [update(tuesday, 666)]);
    await kept.send(topic, [update(wednesday, 3)]);
    await outer.send(topic, [update(thursday, 666)]);
    await inner.abort();
    await kept.commit();
    await outer.abort();

    expect(await outcome()).toEqual({ planned: { [wednesday]: 3 }, reasons: [] });
  });

  it('does not take the key of the integer 0 for the end of an aborted one', async () => {
    const producer = await begin();
    await producer.send(topic, [{ ...update(monday, 666), key: Buffer.alloc(4) }, update(tuesday, 666)]);
    await producer.abort();

    expect(await outcome()).toEqual({ planned: {}, reasons: [] });
  });
});

it('gives a plan or a dead letter with its reason for each odd message', async () => {
  const withMark = (encoding: BufferEncoding, date: string, quantity: number): JavaRecord => ({
    value: Buffer.from(`\uFEFF${update(date, quantity).value}`, encoding),
  });
  const binary = Buffer.from([0xff, 0, 0xc3, 0x28]);
  const letters = await scene.mes.listen('demand-updates.dlq');
  const producer = await java.producer();
  await producer.send(topic, [
    { key: binary, value: null },
    { ...update(monday, 1), key: binary },
    withMark('utf8', tuesday, 2),
    withMark('utf16le', wednesday, 3),
    update(thursday, 4, { id: 'a\0b', source: 'c\0d' }),
    { value: 'P1;100' },
    { value: '' },
    { value: binary },
    update(monday, '6,66'),
    cloudEvent({ lineId: 'a\0b', date: monday, demand: { A: 666 } }),
    cloudEvent({ lineId: line.id, date: thursday, mode: 'merge', demand: { 'P\0': 5 } }),
  ]);

  expect(await outcome()).toEqual({
    planned: { [monday]: 1, [tuesday]: 2, [wednesday]: 3, [thursday]: 4 },
    reasons: [/tombstone/, /not valid JSON/, /empty/, /not valid JSON/, /demand\.A.*number/, /lineId/].map((reason) =>
      expect.stringMatching(reason),
    ),
  });
  expect(await line.demandOn(thursday)).toEqual({ A: 4, 'P\0': 5 });
  await eventually('the dead-letter topic', () => letters.length >= 6);
  expect([letters[0].key, letters[0].value, letters[3].value]).toEqual([binary, null, binary]);
});

it('reads a batch of more records than a function takes arguments', async () => {
  const producer = await java.producer({ 'compression.type': 'zstd', 'batch.size': 64 * MIB, ...ROOMY });
  await producer.send(topic, [{ ...update(monday, 1), times: 130_000 }]);

  expect(await outcome()).toEqual({ planned: { [monday]: 1 }, reasons: [] });
});

// Each of these passes the broker's usual limit of 1 MB, which holds for the compressed size.
describe('very large messages', () => {
  it('plans from one of 20 MiB', async () => {
    const producer = await java.producer({ 'compression.type': 'zstd', ...ROOMY });
    await producer.send(topic, [{ ...update(monday, 1), padTo: 20 * MIB }]);

    expect(await outcome()).toEqual({ planned: { [monday]: 1 }, reasons: [] });
  });

  it.each([
    [40, 'lz4', /larger than the limit of 32 MiB/],
    [70, 'gzip', /unpacks to more than the limit of 64 MiB/],
    [70, 'zstd', /unpacks to more than the limit of 64 MiB/],
  ])('makes a dead letter of one of %d MiB in %s', async (size, codec, reason) => {
    const producer = await java.producer({ 'compression.type': codec, ...ROOMY });
    await producer.send(topic, [{ ...update(monday, 666), padTo: size * MIB }, update(tuesday, 2)]);

    expect(await outcome()).toEqual({ planned: { [tuesday]: 2 }, reasons: [expect.stringMatching(reason)] });
    const unpublished = () => scene.site.sql('SELECT FROM dead_letters WHERE NOT published');
    await eventually('the dead letter to be published', async () => (await unpublished()).length === 0);
  });
});
