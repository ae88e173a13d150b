import type { Page } from '@playwright/test';
import { button, day, expect, expectAccessible, openTab, test } from './support/fixtures';
import { plannedLine, tuesday } from './support/lines';
import { KEYS } from './support/service';

async function signIn(page: Page, key: string) {
  await page.getByLabel('Access key').fill(key);
  await button(page, 'Sign in').click();
}

test.beforeEach(({ expectLogged }) => expectLogged(/status of 401/));

test('asks for a key, and shows each role only what it may do', async ({ page, securedService }) => {
  const line = await plannedLine(securedService);
  await page.goto(line.address());
  await signIn(page, 'a-mistyped-key');
  await expect(page.getByLabel('Access key')).toHaveAccessibleDescription('The service does not know this key.');
  await expectAccessible(page);

  const offered: Record<string, string[]> = {};
  for (const [role, key] of Object.entries(KEYS)) {
    await signIn(page, key);
    offered[role] = [];
    const look = async (tab: string, shown: string, ...names: string[]) => {
      await openTab(page, tab);
      await expect(page.getByRole('region', { name: shown, exact: true })).toBeVisible();
      for (const name of names) if (await button(page, name).isVisible()) offered[role].push(name);
    };
    await look('Plan', 'Run time (min)', 'Download as CSV', 'Close a day', 'Pin');
    await look('Demand', 'Demand', 'Upload a spreadsheet');
    await look('What if', 'Advice', 'Try it');
    await expect(page.getByRole('button', { name: /^Try:/ }).first()).toBeVisible();
    await look('Settings', 'The week', 'Add a product');
    await button(page, 'Sign out').click();
  }

  expect(offered).toEqual({
    viewer: ['Download as CSV', 'Try it'],
    publisher: ['Download as CSV', 'Close a day', 'Upload a spreadsheet', 'Try it'],
    planner: ['Download as CSV', 'Close a day', 'Pin', 'Upload a spreadsheet', 'Try it', 'Add a product'],
  });
});

test('keeps the plan on a viewer’s screen while the service is down, and goes on when it is back', async ({
  page,
  securedService,
  expectLogged,
}) => {
  expectLogged(/net::ERR_/);
  const line = await plannedLine(securedService);
  await page.goto(line.address());
  await signIn(page, KEYS.viewer);
  await expect(day(page, 'Tue 5 Jan: 20 of 50 min')).toBeVisible();

  await securedService.kill();
  await expect(page.getByRole('banner')).toContainText('Offline');
  await expect(page.getByText('May be out of date', { exact: true })).toBeVisible();
  await expect(day(page, 'Tue 5 Jan: 20 of 50 min')).toBeVisible();
  await openTab(page, 'Demand');
  await expect(page.getByRole('heading', { name: 'Could not load the demand' })).toBeVisible();
  await expectAccessible(page);

  await securedService.restart();
  await expect(page.getByRole('grid', { name: 'Demand' })).toBeVisible();
  await line.sendDemand({ date: tuesday, demand: { P1: 300, P2: 200 } });
  await openTab(page, 'Plan');
  await expect(day(page, 'Tue 5 Jan: 5 of 50 min, changed')).toBeVisible();
});
