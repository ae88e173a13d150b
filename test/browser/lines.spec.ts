import { expect, test } from './support/fixtures';
import { monday, newId, plannedLine, tightLine } from './support/lines';

test('finds a line by name, and those that need attention', async ({ page, service }) => {
  const name = newId();
  await plannedLine(service, { ...tightLine, name: `${name} short` });
  await plannedLine(service, { ...tightLine, name: `${name} fine` }, [{ date: monday, demand: { P1: 60, P2: 40 } }]);
  await page.goto(service.url);
  const names = page.getByRole('table', { name: 'Lines' }).getByRole('link');

  await page.getByLabel('Search lines').fill(name.toUpperCase());
  await expect(names).toHaveCount(2);
  await page.getByLabel('Show').selectOption('Short');
  await expect(names).toHaveText([`${name} short`]);
});

test('says so when a line does not exist', async ({ page, service, expectLogged }) => {
  expectLogged(/status of 404/);
  await page.goto(`${service.url}/#/lines/no-such-line`);

  await expect(page.getByRole('alert')).toContainText(/Not found.*no-such-line/);
});
