import type { Page } from '@playwright/test';
import { button, cell, expect, expectAccessible, test } from './support/fixtures';
import { monday, plannedLine, tuesday } from './support/lines';

async function upload(page: Page, ...lines: string[]) {
  await button(page, 'Upload a spreadsheet').click();
  const buffer = Buffer.from(lines.join('\n'));
  await page.getByLabel(/Choose/).setInputFiles({ name: 'orders.csv', mimeType: 'text/csv', buffer });
  return page.getByRole('dialog');
}

test('shows what a spreadsheet says before storing it, and asks where the file cannot tell', async ({
  page,
  service,
  expectLogged,
}) => {
  expectLogged(/status of (400|412)/);
  const line = await plannedLine(service);
  await page.goto(line.address('demand'));

  const dialog = await upload(page, 'Date;Product;Quantity', '05/01/2027;P1;1500,5', '05/01/2027;P9;10');
  await expect(dialog.getByLabel('Date order')).toHaveAttribute('aria-invalid', 'true');
  await expect(dialog).not.toContainText('--date-order');
  await dialog.getByLabel('Date order').selectOption('Day first');

  const overwritten = dialog.getByRole('table', { name: 'Overwritten demand' }).getByRole('row', { name: 'P1' });
  await expect(dialog).toContainText('5 Jan 2027: 1 day, read day first');
  await expect(dialog).toContainText('The line does not have P9');
  await expect(overwritten).toHaveText(/^P1Tue,? 5 Jan 20271,2001,500.5$/);
  expect(await line.demandOn(tuesday)).toEqual({ P1: 1200, P2: 800 });

  await line.sendDemand({ date: tuesday, mode: 'merge', demand: { P1: 1260 } });
  await button(page, 'Store demand').click();
  await expect(dialog.getByRole('alert')).toContainText('someone else changed this demand');
  await expect(overwritten).toContainText('1,260');

  await button(page, 'Store demand').click();
  await expect(dialog).toBeHidden();
  await expect(cell(page, 'P1', 1)).toHaveText('1,500.5');
  await expect(page.getByRole('rowheader', { name: 'P9' })).toContainText('Unknown');
  await expect(button(page, 'Upload a spreadsheet')).toBeFocused();
});

test("offers a choice for each question of an export, and remembers them for tomorrow's", async ({
  page,
  service,
  expectLogged,
}) => {
  expectLogged(/status of 400/);
  const line = await plannedLine(service);
  await page.goto(line.address('demand'));
  const exported = (date: string) => ['Due date,Item,Qty,Unit', `${date},P1,500,PC`, `${date},P1,2,PAL`, ',P2,40,PC'];

  const dialog = await upload(page, ...exported(monday));
  await button(page, 'Keep only PC').click();
  await button(page, 'Leave out rows with no date').click();
  await expect(dialog).toContainText('40 in row 4: no date');
  await expect(dialog.getByLabel('Keep only rows where')).toHaveValue('Unit=PC');
  await expect(dialog).toContainText('Stored demand of 2,400 is not in the file');
  await expectAccessible(page);
  await button(page, 'Clear it').click();
  await expect(dialog.getByRole('table', { name: 'Overwritten demand' })).toContainText('cleared');
  await button(page, 'Store demand').click();
  await expect(dialog).toBeHidden();
  expect([await line.demandOn(monday), await line.demandOn(tuesday)]).toEqual([{ P1: 500 }, {}]);

  await page.reload();
  await upload(page, ...exported(tuesday));
  await expect(dialog).toContainText('the choices of this line’s last upload');
  await button(page, 'Store demand').click();
  await expect(dialog).toBeHidden();
  expect([await line.demandOn(monday), await line.demandOn(tuesday)]).toEqual([{}, { P1: 500 }]);

  await upload(page, 'Date,P2', `${monday},7`);
  await expect(dialog.getByRole('alert')).toContainText('names "Unit"');
  await button(page, 'Start afresh').click();
  await expect(dialog).toContainText('7 in 1 row');
});
