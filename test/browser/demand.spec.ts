import { readFile } from 'node:fs/promises';
import { wednesday } from '../support/lines';
import { button, cell, day, expect, expectAccessible, openTab, test } from './support/fixtures';
import { monday, plannedLine, tuesday } from './support/lines';

test('edits demand as a spreadsheet does, and refuses a number that could be misread', async ({ page, service }) => {
  const line = await plannedLine(service);
  await page.goto(line.address('demand'));

  await cell(page, 'P1', 1).click();
  await page.keyboard.type('1.200\n');
  await expect(cell(page, 'P1', 1)).toHaveAttribute('aria-invalid', 'true');
  await expect(page.getByRole('alert')).toContainText('Demand for P1 on Tue 5 Jan could be 1200 or 1.2');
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

test('copies, fills and clears ranges, undoes each step and a save, forgets a date, and downloads', async ({
  page,
  context,
  service,
}) => {
  const line = await plannedLine(service);
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.goto(line.address('demand'));
  const keys = async (...names: string[]) => {
    for (const name of names) await page.keyboard.press(name);
  };

  await cell(page, 'P1', 0).dragTo(cell(page, 'P2', 1));
  await keys('ControlOrMeta+x');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe('1000\t1200\n400\t800');
  await expect(cell(page, 'Total', 1)).toHaveText('0');
  await keys('ControlOrMeta+z');
  await expect(button(page, 'Save demand')).toBeHidden();
  await keys('ControlOrMeta+y');
  await expect(page.getByText('4 cells changed')).toBeVisible();
  await button(page, 'Discard').click();

  await cell(page, 'P2', 0).click();
  await keys('ControlOrMeta+c', 'Shift+ArrowRight', 'Shift+ArrowRight', 'ControlOrMeta+v');
  await expectAccessible(page);
  await button(page, 'Save demand').click();
  await expect(button(page, 'Save demand')).toBeHidden();
  expect([await line.demandOn(tuesday), await line.demandOn(wednesday)]).toEqual([{ P1: 1200, P2: 400 }, { P2: 400 }]);

  await expect(page.getByRole('grid')).toBeFocused();
  await keys('ControlOrMeta+z');
  await button(page, 'Save demand').click();
  await expect(button(page, 'Save demand')).toBeHidden();
  await cell(page, 'P2', 2).click();
  await button(page, 'Forget this date').click();
  await button(page, 'Forget it').click();
  await expect(cell(page, 'P2', 2)).toHaveText('');

  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download').click()]);
  expect(await readFile(await download.path(), 'utf8')).toBe(
    `\ufeffProduct,${monday},${tuesday}\r\nP1,1000,1200\r\nP2,400,800\r\n`,
  );
});
