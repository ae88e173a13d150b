import { button, expect, expectAccessible, test } from './support/fixtures';
import { plannedLine, tightLine } from './support/lines';

test('keeps what a sheet of products has no column for', async ({ page, service }) => {
  const P1 = {
    id: 'P1',
    rate: 60,
    outletLimit: 5,
    stockLimit: 900,
    openingStock: 400,
    safetyStock: 20,
    aliases: ['OLD-1'],
  };
  const P2 = tightLine.products[1];
  const line = await plannedLine(service, { ...tightLine, products: [P1, P2] });
  await page.goto(line.address('settings'));

  await button(page, 'Read from a sheet').click();
  const buffer = Buffer.from('Item,Units per hour,Scrap rate,Max stock\nP1,75,0.02,1000\n');
  await page.getByLabel(/Choose/).setInputFiles({ name: 'products.csv', mimeType: 'text/csv', buffer });
  await expect(page.getByRole('dialog')).toContainText(/Column B \(Units per hour\).*Not read.*Scrap rate/);
  await expectAccessible(page);
  await button(page, 'Take 1 product').click();
  await button(page, 'Save settings').click();

  await expect(page.getByText('Settings saved.')).toBeVisible();
  expect((await line.call('GET', '')).products).toEqual([{ ...P1, rate: 75, stockLimit: 1000 }, P2]);
});

test('makes a shop of a line from a sheet of batches', async ({ page, service }) => {
  const line = await plannedLine(service);
  await page.goto(line.address('settings'));

  await button(page, 'Batches, safety stock and more').click();
  await button(page, 'Read batches from a sheet').click();
  const buffer = Buffer.from('Mould;Changeover time;Cavities;P1;P2\nsmall;2;4;60;\nmixed;1;8;30;20,5\n');
  await page.getByLabel(/Choose/).setInputFiles({ name: 'moulds.csv', mimeType: 'text/csv', buffer });
  await expect(page.getByRole('dialog')).toContainText(/Not read.*Cavities/);
  await button(page, 'Take 2 batches').click();
  await button(page, 'Save settings').click();

  await expect(page.getByText('Settings saved.')).toBeVisible();
  expect((await line.call('GET', '')).batches).toMatchObject([
    { id: 'small', changeoverTime: 2, rates: { P1: 60 } },
    { id: 'mixed', changeoverTime: 1, rates: { P1: 30, P2: 20.5 } },
  ]);
});
