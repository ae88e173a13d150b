import { readFile } from 'node:fs/promises';
import { button, expect, expectAccessible, test } from './support/fixtures';
import { monday, newId, plannedLine, tightLine } from './support/lines';

test('lists the worst line first, keeps the view in the address, and exports it', async ({ page, service }) => {
  const name = newId();
  const met = [{ date: monday, demand: { P1: 60, P2: 40 } }];
  await plannedLine(service, { ...tightLine, name: `${name} 10` }, met);
  await plannedLine(service, { ...tightLine, name: `${name} 11` });
  await plannedLine(service, { ...tightLine, name: `${name} 2` }, met);
  await page.goto(service.url);
  const table = page.getByRole('table', { name: 'Lines' });
  const expectOrder = (...numbers: number[]) =>
    expect(table.getByRole('link')).toHaveText(numbers.map((number) => `${name} ${number}`));

  await page.getByLabel('Search lines').fill(name.toUpperCase());
  await expectOrder(11, 2, 10);
  await expect(table.getByRole('row').nth(1)).toContainText(/Short.*Demand runs out.*4 Jan( 2027)?88\.2%400/);
  await expectAccessible(page);
  await button(page, 'Line').click();
  await expectOrder(2, 10, 11);
  await page.getByLabel('Show').selectOption('Short');
  await page.reload();
  await expectOrder(11);

  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'CSV').click()]);
  const [, ...rows] = (await readFile(await download.path(), 'utf8')).trim().split('\r\n');
  expect(rows).toEqual([expect.stringContaining(`${name} 11,planned,short demand-ends,${monday},3000,400`)]);
});

test('copies a line, archives it, brings it back, and deletes it for good', async ({ page, service, expectLogged }) => {
  expectLogged(/status of 404/);
  const line = await plannedLine(service);
  const copy = `${line.id}-copy`;
  await page.goto(line.address('settings'));
  await page.getByRole('link', { name: 'Copy the line' }).click();
  await button(page, 'Create line').click();
  await expect(page.getByRole('heading', { name: 'Nothing to plan' })).toBeVisible();
  expect(await service.call('GET', `lines/${copy}`)).toEqual({
    ...(await line.call('GET', '')),
    id: copy,
    name: undefined,
  });

  await page.goto(line.address('settings'));
  const archive = async () => {
    await button(page, 'Archive').click();
    await button(page, 'Archive it').click();
    await expect(page.getByText('This line is archived.')).toBeVisible();
  };
  await archive();
  await button(page, 'Bring it back').click();
  await archive();
  await page.goto(`${service.url}/#/?search=${line.id}`);
  await expect(page.getByRole('table').getByRole('link')).toHaveText([copy]);
  await page.getByLabel('Show').selectOption('Archived');
  await page.getByRole('link', { name: 'Extruder' }).click();

  await button(page, 'Delete for good').click();
  await expect(button(page, 'Delete it')).toBeDisabled();
  await page.getByLabel(`To confirm, type ${line.id}`).fill(line.id);
  await button(page, 'Delete it').click();
  await expect(page.getByText('Extruder is deleted.')).toBeVisible();
  await expect(line.call('GET', '')).rejects.toThrow(/404/);
});

test('leads from an unknown tab to the plan, but does not hold one who is leaving', async ({ page, service }) => {
  const line = await plannedLine(service);
  await page.goto(line.address('no-such-tab'));
  await expect(page).toHaveURL(new RegExp(`${line.id}$`));

  // The line's page is drawn again between a change of address and the event that tells of it.
  await page.evaluate("history.pushState(null, '', '#/dead-letters')");
  await button(page, 'Close a day').click();
  await expect(page.getByRole('dialog')).toBeVisible();

  expect(await page.evaluate('location.hash')).toBe('#/dead-letters');
});

test('says so when a line does not exist', async ({ page, service, expectLogged }) => {
  expectLogged(/status of 404/);
  await page.goto(`${service.url}/#/lines/no-such-line`);

  await expect(page.getByRole('alert')).toContainText(/Not found.*no-such-line/);
});
