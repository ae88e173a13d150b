// Runs real producers against the service: Debezium in Kafka Connect, from PostgreSQL tables to a plan, and
// confluent-kafka's serializers. With --record it keeps their bytes in test/fixtures/messages, for the tests.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { packagePath } from '../src/platform/package';
import type { Line } from '../test/support/api';
import { Check } from '../test/support/deploy/check';
import { monday, tuesday, twoProducts, wednesday } from '../test/support/lines';
import { Mes } from '../test/support/mes';
import { startConnect, startErp, type Properties } from '../test/support/producers/debezium';
import { demandOf, kafkaMessages, type Recorded } from '../test/support/producers/recorded';
import { startSchemaRegistry } from '../test/support/schema-registry';
import { spawnService } from '../test/support/service-process';
import { query } from '../test/support/site';
import { until } from '../test/support/until';

const NO_SCHEMAS = { 'key.converter.schemas.enable': 'false', 'value.converter.schemas.enable': 'false' };
const FLATTENED = {
  transforms: 'flatten,route',
  'transforms.flatten.type': 'io.debezium.transforms.ExtractNewRecordState',
};
const NATURAL_KEY = 'PRIMARY KEY (line_id, date, product_id)';
const SERIAL_KEY = 'id serial PRIMARY KEY';

/** Each has a table and a line of its name. */
function setUps(registry: string): Record<string, { key: string; quantity?: string; properties: Properties }> {
  const avro = ['key', 'value'].flatMap((part) => [
    [`${part}.converter`, 'AvroConverter'],
    [`${part}.converter.schema.registry.url`, registry],
  ]);
  const deletes = 'transforms.flatten.delete.tombstone.handling.mode';
  return {
    with_schemas: { key: NATURAL_KEY, properties: {} },
    no_schemas: { key: SERIAL_KEY, properties: { ...NO_SCHEMAS, 'decimal.handling.mode': 'string' } },
    flattened: {
      key: NATURAL_KEY,
      quantity: 'numeric',
      properties: { ...FLATTENED, [deletes]: 'rewrite-with-tombstone' },
    },
    only_tombstones: { key: NATURAL_KEY, properties: FLATTENED },
    in_avro: { key: SERIAL_KEY, properties: Object.fromEntries(avro) },
  };
}

