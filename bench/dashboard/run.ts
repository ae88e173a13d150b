// How the plan's grid holds up as a line grows: the built dashboard and service, in Chromium.
import { cpus } from 'node:os';
import { chromium, type Browser, type Locator } from '@playwright/test';
import { addDays } from '../../src/input/dates';
import { startTestServers } from '../../src/local/test-servers';
import { chromiumOptions } from '../../test/browser/support/chromium';
import { monday, plannedLine } from '../../test/browser/support/lines';
import { startService, type Service } from '../../test/browser/support/service';
import { timed } from './timed';

const SIZES = [100, 10_000];
const DAYS = 28;
const FRAMES = 300;
const PIXELS_A_FRAME = 100;
/** Work for a frame at the largest size, against the smallest. */
const MOST_RATIO = 1.5;

/** Every fifth cell or so is short, since those cost most to draw. */
function lineOf(service: Service, size: number): ReturnType<typeof plannedLine> {
  const products = Array.from({ length: size }, (_, index) => ({
    id: `SKU-${index}`,
    rate: 10,
    outletLimit: 1000,
    stockLimit: 5000,
  }));
  const demand = Array.from({ length: DAYS }, (_, day) => ({
    date: addDays(monday, day),
    demand: Object.fromEntries(products.map(({ id }, index) => [id, (index + day) % 5 ? 700 : 3000])),
  }));
  return plannedLine(service, { startDate: monday, maxRunTime: 100, products }, demand);
}

/** Scrolls down and back, and gives the time between frames. */
function scroll(grid: Locator): Promise<number[]> {
  return grid.evaluate(
    async (element, { frames, pixels }) => {
      const times: number[] = [];
      for (let frame = 0; frame <= frames; frame++) {
        element.scrollTop += Math.floor(frame / 20) % 2 ? -pixels : pixels;
        times.push(await new Promise<number>(requestAnimationFrame));
      }
      return times.slice(1).map((time, index) => time - times[index]!);
    },
    { frames: FRAMES, pixels: PIXELS_A_FRAME },
  );
}

async function measure(browser: Browser, address: string): Promise<Record<string, number>> {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  const grid = page.getByRole('grid');
  const opening = await timed(() => page.goto(address).then(() => grid.waitFor({ timeout: 120_000 })));
  await grid.scrollIntoViewIfNeeded();

  const devTools = await page.context().newCDPSession(page);
  await devTools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const busySeconds = async (): Promise<number> =>
    (await devTools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')!.value;
  await scroll(grid);
  const before = await busySeconds();
  const frames = (await scroll(grid)).sort((a, b) => a - b);
  const work = (1000 * ((await busySeconds()) - before)) / FRAMES;

  const search = await timed(async () => {
    await page.getByRole('searchbox').fill('SKU-77');
    await page.locator('[aria-rowindex="2"]', { hasText: 'SKU-77' }).waitFor();
  });
  await page.close();
  const rounded = (ms: number): number => Number(ms.toFixed(1));
  return {
    opening,
    work: rounded(work),
    medianFrame: rounded(frames[FRAMES / 2]!),
    p95Frame: rounded(frames[FRAMES * 0.95]!),
    search,
  };
}

async function main(): Promise<void> {
  const servers = await startTestServers({ onProgress: console.error });
  Object.assign(process.env, servers.env);
  const service = await startService();
  const browser = await chromium.launch(await chromiumOptions());
  try {
    const results: Record<number, Record<string, number>> = {};
    for (const size of SIZES) results[size] = await measure(browser, (await lineOf(service, size)).address());
    console.log(
      `Milliseconds by products, for ${DAYS} days. Chromium ${browser.version()}, ${cpus().length} × ${cpus()[0]?.model}`,
    );
    console.table(results);
    const ratio = results[SIZES.at(-1)!]!.work! / results[SIZES[0]!]!.work!;
    console.log(`Work for a frame grows ${ratio.toFixed(2)} times. The target is at most ${MOST_RATIO}.`);
    if (ratio > MOST_RATIO) process.exitCode = 1;
  } finally {
    await browser.close();
    await service.remove();
    await servers.stop();
  }
}

void main();
