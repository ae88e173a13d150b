// Records a database as this release leaves it, with what the routes then answer: npx tsx test/promises/record-dump.ts NAME
// It needs a build, DATABASE_URL and KAFKA_BROKERS, and a pg_dump as new as that server.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Api } from '../support/api';
import { friday, monday, paperDemand, thursday, tuesday, twoProducts, wednesday } from '../support/lines';
import { Mes } from '../support/mes';
import { spawnService } from '../support/service-process';
import { createSite } from '../support/site';
import { until } from '../support/until';

async function liveAWeek(api: Api, mes: Mes) {
  const extruder = await api.line({ ...twoProducts, name: 'Extrusora nº 1', frozenDays: 1 }, 'extruder');
  const ids = ['007', '__proto__', 'a\0b'];
  const products = ids.map((id, at) => ({ id, rate: 1.25 + at, outletLimit: 20, stockLimit: 30, openingStock: 35 }));
  const press = await api.line({ startDate: monday, maxRunTime: 24, outletScope: 'horizon', products }, 'press');
  const demand = Object.fromEntries([...ids, 'unknown'].map((id) => [id, 12.345]));
  const steps = [
    () => api.ok('POST', `${extruder.path}/demand`, paperDemand, { 'idempotency-key': 'week-1' }),
    () =>
      extruder.sendDemand([wednesday, thursday, friday].map((date) => ({ date, revision: 5, demand: { P1: 900 } }))),
    () => extruder.sendDemand({ date: thursday, mode: 'merge', revision: 7, demand: { P2: 300 } }),
    () => extruder.pin(thursday, 4),
    () => extruder.close({ date: monday, runTime: 50 }),
    () => extruder.close({ date: tuesday, stock: { P1: 100 } }),
    () => press.sendDemand([monday, tuesday, wednesday, thursday].map((date) => ({ date, demand }))),
    () => press.close({ date: monday, outletRoom: { total: 40, products: { '007': 5 } } }),
  ];
  for (const step of steps) await step().then(() => Promise.all([extruder.settled(), press.settled()]));
  await runAShop(api);
  await mes.sendDemand({ lineId: 'mixer', date: monday, demand: { A: 1 } });
  await until('the dead letter', async () => (await api.get('/v1/dead-letters')).items[0]);
}

async function runAShop(api: Api) {
  const limits = { outletLimit: 0, stockLimit: 500 };
  const settings = {
    startDate: monday,
    maxRunTime: 8,
    minRunTime: 2,
    frozenDays: 1,
    timeZone: 'America/Recife',
    products: [
      { id: 'CAP', aliases: ['cap-old'], maxDelayDays: 2, safetyStock: 20, ...limits },
      { id: 'LID', openingStock: 15, ...limits },
    ],
    batches: [
      { id: 'caps', rates: { CAP: 10 }, changeoverTime: 1, mounted: true },
      { id: 'lids', rates: { LID: 20 }, changeoverTime: 2 },
    ],
  };
  const shop = await api.line(settings, 'shop');
  const retired = await api.line(twoProducts, 'retired');
  const steps = [
    () => shop.sendDemand([monday, tuesday, wednesday].map((date) => ({ date, demand: { 'cap-old': 90, LID: 30 } }))),
    () => shop.sendDemand({ date: `${thursday}T00:00:00Z`, mode: 'merge', demand: {}, receipts: { LID: 5 } }),
    () => api.ok('PUT', `${shop.path}/pins/${wednesday}`, { runs: [{ batchId: 'lids', runTime: 3 }] }),
    () => shop.close({ date: monday, revision: 1, runs: [{ batchId: 'caps', runTime: 5 }], produced: { CAP: 45 } }),
    () => api.ok('PUT', `${shop.path}/upload-choices`, { mode: 'snapshot' }),
    () => api.ok('DELETE', retired.path),
  ];
  for (const step of steps) await step().then(() => shop.settled());
}

async function answersOf(api: Api) {
  const paths = ['/v1/dead-letters', '/v1/lines/retired', '/v1/lines/shop/upload-choices'];
  for (const { id, status } of (await api.get('/v1/lines')).items) {
    const line = `/v1/lines/${id}`;
    paths.push(line, ...['demand', 'pins', 'closed-days', 'past-days', 'plans'].map((list) => `${line}/${list}`));
    for (let version = 1; version <= status.latest.version; version++)
      paths.push(`${line}/plans/${version}`, `${line}/plans/${version}/problem`);
  }
  return Promise.all(paths.map(async (path) => JSON.stringify([path, await api.get(path)])));
}

async function record(folder: string) {
  mkdirSync(folder);
  const site = await createSite({ kafka: true });
  const [service, mes] = [await spawnService(site.env), new Mes(site)];
  try {
    await until('the service to be ready', () => service.api.get('/health/ready'));
    await liveAWeek(service.api, mes);
    writeFileSync(join(folder, 'answers.jsonl'), `${(await answersOf(service.api)).join('\n')}\n`);
    const dump = execFileSync('pg_dump', ['--inserts', '--no-owner', '--no-privileges', site.env.DATABASE_URL]);
    // Without psql's own commands, any client can load it.
    writeFileSync(
      join(folder, 'dump.sql'),
      String(dump)
        .replace(/^(\\|--).*\n/gm, '')
        .replace(/\n{2,}/g, '\n'),
    );
  } finally {
    await Promise.all([service.stop(), mes.close()]);
    await site.remove();
  }
}

void record(join(__dirname, 'dumps', process.argv[2]!));
