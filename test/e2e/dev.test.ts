import { exec } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Client } from 'pg';
import { stopJavaKafka } from '../../src/local/kafka-java';
import { stopProgram } from '../../src/local/program';
import { isRunning, programsIn, root, spawnDev, type DevProcess } from '../support/dev-process';
import { until } from '../support/until';

// The first start on a new machine downloads Kafka.
jest.setTimeout(300_000);

let parent: string;
let dataDir: string;
let started: DevProcess[];

beforeEach(() => {
  parent = mkdtempSync(join(tmpdir(), 'batch planner-'));
  dataDir = join(parent, 'data');
  started = [];
});

afterEach(async () => {
  await Promise.all(started.map((running) => running.ctrlC()));
  await stopJavaKafka(join(dataDir, 'kafka'));
  await stopProgram({ name: 'postgres', folder: join(dataDir, 'postgres'), stopSignal: 'SIGINT' });
  rmSync(parent, { recursive: true, force: true });
});

function dev(args: string[], options?: Parameters<typeof spawnDev>[1]) {
  // The example shop's search would take all the time that it is given.
  const env = { TIME_LIMIT_SECONDS: '1', ...options?.env };
  const running = spawnDev(['--data-dir', dataDir, ...args], { ...options, env });
  started.push(running);
  return running;
}

const noDocker = () => ({ DOCKER_HOST: `unix://${join(parent, 'none.sock')}` });

/** Java and Maven are still there on the PATH, but as programs that fail. */
function noKafka() {
  for (const name of ['java', 'mvn']) writeFileSync(join(parent, name), '#!/bin/sh\nexit 127\n', { mode: 0o755 });
  return { env: { ...noDocker(), JAVA_HOME: '', PATH: `${parent}:${process.env.PATH}` } };
}

