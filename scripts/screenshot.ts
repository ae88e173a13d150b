// Makes the pictures in docs/images: the example shop and line, on the built service, in Chromium.
import { join } from 'node:path';
import { chromium, type Page } from '@playwright/test';
import { EXAMPLE_LINE_ID } from '../src/local/example-line';
import { playStep } from '../src/local/example-player';
import { EXAMPLES } from '../src/local/example-seeding';
import { EXAMPLE_SHOP_ID } from '../src/local/example-shop';
import { startTestServers } from '../src/local/test-servers';
import { chromiumOptions } from '../test/browser/support/chromium';
import { startService } from '../test/browser/support/service';

async function save(page: Page, name: string): Promise<void> {
  const path = join(__dirname, '..', 'docs', 'images', `${name}.png`);
  await page.locator('.loading').first().waitFor({ state: 'detached' });
  await page.locator('.recharts-bar-rectangle path').first().waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path, fullPage: true });
  console.log(path);
}

async function photograph(url: string): Promise<void> {
  const today = new Date().toISOString().slice(0, 10);
  for (const { lineId, story } of EXAMPLES)
    for (const step of story(today, 'UTC')) await playStep({ url, lineId }, step);

  const browser = await chromium.launch({ ...(await chromiumOptions()), args: ['--font-render-hinting=none'] });
  try {
    const page = await browser.newPage({
      viewport: { width: 1440, height: 900 },
      deviceScaleFactor: 1.5,
      locale: 'en-GB',
    });
    await page.goto(`${url}/#/lines/${EXAMPLE_SHOP_ID}`);
    await page
      .getByRole('radio', { name: /^Press 2.*after a changeover$/ })
      .first()
      .check();
    await save(page, 'plan');

    await page.emulateMedia({ colorScheme: 'dark' });
    await page.goto(`${url}/#/lines/${EXAMPLE_LINE_ID}/what-if`);
    await page.getByRole('button', { name: /^Try:/ }).first().click();
    await page.getByText('This is a trial').waitFor();
    await save(page, 'what-if');
  } finally {
    await browser.close();
  }
}

async function main(): Promise<void> {
  const servers = await startTestServers({ onProgress: console.error });
  try {
    Object.assign(process.env, servers.env);
    const service = await startService();
    await photograph(service.url).finally(service.remove);
  } finally {
    await servers.stop();
  }
}

void main();
