import { readFile } from 'node:fs/promises';
import type { Locator } from '@playwright/test';
import { addDays } from '../../src/input/dates';
import { printed } from './shop-lines';
import { button, cell, day, expect, expectAccessible, figure, openTab, test } from './support/fixtures';
import { monday, paperDemand, paperLine, plannedLine, tightLine, tuesday } from './support/lines';

test('leads from the lines to a plan that says how long, why, what is short and how sure', async ({
  page,
  service,
}) => {
  const line = await plannedLine(service);

  await page.goto(`${service.url}/#/?search=${line.id}`);
  const row = page.getByRole('row').filter({ hasText: line.id });
  await expect(row.getByRole('cell')).toContainText(['Short', '4 Jan', '88.2%', '400', '20%', /just now|min ago/]);
  await row.getByRole('link').click();
  await expect(page.getByRole('main')).toBeFocused();

  await expect(figure(page, 'Run on Mon 4 Jan')).toContainText('10 of 100 minNo room for more P2');
  await expect(figure(page, 'Demand met')).toContainText('3,000 of 3,400 delivered');
  await expect(figure(page, 'First shortage')).toContainText('Mon 4 Jan 400 short in all: P1');
  await expect(figure(page, 'Version 1')).toContainText('Proven best');
  await expect(day(page, 'Mon 4 Jan: 10 of 100 min, shortage')).toBeChecked();
  await expect(page.getByRole('region', { name: 'Mon, 4 Jan 2027' })).toContainText(/P2 has nowhere to go.*P1 by 400/);
  await expect(cell(page, 'P1', 0)).toHaveAccessibleName('Short −400');
  await expectAccessible(page);

  await button(page, 'Theme: system').click();
  await page.reload();
  await expect(cell(page, 'P1', 0)).toBeVisible();
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
  await expectAccessible(page);
});

test('calls the line’s date today, whatever the date is in the browser', async ({ page, service }) => {
  // The line is 25 hours ahead of the browser, so their dates always differ.
  const lineDate = () => new Date(Date.now() + 14 * 3_600_000).toISOString().slice(0, 10);
  const demand = [0, 1].map((days) => ({ date: addDays(lineDate(), days), demand: { P1: 600, P2: 400 } }));
  const line = await plannedLine(service, { ...tightLine, startDate: undefined, calendar: [] }, demand);
  await page.goto(line.address());

  await expect(figure(page, 'Run today')).toContainText('10 of 100 min');
  await expect(() => expect(day(page, new RegExp(`^\\w+ ${Number(lineDate().slice(8))} `))).toBeChecked()).toPass();
});

test('marks a frozen day, and charts stock and outlets against their limits', async ({ page, service }) => {
  const line = await plannedLine(service, { ...paperLine, frozenDays: 1 }, paperDemand.slice(0, 1));
  await line.sendDemand(paperDemand[1]);
  await page.goto(line.address());

  await expect(day(page, 'Mon 4 Jan: 55 of 100 min, frozen')).toBeVisible();
  const stock = page.getByRole('region', { name: 'Stock', exact: true });
  await stock.getByRole('application').focus();
  await expect(stock.getByRole('status')).toHaveText('Mon 4 JanAt the day’s end 3,000Limit 3,000');

  await cell(page, 'P2', 0).click();
  const outlets = page.getByRole('region', { name: 'Outlets', exact: true });
  await outlets.getByRole('application', { name: 'Outlets by day: P2' }).focus();
  await expect(outlets.getByRole('status')).toContainText('Limit 600');
});

test('draws only the rows in view of 10,000 products, and finds one', async ({ page, service }) => {
  const products = Array.from({ length: 10_000 }, (_, index) => ({
    id: `SKU-${index}`,
    rate: 1,
    outletLimit: 0,
    stockLimit: 500,
  }));
  const demand = [{ date: addDays(monday, 2), demand: { 'SKU-7777': 900 } }];
  const line = await plannedLine(service, { ...tightLine, stockLimit: null, products }, demand);
  await page.goto(line.address());

  const grid = page.getByRole('grid');
  await expect(grid).toHaveAttribute('aria-rowcount', '10002');
  await grid.press('Control+End');
  await expect(cell(page, 'SKU-9999', 2)).toBeInViewport();
  expect(await grid.getByRole('row').count()).toBeLessThan(50);

  await page.getByRole('searchbox').fill('sku-777');
  await expect(grid).toHaveAttribute('aria-rowcount', '13');
  await page.getByLabel('Only short').check();
  await expect(grid.getByRole('rowheader')).toHaveText(['SKU-7777', 'Total stock']);
  await expect(cell(page, 'SKU-7777', 2)).toHaveText('−650');
});

