import { execFile } from 'node:child_process';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { spawnDev } from '../support/dev-process';
import { startDockerEngine } from '../support/docker-engine';

// The engine is a stand-in: these show what is asked of Docker and what is made of its answers, not that the images run.
let folder: string;
let engine: Awaited<ReturnType<typeof startDockerEngine>>;

beforeEach(() => chmodSync((folder = mkdtempSync(join(tmpdir(), 'docker-'))), 0o711));
afterEach(() => {
  engine.close();
  rmSync(folder, { recursive: true, force: true });
});

it('publishes every port on loopback only, and ends `dev` when its container dies', async () => {
  engine = await startDockerEngine(folder);
  const dev = spawnDev(['--services-only', '--data-dir', join(folder, 'data')], { env: engine.env });
  try {
    await dev.printed(/KAFKA_BROKERS=127\.0\.0\.1:\d+/);
    const published = engine.containers.map(({ options }) => [
      options.Image,
      ...Object.values(options.HostConfig.PortBindings).flat(),
    ]);
    expect(published).toMatchObject([
      [expect.stringContaining('ryuk'), { HostIp: '127.0.0.1' }],
      [expect.stringContaining('kafka'), { HostIp: '127.0.0.1' }],
    ]);

    engine.containers[1].exitCode = 137;

    expect(await dev.ended).toBe(1);
    expect(dev.output.stderr).toMatch(/Kafka's container ended by itself \(137\)/);
  } finally {
    await dev.kill('SIGTERM');
  }
}, 180_000);

it("starts the tests' servers as processes where Docker answers but cannot start a container", async () => {
  engine = await startDockerEngine(folder, { startsContainers: false });
  const script = `
    require('./dist/local/test-servers').startTestServers({ onProgress: console.log }).then(async ({ env, stop }) => {
      const client = new (require('pg').Client)(env.DATABASE_URL);
      await client.connect();
      console.log((await client.query('SELECT 6 * 7 AS answer')).rows);
      await client.end();
      await stop();
    })`;

  const env = { ...process.env, ...engine.env, DATABASE_URL: '' };
  const { stdout } = await promisify(execFile)(process.execPath, ['-e', script], {
    cwd: join(__dirname, '../..'),
    env,
  });

  expect(stdout).toMatch(/Docker could not start PostgreSQL.*OCI runtime create failed[^]*answer: 42/);
}, 180_000);
