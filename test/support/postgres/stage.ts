import { loadConfig } from '../../../src/platform/config/config';
import { startService, type ServiceParts } from '../../../src/service/start-service';
import { Api } from '../api';
import { monday, oneProduct } from '../lines';
import { recordedLog } from '../log';
import { Mes } from '../mes';
import { createSite, type Site } from '../site';
import { until } from '../until';

/** A site, and services in this process that may never become ready. */
export class Stage {
  readonly log = recordedLog();
  readonly url: string;
  readonly database: string;
  private readonly endings: (() => unknown)[] = [];

  constructor(readonly site: Site) {
    this.url = site.env.DATABASE_URL;
    this.database = new URL(this.url).pathname.slice(1);
  }

  async serve(env: Record<string, string> = {}, parts: ServiceParts = {}) {
    const usual = { REPLAN_INTERVAL_MS: '0', DATABASE_POOL_SIZE: '4', RATE_LIMIT_PER_MINUTE: '1000000' };
    const config = loadConfig({ ...usual, ...this.site.env, ...env });
    const service = await startService(config, { log: this.log.log, ...parts });
    this.atEnd(() => service.stop());
    return Object.assign(new Api(service.url), { stop: () => service.stop() });
  }

  mes() {
    return this.closing(new Mes(this.site));
  }

  closing<Thing extends { close: () => unknown }>(thing: Thing) {
    this.atEnd(() => thing.close());
    return thing;
  }

  atEnd(end: () => unknown) {
    this.endings.unshift(end);
  }

  async close() {
    for (const end of this.endings) await end();
    await this.site.remove();
  }
}

/** A test on a stage of its own. These mostly wait, so those of a file run side by side. */
export function staged(name: string, play: (stage: Stage) => Promise<void>, options?: { kafka: boolean }) {
  const test = async () => {
    const stage = new Stage(await createSite(options));
    await play(stage).finally(() => stage.close());
  };
  it.concurrent(name, test, 300_000);
}

export function withParameters(url: string, parameters: Record<string, string>) {
  const changed = new URL(url);
  for (const [name, value] of Object.entries(parameters)) changed.searchParams.set(name, value);
  return changed.href;
}

/** Takes a new line from its settings to its first plan. */
export async function plansALine(api: Api) {
  const line = await api.line(oneProduct);
  await line.sendDemand({ date: monday, demand: { A: 70 } });
  const planned = await line.planned();
  expect([planned.version, planned.plan.totalDelivered]).toEqual([1, 70]);
  return { line, planned };
}

/** Waits until readiness gives this reason for the database, or with none until the database is up. */
export function databaseIs(api: Api, reason?: RegExp) {
  return until(`the database to be ${reason ?? 'up'}`, async () => {
    const { status, body } = await api.send('GET', '/health/ready?only=database');
    return reason ? status === 503 && reason.test(body.reasons.database) : status === 200;
  });
}