Check.run(async (check) => {
  const site = await check.site();
  const registry = await startSchemaRegistry();
  check.atEnd(registry.close);
  const { api, stop } = await spawnService({ ...site.env, SCHEMA_REGISTRY_URL: registry.url });
  check.atEnd(stop);
  await until('the service to be ready', () => api.get('/health/ready'));
  const mes = new Mes(site);
  check.atEnd(() => mes.close());
  const expectDemand = async (line: Line, expected: string[]) => {
    await until('the demand', async () => isDeepStrictEqual(await demandOf(line), expected), 180).catch(async () => {
      const refused = (await api.get('/v1/dead-letters')).items.map(({ reason }: { reason: string }) => reason);
      assert.fail(`${line.id} has ${await demandOf(line)}, not ${expected}. Refused: ${refused.join('\n')}`);
    });
  };

  console.log('Debezium: starting');
  const erp = await startErp(check);
  await query(erp, readFileSync(packagePath('examples', 'debezium', 'orders.sql'), 'utf8'));
  const order = 'INSERT INTO orders (line_id, due_date, product_id, open_qty) VALUES';
  await query(erp, `${order} ('orders', '${monday}', 'P1', 400), ('orders', '${monday}', 'P2', 500)`);
  const orders = await api.line({ ...twoProducts, calendar: [{ date: tuesday, maxRunTime: 50 }] }, 'orders');
  const route = { 'transforms.route.replacement': site.topic('demand-updates') };
  const connectors: Record<string, Properties> = { orders: route };
  const lines: Line[] = [];
  for (const [name, { key, quantity = 'numeric(12, 3)', properties }] of Object.entries(setUps(registry.url))) {
    const columns = `line_id text NOT NULL, date date NOT NULL, product_id text NOT NULL, quantity ${quantity} NOT NULL`;
    await query(erp, `CREATE TABLE ${name} (${columns}, ${key})`);
    if (key === SERIAL_KEY) await query(erp, `ALTER TABLE ${name} REPLICA IDENTITY FULL`);
    await query(erp, `INSERT INTO ${name} VALUES ('${name}', '${monday}', 'P1', 100)`);
    const table = { 'table.include.list': `public.${name}`, 'transforms.route.regex': `.*[.]public[.]${name}` };
    connectors[name] = { ...route, ...table, ...properties };
    lines.push(await api.line(twoProducts, name));
  }
  const connect = await startConnect(check, erp, connectors);
  check.atEnd(() => process.exitCode && console.error(connect.output.stderr.slice(-5000)));
  const published = await mes.listen('demand-updates');

  console.log('Debezium: from orders to a plan');
  await expectDemand(orders, [`${monday} P1 400`, `${monday} P2 500`]);
  for (const change of [
    `${order} ('orders', '${monday}', 'P1', 600), ('orders', '${wednesday}', 'P1', 500), ('orders', '${wednesday}', 'P2', 70)`,
    `UPDATE orders SET due_date = '${tuesday}' WHERE due_date = '${wednesday}' AND product_id = 'P1'`,
    `DELETE FROM orders WHERE open_qty = 70`,
    `${order} ('orders', '${tuesday}', 'P2', 500)`,
  ])
    await query(erp, change);
  await expectDemand(orders, [`${monday} P1 1000`, `${monday} P2 500`, `${tuesday} P1 500`, `${tuesday} P2 500`]);
  const { plan } = await orders.planned();
  assert.deepEqual([plan.totalRunTime, plan.totalDelivered], [75, 2500]);

  for (const line of lines) {
    const { id } = line;
    console.log(`Debezium: ${id}`);
    await expectDemand(line, [`${monday} P1 100`]);
    for (const change of [
      `INSERT INTO ${id} VALUES ('${id}', '${monday}', 'P2', 7), ('${id}', '${tuesday}', 'P2', 40000.125)`,
      `UPDATE ${id} SET date = '${wednesday}' WHERE product_id = 'P1'`,
      `DELETE FROM ${id} WHERE quantity = 7`,
      `UPDATE ${id} SET quantity = 12.5 WHERE product_id = 'P1'`,
    ])
      await query(erp, change);
    await expectDemand(line, [`${tuesday} P2 40000.125`, `${wednesday} P1 12.5`]);
  }
  await connect.stop();
  assert.deepEqual((await api.get('/v1/dead-letters')).items, []);
  const base64 = (bytes: Buffer | null) => bytes && bytes.toString('base64');
  const debezium = [...published].map(({ key, value }) => ({ key: base64(key), value: base64(value) }));

  console.log("confluent-kafka's serializers");
  await check.run(['python3', '-m', 'venv', '.venv']);
  const [, version] = readFileSync(packagePath('examples', 'python', 'requirements.txt'), 'utf8')
    .trim()
    .split('==');
  await check.run(['.venv/bin/pip', 'install', `confluent-kafka[avro,json,protobuf]==${version}`]);
  const script = packagePath('test', 'support', 'producers', 'serialize.py');
  const serializers: Record<string, Recorded> = JSON.parse(await check.run(['.venv/bin/python', script, registry.url]));
  for (const [name, message] of Object.entries(serializers)) {
    const line = await api.line(twoProducts, name);
    await mes.publish('demand-updates', kafkaMessages([message]));
    if (name !== 'protobuf') await expectDemand(line, [`${monday} P1 12.5`]);
  }
  const { reason } = await until('a dead letter', async () => (await api.get('/v1/dead-letters')).items[0]);
  assert.match(reason, /looks like Protobuf/);

  if (process.argv.includes('--record')) {
    const recording = { schemas: registry.schemas, debezium, serializers };
    writeFileSync(
      packagePath('test', 'fixtures', 'messages', 'producers.json'),
      `${JSON.stringify(recording, null, 2)}\n`,
    );
  }
});
