import { Mes } from '../../support/mes';
import { spawnService } from '../../support/service-process';
import { createSite } from '../../support/site';
import { until } from '../../support/until';

export const KEYS = {
  viewer: 'the-key-of-a-viewer',
  publisher: 'the-key-of-a-publisher',
  planner: 'the-key-of-a-planner',
};

export type Service = Awaited<ReturnType<typeof startService>>;

export const API_KEYS = Object.entries(KEYS)
  .map(([role, key]) => `a-${role}:${role}:${key}`)
  .join(',');

export interface ServiceOptions {
  /** Without Kafka it starts sooner. */
  kafka?: boolean;
  env?: Record<string, string>;
}

/** The built `serve`, with a database and topics of its own. */
export async function startService({ kafka = false, env: settings }: ServiceOptions = {}) {
  const site = await createSite({ kafka });
  const env = { ...site.env, REPLAN_INTERVAL_MS: '0', ...settings };
  let running = await spawnService(env);
  const api = settings?.API_KEYS ? running.api.as(KEYS.planner) : running.api;
  const { url } = api;
  if (kafka) await until('the service to join Kafka', async () => (await fetch(`${url}/health/ready`)).ok);
  const mes = new Mes(site);

  return {
    url,
    call: (method: string, path: string, body?: unknown) => api.ok(method, `/v1/${path}`, body),
    sql: (statement: string) => site.sql(statement),
    publishDemand: (update: object) => mes.sendDemand(update),
    kill: () => running.stop('SIGKILL'),
    async restart() {
      running = await spawnService({ ...env, PORT: new URL(url).port });
    },
    async remove() {
      await running.stop('SIGKILL');
      await mes.close();
      await site.remove();
    },
  };
}
