import { button, cell, day, expect, expectAccessible, openTab, test } from './support/fixtures';
import { monday, newId, plannedLine, tightLine } from './support/lines';

test('creates a line, with errors beside their fields, and takes it to its first plan', async ({
  page,
  service,
  expectLogged,
}) => {
  expectLogged(/status of 412/);
  const taken = await plannedLine(service);
  await page.goto(service.url);
  await page.getByRole('link', { name: 'New line' }).click();

  const idField = page.getByLabel('Id', { exact: true });
  await idField.fill(taken.id);
  await page.getByLabel('Start date').fill(monday);
  await page.getByLabel('Id of product 1').fill('P1');
  await page.getByLabel('Rate of product 1').fill('fast');
  await page.getByLabel('Outlet limit of product 1').fill('0');
  await page.getByLabel('Stock limit of product 1').fill('0');
  await button(page, 'Create line').click();
  await expect(page.getByLabel('Rate of product 1')).toHaveAccessibleDescription('Must be a number such as 1,200.5');
  await expect(page.getByLabel('Time available')).toHaveAccessibleDescription('Is required');
  await expect(page.getByLabel('Time available')).toBeFocused();
  await expectAccessible(page);

  await page.getByLabel('Time available').fill('100');
  await page.getByLabel('Rate of product 1').fill('1.5');
  await button(page, 'Create line').click();
  await expect(idField).toHaveAccessibleDescription(/already|Another/);

  await idField.fill(newId());
  await button(page, 'Create line').click();
  await page.getByRole('link', { name: 'Add demand' }).click();
  await cell(page, 'P1', 0).click();
  await page.keyboard.type('60\n');
  await button(page, 'Save demand').click();
  await expect(page.getByText('Demand saved.')).toBeVisible();
  await openTab(page, 'Plan');
  await expect(day(page, 'Mon 4 Jan: 40 of 100 min')).toBeVisible();
});

test('edits the week, the calendar and the products, and changes nothing else', async ({ page, service }) => {
  const line = await plannedLine(service);
  const before = await line.call('GET', '');
  await page.goto(line.address('settings'));

  await page.getByLabel('The same every day').uncheck();
  await page.getByRole('textbox', { name: 'Mon' }).fill('8');
  await page.getByRole('checkbox', { name: 'Sun' }).check();
  await button(page, 'Add a date').click();
  await page.getByLabel('Date of exception 2').fill('2027-02-09');
  await page.getByLabel('Outlets of exception 2').selectOption('Closed');
  await button(page, 'Read from a sheet').click();
  const buffer = Buffer.from('id,rate,outlet limit,stock limit\nP2,45,5,6\n007,1,2,3\n');
  await page.getByLabel(/Choose/).setInputFiles({ name: 'products.csv', mimeType: 'text/csv', buffer });
  await button(page, 'Take 2 products').click();
  await button(page, 'Save settings').click();

  await expect(page.getByText('Settings saved.')).toBeVisible();
  expect(await line.call('GET', '')).toEqual({
    ...before,
    maxRunTime: { mon: 8, tue: 100, wed: 100, thu: 100, fri: 100, sat: 100, sun: 100 },
    outletsClosedOn: ['sun'],
    calendar: [...tightLine.calendar, { date: '2027-02-09', maxRunTime: 0, outletsOpen: false }],
    products: [
      tightLine.products[0],
      { id: 'P2', rate: 45, outletLimit: 5, stockLimit: 6 },
      { id: '007', rate: 1, outletLimit: 2, stockLimit: 3 },
    ],
  });
});

