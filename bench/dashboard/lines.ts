// How the table of lines holds up as a plant grows: the built dashboard and service, in Chromium.
import { cpus } from 'node:os';
import { chromium, type Browser } from '@playwright/test';
import { addDays } from '../../src/input/dates';
import { startTestServers } from '../../src/local/test-servers';
import { chromiumOptions } from '../../test/browser/support/chromium';
import { monday } from '../../test/browser/support/lines';
import { startService, type Service } from '../../test/browser/support/service';
import { until } from '../../test/support/until';
import { timed } from './timed';

const SIZES = [100, 1000];
const DAYS = 14;
const ROUNDS = 5;
/** Opening the page at the largest size, against the smallest. */
const MOST_RATIO = 1.5;

/** Every seventh line goes short. */
async function addLine(service: Service, number: number): Promise<void> {
  const products = ['A', 'B', 'C'].map((id) => ({ id, rate: 10, outletLimit: 100, stockLimit: 500 }));
  const quantity = number % 7 ? 700 : 1100 + number;
  const demand = Array.from({ length: DAYS }, (_, day) => ({
    date: addDays(monday, day),
    demand: { A: quantity, B: 700, C: 700 },
  }));
  await service.call('PUT', `lines/line-${number}`, { startDate: monday, maxRunTime: 100, products });
  await service.call('POST', `lines/line-${number}/demand`, demand);
}

async function measure(browser: Browser, service: Service): Promise<Record<string, number>> {
  const rounds: Record<string, number>[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    const shownFirst = (id: RegExp): Promise<void> => page.locator('tbody tr:first-child a', { hasText: id }).waitFor();
    rounds.push({
      request: await timed(() => service.call('GET', 'overview')),
      opening: await timed(() => page.goto(service.url).then(() => shownFirst(/line/))),
      sort: await timed(() =>
        page
          .locator('thead button')
          .first()
          .click()
          .then(() => shownFirst(/^line-1$/)),
      ),
      search: await timed(() =>
        page
          .getByRole('searchbox')
          .fill('line-77')
          .then(() => shownFirst(/^line-77$/)),
      ),
    });
    await page.close();
  }
  const median = (name: string): number => rounds.map((round) => round[name]!).sort((a, b) => a - b)[ROUNDS >> 1]!;
  return Object.fromEntries(Object.keys(rounds[0]!).map((name) => [name, median(name)]));
}

async function main(): Promise<void> {
  const servers = await startTestServers({ onProgress: console.error });
  Object.assign(process.env, servers.env);
  const service = await startService();
  const browser = await chromium.launch(await chromiumOptions());
  try {
    const results: Record<number, Record<string, number>> = {};
    let lines = 0;
    for (const size of SIZES) {
      while (lines < size) await addLine(service, ++lines);
      const allPlanned = async (): Promise<boolean> =>
        (await service.sql('SELECT id FROM lines WHERE waiting_since IS NOT NULL LIMIT 1')).length === 0;
      await until('every plan', allPlanned, 600);
      results[size] = await measure(browser, service);
    }
    console.log(
      `Milliseconds by lines, the median of ${ROUNDS}. Chromium ${browser.version()}, ${cpus().length} × ${cpus()[0]?.model}`,
    );
    console.table(results);
    const ratio = results[SIZES.at(-1)!]!.opening! / results[SIZES[0]!]!.opening!;
    console.log(`Opening takes ${ratio.toFixed(2)} times as long. The target is at most ${MOST_RATIO}.`);
    if (ratio > MOST_RATIO) process.exitCode = 1;
  } finally {
    await browser.close();
    await service.remove();
    await servers.stop();
  }
}

void main();