async function exampleLine(running: DevProcess) {
  await running.printed(/Ctrl-C stops it/);
  const [, url] = await running.printed(/Dashboard +(http:\/\/127\.0\.0\.1:\d+)\/#\/lines\/extruder-1\n/);
  const get = async (path: string): Promise<any> => (await fetch(`${url}/v1/lines/extruder-1${path}`)).json();
  const follow = async (hint: string) => {
    const [, command] = await running.printed(new RegExp(`  ${hint} +(.+)`));
    await promisify(exec)(command, { cwd: root });
  };
  const versionAfter = (version: number) =>
    until(`a version after ${version}`, async () => {
      const latest = await get('/plans/latest');
      return latest.version > version && latest;
    });
  return { get, follow, versionAfter };
}

it('shows a planned example, keeps it through kill -9, and leaves nothing after Ctrl-C under npm start', async () => {
  const first = dev(['--port', '0']);
  const line = await exampleLine(first);
  const history = (await line.get('/plans')).items;
  const latest = await line.get('/plans/latest');

  expect(first.output.stdout).toContain(`: run time ${latest.plan.totalRunTime} h`);
  expect(history.length).toBeGreaterThanOrEqual(8);
  expect(history.at(-1).causes).toContainEqual(expect.objectContaining({ type: 'demand', via: 'kafka' }));
  expect(latest.pinnedDates).toHaveLength(1);
  expect(latest.plan.totalUnmet).toBeGreaterThan(0);
  const [, shop] = await first.printed(/Example shop +(\S+)\n/);
  const ofShop = async (path: string): Promise<any> => (await fetch(shop.replace('#', 'v1') + path)).json();
  expect(new Set((await ofShop('')).batches.map(({ machine }: any) => machine)).size).toBe(2);
  expect((await ofShop('/plans/latest')).plan.totalRunTime).toBeGreaterThan(0);
  expect(statSync(parent).mode & 0o777).toBe(0o700);

  const orphans = programsIn(dataDir);
  await first.kill('SIGKILL');
  expect(orphans.filter(isRunning)).not.toEqual([]);

  const second = dev(['--port', '0'], { command: ['npm', 'start', '--'] });
  const lineAgain = await exampleLine(second);

  expect(orphans.filter(isRunning)).toEqual([]);
  expect(second.output.stderr).not.toContain('Making an example line');
  expect(await lineAgain.get(`/plans/${latest.version}`)).toEqual(latest);

  await lineAgain.follow('Send an order');
  expect((await lineAgain.versionAfter(latest.version)).causes).toMatchObject([{ type: 'demand', via: 'kafka' }]);

  const servers = programsIn(dataDir);
  await second.ctrlC();
  expect(servers).not.toEqual([]);
  expect(servers.filter(isRunning)).toEqual([]);
});

it('runs over HTTP only with neither Docker nor Java, and finishes a seeding that was interrupted', async () => {
  const first = dev(['--port', '0'], noKafka());
  const seeding = join(dataDir, 'example.json');
  await first.until(() => existsSync(seeding) && JSON.parse(readFileSync(seeding, 'utf8')).nextStep >= 3);
  expect(await first.ctrlC()).toBe(0);
  expect(first.output.stdout).toBe('');

  const second = dev(['--port', '0'], noKafka());
  const line = await exampleLine(second);
  const latest = await line.get('/plans/latest');

  expect(second.output.stderr).toMatch(/No Kafka, so HTTP only.*Java 17 or later is not installed/);
  expect(latest.pinnedDates).toHaveLength(1);
  expect((await line.get('')).startDate).toBeFalsy();
  const past = (await line.get('/past-days')).items.filter((day: any) => day.closed);
  expect(past.length).toBeGreaterThanOrEqual(4);
  expect(past.filter((day: any) => day.actual.runTime !== day.planned.runTime)).not.toEqual([]);
});

it('leaves nothing running after Ctrl-C during start-up', async () => {
  const starting = dev(['--port', '0'], { env: noDocker() });
  await starting.until(() => starting.output.stderr.includes('Starting Kafka') && programsIn(dataDir).length === 2);
  const programs = programsIn(dataDir);

  expect(await starting.ctrlC()).toBe(0);

  expect([...programs.filter(isRunning), ...programsIn(dataDir)]).toEqual([]);
  expect(starting.output.stdout).toBe('');
});

it('keeps its data folder to itself, says so when a server dies, and has the data afterwards', async () => {
  const query = async (running: DevProcess, sql: string) => {
    const [, url] = await running.printed(/^DATABASE_URL=(.+)\nKAFKA_BROKERS=127\.0\.0\.1:1\n$/);
    const client = new Client(url);
    await client.connect();
    return client.query(sql).finally(() => client.end());
  };
  // Only printed: with --services-only nothing connects to the brokers.
  const options = { env: { KAFKA_BROKERS: '127.0.0.1:1' } };
  const first = dev(['--services-only'], options);
  await query(first, 'create table kept as select 42 as answer');

  const intruder = dev(['--services-only'], options);
  expect(await intruder.ended).toBe(2);
  expect(intruder.output.stderr).toContain(`is in use by another \`dev\` (process ${first.pid})`);

  process.kill(programsIn(dataDir)[0], 'SIGKILL');
  expect(await first.ended).toBe(1);
  expect(first.output.stderr).toContain('postgres ended by itself (SIGKILL)');

  expect((await query(dev(['--services-only'], options), 'select * from kept')).rows).toEqual([{ answer: 42 }]);
});

it('starts with no line under --no-example', async () => {
  const bare = dev(['--port', '0', '--no-example'], noKafka());
  const [, url] = await bare.printed(/Lines +curl (\S+)\n/);

  expect(await (await fetch(url)).json()).toMatchObject({ items: [] });
});

it('refuses a port that is in use before it starts anything', async () => {
  const other = createServer().listen(0, '127.0.0.1');
  await once(other, 'listening');
  const { port } = other.address() as AddressInfo;

  const refused = dev(['--port', String(port)]);
  const status = await refused.ended.finally(() => other.close());

  expect(status).toBe(2);
  expect(refused.output.stderr).toMatch(new RegExp(`^batch-planner: --port: ${port} is in use by another program`));
});