test('keeps someone else’s edit of another setting, and asks about one of the same', async ({
  page,
  service,
  expectLogged,
}) => {
  expectLogged(/status of 412/);
  const line = await plannedLine(service);
  await page.goto(line.address('settings'));
  const [limit, name] = [page.getByLabel('Shared stock limit'), page.getByLabel('Name', { exact: true })];
  await limit.fill('3500');

  // A new name makes no new version, so no event warns the page.
  await line.call('POST', '/changes', { settings: { name: 'Theirs' } });
  await button(page, 'Save settings').click();
  await expect(page.getByText('Settings saved.')).toBeVisible();
  await expect(limit).toBeFocused();
  expect(await line.call('GET', '')).toMatchObject({ name: 'Theirs', stockLimit: 3500 });

  await name.fill('Mine');
  await line.call('POST', '/changes', { settings: { name: 'Theirs again' } });
  await name.press('Enter');
  await expect(page.getByRole('alert')).toContainText('Yours would replace theirs in: Name.');
  expect(await line.call('GET', '')).toMatchObject({ name: 'Theirs again' });
  await button(page, 'Put my changes on top').click();
  await button(page, 'Save settings').click();
  await expect(page.getByRole('heading', { name: 'Mine' })).toBeVisible();
});

test('turns a line into a shop, and says what the removal of a batch affects', async ({ page, service }) => {
  const line = await plannedLine(service);
  await page.goto(line.address('settings'));
  await expect(page.getByLabel('Shared stock limit')).toBeVisible();
  await expect(page.getByLabel(/Safety stock|Shortest run|late/)).toHaveCount(0);

  await button(page, 'Batches, safety stock and more').click();
  await page.getByLabel('Days an order may wait of product 1').fill('2');
  await expect(page.getByLabel('A unit late')).toHaveAccessibleDescription(/100 units .* a day late .* 2 lost/);
  await button(page, 'Add a batch').click();
  await button(page, 'Add a batch').click();
  await page.getByLabel('Id of batch 1').fill('both');
  await page.getByLabel('Id of batch 2').fill('solo');
  await page.getByLabel('Machine of batch 2').fill('M2');
  await page.getByLabel('P1 in solo').fill('100');
  await button(page, 'Give it its own hours').click();
  await page.getByRole('group', { name: 'Machine M2' }).getByLabel('Time available').fill('3');
  await expectAccessible(page);
  await button(page, 'Save settings').click();
  await expect(button(page, 'Save settings')).toBeHidden();
  const { products, batches, machines } = await line.call('GET', '');
  expect({ P1: products[0], batches, machines }).toEqual({
    P1: { id: 'P1', outletLimit: 0, stockLimit: 0, maxDelayDays: 2 },
    batches: [
      { id: 'both', rates: { P1: 60, P2: 40 } },
      { id: 'solo', machine: 'M2', rates: { P1: 100 } },
    ],
    machines: [{ id: 'M2', maxRunTime: 3 }],
  });

  await line.call('PUT', `/pins/${monday}`, { runs: [{ batchId: 'both', runTime: 5 }] });
  await button(page, 'Remove batch 1').click();
  await button(page, 'Save settings').click();
  await expect(page.getByRole('dialog')).toContainText(
    'pinned runs on 4 Jan will not be run. No other batch makes P2.',
  );
});

test('shows whole values and the open tab on a phone, and brings a what-if’s answer into view', async ({
  page,
  service,
}) => {
  const line = await plannedLine(service, {
    ...tightLine,
    products: tightLine.products.map((product) => ({ ...product, outletLimit: product.id === 'P1' ? 1_800_000 : 0 })),
  });
  await page.setViewportSize({ width: 390, height: 800 });
  await page.goto(line.address('settings'));
  await expect(page.getByRole('link', { name: 'Settings' })).toBeInViewport({ ratio: 0.95 });
  await expect(page.getByLabel('Outlet limit of product 1')).toHaveValue('1800000');
  const clipped = await page
    .locator('html, input')
    .evaluateAll((all) =>
      all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.getAttribute('value') ?? one.tagName),
    );
  expect(clipped).toEqual([]);

  await openTab(page, 'What if');
  await page.getByRole('button', { name: /^Try:/ }).last().click();
  await expect(page.getByText('This is a trial.')).toBeInViewport();
});
