import { button, day, expect, expectAccessible, figure, openTab, test } from './support/fixtures';
import { monday, plannedLine, tuesday } from './support/lines';

test('lists versions with their causes, compares any two, and opens an old one', async ({ page, service }) => {
  const line = await plannedLine(service);
  await line.sendDemand({ date: tuesday, demand: { P1: 1800, P2: 1200 } });
  await line.call('PUT', `/pins/${monday}`, { runTime: 4 });
  await line.planned();
  await page.goto(line.address('history'));

  const { createdAt } = await line.call('GET', '/plans/3');
  const onTheLinesClock = new Date(Date.parse(createdAt) + 14 * 3_600_000).toISOString().slice(11, 16);
  await expect(page.getByRole('rowheader', { name: 'Version 3' })).toContainText(`${onTheLinesClock}Pin (4 Jan)`);
  await expect(figure(page, 'Run time')).toContainText('−6 from 40');

  await page.getByLabel('Compare from version 1').click();
  await expect(figure(page, 'Run time')).toContainText('+4 from 30');
  await expect(page.getByRole('row', { name: 'Demand P2, Tue 5 Jan' }).getByRole('cell')).toHaveText(['800', '1,200']);
  await expectAccessible(page);

  await page.getByRole('link', { name: 'Version 1' }).click();
  await expect(day(page, 'Tue 5 Jan: 20 of 50 min')).toBeVisible();
  await expect(button(page, 'Pin')).toBeHidden();
});

test('closes a day, shows planned against actual, and withdraws the report', async ({ page, service }) => {
  const line = await plannedLine(service);
  await page.goto(line.address());

  await button(page, 'Close a day').click();
  await page.getByLabel('Actual run time').fill('8');
  await page.getByLabel('Counted stock of P1').fill('120');
  await expectAccessible(page);
  await button(page, 'Close Mon 4 Jan').click();
  await expect(page.getByText('The count is above the stock limit: 120 of P1 against 0.')).toBeVisible();
  await button(page, 'Close it anyway').click();
  await expect(figure(page, 'Run on Tue 5 Jan')).toContainText('18 of 50 min');

  await openTab(page, 'Actuals');
  await expect(figure(page, 'Run in 1 day')).toContainText('8 of 10 min planned');
  const cells = page.getByRole('row', { name: 'Mon, 4 Jan 2027' }).getByRole('cell');
  await expect(cells).toHaveText(['Version 1', '10', '−2 8', '−200 800', '+200 600', '0', '+120 120', /Closed/]);
  await expectAccessible(page);
  await button(page, 'Mon, 4 Jan 2027').click();
  await expect(page.getByRole('dialog').getByRole('rowheader')).toHaveText(['P1 counted', 'P2']);
  await page.keyboard.press('Escape');

  await button(page, 'Correct the report for Mon 4 Jan').click();
  await expect(page.getByLabel('Counted stock of P1')).toHaveValue('120');
  await button(page, 'Withdraw the report').click();
  await expect(page.getByRole('heading', { name: 'No past days yet' })).toBeVisible();
});
