import { button, day, expect, expectAccessible, figure, openTab, test } from './support/fixtures';
import { monday, plannedLine, tightLine, tuesday } from './support/lines';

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

test('tells what was planned for a date at a time, and who changed what, and puts a setting back', async ({
  page,
  service,
}) => {
  const line = await plannedLine(service);
  const [P1, P2] = tightLine.products;
  await line.call('POST', '/changes', { settings: { stockLimit: 3500, products: [P1, { ...P2, stockLimit: 200 }] } });
  await line.planned();
  await service.sql(
    `UPDATE plan_versions SET created_at = '2026-01-01T20:30:40Z' WHERE line_id = '${line.id}' AND version = 1`,
  );
  await page.goto(line.address('history'));

  // The line's clock is 14 hours ahead of UTC.
  await page.getByLabel('Planned for', { exact: true }).fill(monday);
  await page.getByLabel('As it stood at').fill('2026-01-02T10:29');
  await expect(page.getByRole('heading', { name: 'That date was not planned' })).toBeVisible();
  await page.getByLabel('As it stood at').fill('2026-01-02T10:30');
  const planned = page.getByRole('region', { name: 'Planned for Mon, 4 Jan 2027' });
  await expect(planned).toContainText(/In version 1.*Run time 10 min/);
  await page.getByLabel('As it stood at').fill('');
  await expect(planned).toContainText(/In version 2.*Run time 15 min/);

  const causes = page.getByRole('list', { name: 'Causes' });
  await expect(causes).toContainText(/by anonymous.*Stock limit \(P2\): from 0 to 200/);
  await expectAccessible(page);
  await button(page, 'Put back: Stock limit (P2)').click();
  await expect(page.getByRole('dialog')).toContainText('Stock limit (P2) goes from 200 back to 0.');
  await button(page, 'Put it back').click();
  await expect(planned).toContainText(/In version 3.*Run time 10 min/);
  expect(await line.call('GET', '')).toMatchObject({ stockLimit: 3500, products: [P1, P2] });
});
