import { button, cell, day, expect, expectAccessible, openTab, test } from './support/fixtures';
import { monday, plannedLine, tuesday } from './support/lines';

test('edits demand as a spreadsheet does, and refuses a number that could be misread', async ({ page, service }) => {
  const line = await plannedLine(service);
  await page.goto(line.address('demand'));

  await cell(page, 'P1', 1).click();
  await page.keyboard.type('1,375\n');
  await expect(cell(page, 'P1', 1)).toHaveAttribute('aria-invalid', 'true');
  await expect(page.getByRole('alert')).toContainText('Demand for P1 on Tue 5 Jan must be a number');
  await expect(button(page, 'Save demand')).toBeDisabled();
  await expectAccessible(page);

  await page.keyboard.type('1200\n');
  await page.keyboard.press('ArrowUp');
  await page.keyboard.type('1800\n');
  await page.keyboard.type('5');
  await page.keyboard.press('Escape');
  await openTab(page, 'Plan');
  await openTab(page, 'Demand');
  await expect(page.getByText('2 cells changed')).toBeVisible();
  await expect(cell(page, 'Total', 1)).toHaveText('3,000');
  await button(page, 'Save demand').click();

  await expect(page.getByText('Demand saved.')).toBeVisible();
  expect(await line.demandOn(tuesday)).toEqual({ P1: 1800, P2: 1200 });
  await openTab(page, 'Plan');
  await expect(day(page, 'Tue 5 Jan: 30 of 50 min, changed')).toBeVisible();
});

test('takes a block pasted from a spreadsheet, whole or not at all', async ({ page, context, service }) => {
  const line = await plannedLine(service);
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.goto(line.address('demand'));
  await cell(page, 'P1', 0).click();

  await page.evaluate(() => navigator.clipboard.writeText('7\n8\n9\n'));
  await page.keyboard.press('ControlOrMeta+v');
  await expect(page.getByRole('alert')).toContainText('Nothing was pasted');
  await expect(cell(page, 'P1', 0)).toHaveText('1,000');

  await page.evaluate(() => navigator.clipboard.writeText('1\t2.5\r\n\t4\r\n'));
  await page.keyboard.press('ControlOrMeta+v');
  await button(page, 'Save demand').click();

  await expect(page.getByText('Demand saved.')).toBeVisible();
  expect([await line.demandOn(monday), await line.demandOn(tuesday)]).toEqual([
    { P1: 1, P2: 0 },
    { P1: 2.5, P2: 4 },
  ]);
});

test('notices that someone else changed a cell while it was being typed in, and keeps their other cells', async ({
  page,
  service,
}) => {
  const line = await plannedLine(service);
  await page.goto(line.address('demand'));
  await cell(page, 'P1', 0).click();
  await page.keyboard.type('700');

  await line.sendDemand({ date: monday, demand: { P1: 900, P2: 440 } });
  await expect(cell(page, 'P2', 0)).toHaveText('440');
  await page.keyboard.press('Enter');
  await button(page, 'Save demand').click();

  await expect(page.getByRole('alert')).toContainText('P1 on Mon 4 Jan is now 900 (you typed 700)');
  expect(await line.demandOn(monday)).toEqual({ P1: 900, P2: 440 });
  await button(page, 'Save mine').click();
  await expect(page.getByText('Demand saved.')).toBeVisible();
  expect(await line.demandOn(monday)).toEqual({ P1: 700, P2: 440 });
});
