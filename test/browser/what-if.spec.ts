import { button, day, expect, expectAccessible, figure, openTab, test } from './support/fixtures';
import { monday, plannedLine, tuesday } from './support/lines';

test('tries changes beside the current plan, stores nothing, and then applies them', async ({ page, service }) => {
  const line = await plannedLine(service);
  await page.goto(line.address('what-if'));

  const change = (number: number) => page.getByRole('group', { name: `Change ${number}` });
  await change(1).getByLabel('Product').fill('P3');
  await change(1).getByLabel('New value').fill('600');
  await button(page, 'Try it').click();
  await expect(change(1).getByLabel('Product')).toHaveAccessibleDescription('Is not a product of this line');
  await change(1).getByLabel('Product').fill('P2');
  await button(page, 'Add a change').click();
  await change(2).getByLabel('Change', { exact: true }).selectOption('Pin a day');
  await change(2).getByLabel('Day').fill(tuesday);
  await change(2).getByLabel('New value').fill('18');
  await button(page, 'Try it').click();

  await expect(figure(page, 'Run time')).toContainText('33 min+3 from 30');
  const shortages = page.getByRole('table', { name: 'Shortages in both plans' });
  await expect(shortages.getByRole('cell')).toHaveText(['400', '−180 220', '0', '+80 80']);
  await expectAccessible(page);
  expect(await line.demandOn(monday)).toEqual({ P1: 1000, P2: 400 });

  await button(page, 'Apply to the line').click();
  await expect(day(page, /^Mon 4 Jan: 15 of 100 min/)).toBeVisible();
  await expect(day(page, /^Tue 5 Jan: 18 of 50 min, pinned/)).toBeVisible();
});

test('gains what the advice says, and says when the line has moved past a trial', async ({ page, service }) => {
  const line = await plannedLine(service);
  const [best] = (await line.call('GET', '/advice')).suggestions;
  await page.goto(line.address('what-if'));

  await button(page, `Try: ${best.message}`).click();
  await expect(figure(page, 'Run time')).toContainText(`+${best.gain.runTime} from 30`);

  await line.sendDemand({ date: '2027-01-06', demand: { P1: 0 } });
  await expect(page.getByText('The line has changed since it was tried')).toBeVisible();

  await button(page, 'Try it').click();
  await button(page, 'Apply to the line').click();
  await expect(figure(page, 'Machine use')).toContainText(`${30 + best.gain.runTime} of 250 min`);
  await openTab(page, 'History');
  await expect(page.getByRole('row', { name: 'Version 3' })).toContainText('Settings changed');
});
