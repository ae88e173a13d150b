import { button, day, expect, expectAccessible, figure, test } from './support/fixtures';
import { newId, tightLine } from './support/lines';

const fileOf = (name: string, text: string) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });

test('leads from one file of past orders to a plan, and forgets a file that was picked by mistake', async ({
  page,
  service,
  expectLogged,
}) => {
  expectLogged(/status of 400/);
  const id = newId();
  await page.goto(`${service.url}/#/new-line`);
  await page.getByLabel(/Choose/).setInputFiles(fileOf('wrong.csv', 'Date,Product,Quantity\n2020-01-01,OLD,5\n'));
  await expect(page.getByLabel('Id of product 1')).toHaveValue('OLD');

  const orders =
    'Date;Product;Quantity\n06/03/2023;BAG;900\n06/03/2023;FILM;300\n07/03/2023;BAG;1100\n07/03/2023;FILM;500\n';
  await page.getByLabel(/Choose/).setInputFiles(fileOf(`${id}.csv`, orders));
  await button(page, 'Create line').click();
  await expect(page.getByText('The file is not read yet.')).toBeVisible();
  await page.getByLabel('Date order').selectOption('Day first');
  await expect(page.getByText('These dates are past. The line starts on Mon, 6 Mar 2023')).toBeVisible();
  await page.getByLabel('Stock limit of product 2').fill('5000');
  await button(page, 'Fill in estimates').click();
  await expectAccessible(page);
  await button(page, 'Create line').click();

  await expect(day(page, /^Mon 6 Mar: \d+ of 480 min/)).toBeVisible();
  await expect(figure(page, 'Demand met')).toContainText('100%');
  expect((await service.call('GET', `lines/${id}`)).products).toEqual([
    { id: 'BAG', rate: 2.6, outletLimit: 1250, stockLimit: 8740 },
    { id: 'FILM', rate: 1.04, outletLimit: 500, stockLimit: 5000 },
  ]);
  expect(await service.call('GET', `lines/${id}/upload-choices`)).toEqual({ dateOrder: 'dmy' });
});

test('offers a line whose demand is all past to start there', async ({ page, service }) => {
  const id = newId();
  await service.call('PUT', `lines/${id}`, { ...tightLine, startDate: undefined });
  await service.call('POST', `lines/${id}/demand`, { date: '2023-03-06', demand: { P1: 600, P2: 400 } });
  await page.goto(`${service.url}/#/lines/${id}`);

  await button(page, 'Start the line on Mon, 6 Mar 2023').click();
  await expect(day(page, /^Mon 6 Mar: 10 of 100 min/)).toBeVisible();
});