test('keeps a year of bars over their days', async ({ page, service }) => {
  const demand = [{ date: addDays(monday, 365), demand: { P1: 600, P2: 400 } }];
  const line = await plannedLine(service, { ...tightLine, horizonDays: 366 }, demand);
  await page.goto(line.address());
  const middle = async (locator: Locator) => {
    const { x, width } = (await locator.boundingBox())!;
    return x + width / 2;
  };

  const [bar, label] = [
    page.locator('.runs .recharts-bar-rectangle path').first(),
    page.locator('.day-buttons label').first(),
  ];
  await expect.poll(async () => Math.abs((await middle(bar)) - (await middle(label)))).toBeLessThan(2);
});

test('downloads the plan as CSV and as a workbook', async ({ page, service }) => {
  const line = await plannedLine(service);
  await page.goto(line.address());
  const downloaded = async (name: string) => {
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, `Download as ${name}`).click()]);
    return { name: download.suggestedFilename(), text: await readFile(await download.path(), 'latin1') };
  };

  expect(await downloaded('CSV')).toEqual({ name: `${line.id}-v1.csv`, text: expect.stringContaining(tuesday) });
  expect(await downloaded('Excel')).toEqual({ name: `${line.id}-v1.xlsx`, text: expect.stringMatching(/^PK/) });
});

test('prints every day, product and shortage, with the version and the date', async ({ page, service }) => {
  const ids = Array.from({ length: 70 }, (_, index) => `SKU-${index + 100}`);
  const products = ids.map((id) => ({ id, rate: 1, outletLimit: 0, stockLimit: 0 }));
  // Each day has 100 minutes, so the last one leaves each product short by an amount of its own.
  const demand = [
    { date: addDays(monday, 27), demand: Object.fromEntries(ids.map((id, index) => [id, 1100 + index])) },
  ];
  const line = await plannedLine(service, { ...tightLine, products }, demand);
  await page.goto(line.address());
  await expect(cell(page, 'SKU-100', 0)).toBeVisible();

  const [head, days, shortages, stock] = (await printed(page))
    .join(' ')
    .split(/Run time \(min\)|Shortages|Stock by product/);

  expect(head).toMatch(/Extruder.*Version 1, planned \d+ \w+ 20\d\d.* Printed \d+ \w+ 20\d\d/);
  for (let date = 4; date <= 31; date++) for (const part of [days, stock]) expect(part).toContain(` ${date} Jan`);
  ids.forEach((id, index) => {
    const short = (1000 + index).toLocaleString('en-GB');
    expect(shortages).toContain(`Sun 31 Jan ${id} ${short}`);
    expect(stock).toMatch(new RegExp(`${id} (0 )+−${short}`));
  });
  await expect(page.locator('.paper')).toHaveCount(0);

  // Side by side, the tables would still hold all their text, but one number on top of the next.
  await page.emulateMedia({ media: 'print' });
  await page.evaluate(() => dispatchEvent(new Event('beforeprint')));
  expect((await page.locator('.by-day').first().boundingBox())!.width).toBeGreaterThan(1300);
});

test('keeps names and ids as text', async ({ page, service }) => {
  const ids = ['<b>Bold</b> & co', '__proto__', '007'];
  const products = ids.map((id) => ({ id, rate: 1, outletLimit: 0, stockLimit: 0 }));
  const demand = [{ date: monday, demand: Object.fromEntries(ids.map((id) => [id, 5])) }];
  const line = await plannedLine(service, { ...tightLine, name: '<i>Line</i>', products }, demand);

  const response = await page.goto(line.address());
  expect(response!.headers()['content-security-policy']).toContain("script-src 'self'");
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('<i>Line</i>');
  await expect(page.getByRole('heading', { level: 1 })).toHaveCSS('font-variant-ligatures', 'no-contextual');
  await expect(page.getByRole('grid').getByRole('rowheader')).toHaveText([...ids, 'Total stock']);

  await openTab(page, 'Demand');
  await expect(cell(page, '__proto__', 0)).toHaveText('5');
  await cell(page, '__proto__', 1).click();
  await page.keyboard.type('9\n');
  await button(page, 'Save demand').click();
  await expect(page.getByText('Demand saved.')).toBeVisible();
  expect(Object.entries(await line.demandOn(tuesday))).toEqual([['__proto__', 9]]);
});

test('fits a tablet without scrolling sideways', async ({ page, service }) => {
  const line = await plannedLine(service);
  await page.setViewportSize({ width: 768, height: 1024 });
  await page.goto(service.url);
  await expect(page.getByRole('table', { name: 'Lines' })).toBeVisible();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(768);
  await page.goto(line.address());

  for (const [tab, region] of Object.entries({
    Plan: 'Products',
    Demand: 'Demand',
    'What if': 'Advice',
    History: 'Versions',
    Settings: 'The week',
  })) {
    await openTab(page, tab);
    await expect(page.getByRole('region', { name: region, exact: true })).toBeVisible();
    await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(768);
  }
});
