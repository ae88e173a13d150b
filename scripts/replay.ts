// Lives through a file of daily orders on the real service, once for each horizon, and prints what was delivered.
// The orders are known a horizon ahead, and each day is closed as it was planned.
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { datesFrom } from '../src/input/dates';
import { readJson } from '../src/input/json';
import { grouped } from '../src/input/limits';
import { totalOf } from '../src/input/quantities';
import { startPostgres } from '../src/local/postgres';
import type { PastDay } from '../src/service/past-days/past-day.schema';
import type { Api, Line } from '../test/support/api';
import { spawnService } from '../test/support/service-process';

interface Options {
  horizons: string;
  query: string;
}

async function allOf<Item>(line: Line, path: string): Promise<Item[]> {
  const items: Item[] = [];
  for (let cursor: string | null = ''; cursor !== null;) {
    const page = await line.get(`${path}${cursor && `&cursor=${cursor}`}`);
    items.push(...page.items);
    cursor = page.nextCursor;
  }
  return items;
}

async function live(api: Api, settings: object, orders: Buffer, query: string): Promise<PastDay[]> {
  // A start date that no order is near, so that nothing is planned before the real one is known.
  const line = await api.line({ ...settings, startDate: '1970-01-01' });
  await api.ok('POST', `${line.path}/demand?${query}`, orders);
  const dates = (await allOf<{ date: string }>(line, '/demand?limit=100')).map(({ date }) => date);
  await line.set({ ...settings, startDate: dates[0] });

  for (const date of datesFrom(dates[0]!, dates.at(-1)!)) {
    await line.settled();
    await line.close({ date });
  }
  await line.settled();
  return allOf<PastDay>(line, '/past-days?brief=true');
}

function summary(horizonDays: number, days: PastDay[]): string {
  const actuals = days.map(({ actual }) => actual);
  const [delivered, unmet] = [totalOf(actuals, 'delivered'), totalOf(actuals, 'unmet')];
  return (
    `${horizonDays}-day horizon, ${days.length} days: run time ${grouped(totalOf(actuals, 'runTime'))}, ` +
    `delivered ${grouped(delivered)} (${((100 * delivered) / (delivered + unmet || 1)).toFixed(1)}% of demand)`
  );
}

async function replay(lineFile: string, ordersFile: string, { horizons, query }: Options): Promise<void> {
  const [settings, orders] = [readJson(await readFile(lineFile)) as object, await readFile(ordersFile)];
  const folder = await mkdtemp(join(tmpdir(), 'batch-planner-replay-'));
  const postgres = await startPostgres({ folder, disposable: true });
  const env = { DATABASE_URL: postgres.url, PORT: '0', REPLAN_INTERVAL_MS: '0', RATE_LIMIT_PER_MINUTE: '1000000' };
  let service;
  try {
    service = await spawnService(env);
    for (const horizonDays of horizons.split(',').map(Number))
      console.log(summary(horizonDays, await live(service.api, { ...settings, horizonDays }, orders, query)));
  } finally {
    await service?.stop();
    await postgres.stop();
    await rm(folder, { recursive: true });
  }
}

new Command('npm run replay --')
  .argument('<line>', "a line's settings, as JSON")
  .argument('<orders>', 'daily orders, as CSV or xlsx')
  .option('--horizons <list>', 'the horizons to compare, in days', '14,1')
  .option('--query <text>', 'how to read the orders, such as date-order=dmy&decimal=comma', '')
  .action(replay)
  .parseAsync()
  .catch((error: Error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
