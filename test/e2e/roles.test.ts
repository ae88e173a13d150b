import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { parseAllDocuments } from 'yaml';
import { packagePath } from '../../src/platform/package';
import { imageConfig } from '../support/deploy/dockerfile';
import { containerOf, ofKind } from '../support/deploy/kustomize';
import { metric } from '../support/faults/metrics';
import { paperDemand, twoProducts } from '../support/lines';
import { eventsOf, Mes } from '../support/mes';
import { spawnService, type ServiceProcess } from '../support/service-process';
import { createSite, type Site } from '../support/site';
import { until } from '../support/until';

const manifest = (path: string): any[] =>
  parseAllDocuments(readFileSync(packagePath('k8s', `${path}.yaml`), 'utf8')).map((document) => document.toJS());

// One story: each test adds the process that the one before left the work waiting for.
describe('each role as a process of its own, started as the Kubernetes manifests start it', () => {
  const processes: Record<string, ServiceProcess> = {};
  let site: Site;
  let mes: Mes;

  const deploymentOf = (role: string) => ofKind(manifest(`base/${role}`), 'Deployment')[0];

  async function start(role: string) {
    const [, ...flags] = containerOf(deploymentOf(role)).args;
    const { api } = (processes[role] = await spawnService({ ...site.env, DATABASE_POOL_SIZE: '3' }, flags));
    await until(`${role} to be ready`, () => api.get('/health/ready'));
    return api;
  }

  beforeAll(async () => {
    site = await createSite({ kafka: true });
    mes = new Mes(site);
  });

  afterAll(async () => {
    await Promise.all([mes.close(), ...Object.values(processes).map((running) => running.stop('SIGKILL'))]);
    await site.remove();
  });

  it('stores demand with api and intake, and plans nothing', async () => {
    const [api, intake] = await Promise.all([start('api'), start('intake')]);
    const line = await api.line(twoProducts, 'extruder');

    await mes.sendDemand(...paperDemand.map((update) => ({ lineId: line.id, ...update })));

    await until('intake to store both updates', async () => (await metric(intake, 'events_total')) === 2);
    expect((await line.get('/demand')).items).toHaveLength(2);
    expect((await line.get('/plans')).items).toEqual([]);
    expect(await metric(api, 'lines_waiting')).toBe(1);
  });

  it('plans once a planner runs, and publishes nothing', async () => {
    await start('planner');

    const latest = await until('a plan', () => processes.api.api.get('/v1/lines/extruder/plans/latest'));

    expect(latest).toMatchObject({ version: 1, plan: { totalRunTime: 75, totalDelivered: 2500 } });
    expect(await site.sql('SELECT FROM outbox')).toHaveLength(1);
  });

  it('publishes what waited once a relay runs, and then carries a change through all four', async () => {
    await start('relay');
    const published = await mes.listen('plan-ready');

    await mes.sendDemand({ lineId: 'extruder', ...paperDemand[1], demand: { P1: 900, P2: 500 } });

    await until('two versions', () => published.length >= 2);
    expect(eventsOf(published, 'extruder').map(({ id, data }) => [id, data.plan.totalDelivered])).toEqual([
      ['extruder/1', 2500],
      ['extruder/2', 2900],
    ]);
  });

  it('did each job only in the process with its role', async () => {
    const work = async ({ api }: ServiceProcess) => ({
      routes: (await api.send('GET', '/v1/lines')).status,
      events: (await metric(api, 'events_total')) || 0,
      solves: (await metric(api, 'solve_seconds_count')) || 0,
    });
    const { api, intake, planner, relay } = processes;

    expect(await Promise.all([api, intake, planner, relay].map(work))).toEqual([
      { routes: 200, events: 0, solves: 0 },
      { routes: 404, events: 3, solves: 0 },
      { routes: 404, events: 0, solves: 2 },
      { routes: 404, events: 0, solves: 0 },
    ]);
  });

  it.each(['api', 'intake', 'planner', 'relay'])('answers the probes and the scrape of %s', async (role) => {
    const [everyRole] = manifest('base/every-role.patch');
    const { startupProbe, livenessProbe, readinessProbe } = {
      ...containerOf(everyRole),
      ...containerOf(deploymentOf(role)),
    };
    const probes = [startupProbe, livenessProbe, readinessProbe].map(({ httpGet }) => httpGet.path);
    const [monitor] = manifest('components/prometheus/pod-monitor');
    const scrapes = [
      everyRole.spec.template.metadata.annotations['prometheus.io/path'],
      monitor.spec.podMetricsEndpoints[0].path,
    ];

    for (const path of [...probes, ...scrapes]) {
      expect([path, (await processes[role].api.send('GET', path)).status]).toEqual([path, 200]);
    }
  });

  it.each(['intake', 'planner'])('serves the metric that KEDA scales %s on', async (role) => {
    const { spec } = manifest('components/keda/scaled-objects').find(({ spec }) =>
      spec.scaleTargetRef.name.endsWith(role),
    );
    const { query } = spec.triggers[0].metadata;
    const [, name] = /(\w+)\{/.exec(query)!;
    const labels = /by \((.*?)\)/.exec(query)?.[1].split(', ') ?? [];

    const lines: string[] = (await processes[role].api.get('/metrics')).split('\n');

    const series = lines.find((line) => line.split(/[{ ]/)[0] === name);
    expect(series).toMatch(new RegExp(`${labels.map((label) => `${label}=.*`).join('')} \\d+$`));
  });

  it("passes the image's health check", async () => {
    const [, ...args] = imageConfig().healthcheck;
    const env = { PORT: new URL(processes.intake.api.url).port };

    await expect(promisify(execFile)(process.execPath, args, { env })).resolves.toMatchObject({ stderr: '' });
  });

  it('stops each in good order', async () => {
    expect(await Promise.all(Object.values(processes).map((running) => running.stop()))).toEqual([0, 0, 0, 0]);
  });
});
