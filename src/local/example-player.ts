import { setTimeout as sleep } from 'node:timers/promises';
import type { DemandUpdate } from '../ledger/facts/update.schema';
import type { StoredDemand } from '../service/demand/demand.schema';
import type { Page } from '../input/paging';
import type { LineStatus } from '../service/lines/line.schema';
import type { PlanVersion } from '../service/plans/plan-version.schema';
import type { ExampleStep } from './example-steps';

const POLL_MS = 100;
const REQUEST_LIMIT_MS = 30_000;
const WAIT_LIMIT_MS = 120_000;

export interface ExampleTarget {
  /** The service's address. */
  url: string;
  lineId: string;
  secret?: string;
  /** The way to Kafka. Without one, demand goes over HTTP. */
  publish?: (updates: DemandUpdate[]) => Promise<void>;
  signal?: AbortSignal;
}

/** Takes one step of the example through the public routes, and waits until it is planned. */
export async function playStep(target: ExampleTarget, step: ExampleStep): Promise<void> {
  if ('settings' in step) await call(target, 'PUT', '', step.settings);
  else if ('pin' in step) await call(target, 'PUT', `/pins/${step.pin}`, step.body);
  else if ('demand' in step) await sendDemand(target, step.demand);
  else {
    // A day that is no longer in the plan was closed by an earlier try.
    const planned = (await latestVersion(target))?.plan.days.find(({ date }) => date === step.close);
    if (planned) await call(target, 'POST', '/closed-days', step.report(planned));
  }
  await untilPlanned(target);
}

export function exampleStatus(target: ExampleTarget): Promise<LineStatus | undefined> {
  return call(target, 'GET', '/status');
}

export function latestVersion(target: ExampleTarget): Promise<PlanVersion | undefined> {
  return call(target, 'GET', '/plans/latest');
}

export function untilPlanned(target: ExampleTarget): Promise<void> {
  return until(target, 'be planned', async () => {
    const status = await exampleStatus(target);
    if (status?.state === 'failed') throw new Error(`planning failed: ${status.failure?.message}`);
    return status?.state !== 'planning';
  });
}

async function sendDemand(target: ExampleTarget, updates: DemandUpdate[]): Promise<void> {
  if (!target.publish) return call(target, 'POST', '/demand', updates);
  await target.publish(updates);
  // A line's events keep their order, so all have come when the last one has.
  const { date, revision } = updates.at(-1)!;
  await until(target, 'get its demand from Kafka', async () => {
    const stored = await call<Page<StoredDemand>>(target, 'GET', `/demand?from=${date}&to=${date}`);
    return (stored?.items[0]?.revision ?? 0) >= (revision ?? 0);
  });
}

async function until({ signal }: ExampleTarget, what: string, holds: () => Promise<boolean>): Promise<void> {
  const deadline = Date.now() + WAIT_LIMIT_MS;
  while (!(await holds())) {
    if (Date.now() > deadline) throw new Error(`the line did not ${what} within ${WAIT_LIMIT_MS / 1000} s`);
    await sleep(POLL_MS, undefined, { signal });
  }
}

/** Resolves to nothing where a GET finds nothing, and for every other method. */
async function call<T = void>(
  { url, lineId, secret, signal }: ExampleTarget,
  method: 'GET' | 'PUT' | 'POST',
  path: string,
  body?: object,
): Promise<T | undefined> {
  const route = `/v1/lines/${lineId}${path}`;
  // Only between requests: the handler of an abandoned one would still be at work when the database is closed.
  signal?.throwIfAborted();
  const response = await fetch(url + route, {
    method,
    signal: AbortSignal.timeout(REQUEST_LIMIT_MS),
    headers: {
      ...(body && { 'content-type': 'application/json' }),
      ...(secret && { authorization: `Bearer ${secret}` }),
    },
    body: body && JSON.stringify(body),
  });
  const text = await response.text();
  if (method === 'GET' && response.status === 404) return undefined;
  if (!response.ok) throw new Error(`${method} ${route} answered ${response.status}: ${text}`);
  return method === 'GET' ? (JSON.parse(text) as T) : undefined;
}
