import type { Route } from '@playwright/test';
import { largeDemand, largePins, largeShop, printed, run, smallDemand, smallShop } from './shop-lines';
import { button, cell, expect, expectAccessible, figure, openTab, test } from './support/fixtures';
import { monday, plannedLine, tuesday } from './support/lines';
import { startService } from './support/service';

test('shows a shop’s runs, says why each is there, and tells on time from late and lost', async ({ page, service }) => {
  const line = await plannedLine(service, smallShop, smallDemand);
  await page.goto(line.address());

  await expect(figure(page, 'On time')).toContainText('72.5% 580 on time, 200 late, 20 lost');
  await expect(figure(page, 'Machine use')).toContainText('26 of 32 h, 1 changeover');
  await expect(page.getByRole('table', { name: 'Short products' }).getByRole('cell')).toHaveText([
    ...['0', '20', '80%'],
    ...['200', '0', '33.3%'],
  ]);
  await expect(cell(page, 'FILM', 0)).toHaveAccessibleName('−200: 200 waiting');
  await expect(cell(page, 'SACK', 0)).toHaveAccessibleName('−20: 20 lost');
  await expect(cell(page, 'SACK', 1)).toHaveAccessibleName('80: below safety stock');
  await page.getByRole('radio', { name: 'Demand' }).check();
  await expect(cell(page, 'FILM', 0)).toHaveText('300');
  await expect(cell(page, 'FILM', 1)).toHaveText('0');

  const [bags, film] = [run(page, 'E1, Mon 4 Jan: bags for 4 h'), run(page, /^E1, Mon 4 Jan: film for 2 h, after a/)];
  const [first, second] = [(await bags.boundingBox())!, (await film.boundingBox())!];
  // Four hours, two for the changeover, and two more.
  expect(first.width / second.width).toBeCloseTo(2, 1);
  expect((second.x - first.x) / first.width).toBeCloseTo(1.5, 1);
  await bags.press('ArrowRight');
  await expect(page.getByRole('region', { name: 'E1, Mon 4 Jan' })).toContainText(
    /after a changeover of 2 h from bags.*100 of FILM. Without it, up to 100 go short from Mon 4 Jan.*E1 already runs its most/,
  );
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('ArrowRight');
  await expect(run(page, 'E2, Tue 5 Jan: sacks for 8 h')).toBeFocused();
  await expect(page.getByRole('region', { name: 'E2, Tue 5 Jan' })).toContainText('the safety stock runs low');
  await expectAccessible(page);
  await page.emulateMedia({ colorScheme: 'dark' });
  await expectAccessible(page);
});

test('pins one machine’s day, and leaves the other machine’s pin alone', async ({ page, service }) => {
  const line = await plannedLine(service, smallShop, smallDemand);
  const pins = async () => (await line.call('GET', '/pins')).items.map(({ runs }: any) => runs);
  await page.goto(line.address());

  await page.getByLabel('Run time of bags').fill('5');
  const sacks = { batchId: 'sacks', runTime: 3 };
  await line.call('PUT', `/pins/${monday}`, { runs: [sacks] });
  await button(page, 'Pin').click();
  await expect(page.getByRole('dialog')).toContainText('This takes 9 h with 2 h for changeovers, and E1 has only 8 h');
  await button(page, 'Go back').click();
  await page.getByLabel('Run time of bags').fill('3');
  await button(page, 'Remove the run of film').click();
  await button(page, 'Pin').click();
  await expect(run(page, 'E1, Mon 4 Jan: bags for 3 h, pinned, changed')).toBeChecked();
  expect(await pins()).toEqual([[sacks, { batchId: 'bags', runTime: 3 }]]);

  await button(page, 'Lift pin').click();
  await expect(run(page, 'E1, Mon 4 Jan: bags for 4 h')).toBeChecked();
  expect(await pins()).toEqual([[sacks]]);
});

test('closes a day from its planned runs, with what really ran and what it yielded', async ({ page, service }) => {
  const line = await plannedLine(service, smallShop, smallDemand);
  await page.goto(line.address('actuals'));

  await button(page, 'Close a day').click();
  await expect(page.getByLabel('Run time of film')).toHaveValue('2');
  await page.getByLabel('Run time of sacks').fill('5');
  await expect(page.getByLabel('Good output of SACK')).toHaveAttribute('placeholder', '50');
  await page.getByLabel('Good output of FILM').fill('90');
  await expectAccessible(page);
  await button(page, 'Close Mon 4 Jan').click();
  await expect(figure(page, 'On time')).toContainText('540 on time, 50 lost, 210 still waiting');
  expect((await line.call('GET', '/closed-days')).items).toMatchObject([
    { runs: [{ runTime: 4 }, { runTime: 2 }, { batchId: 'sacks', runTime: 5 }], produced: { FILM: 90 } },
  ]);

  await line.planned();
  await line.call('POST', '/closed-days', { date: tuesday, runs: [{ batchId: 'film', runTime: 4 }] });
  // That leaves nothing to plan, so no new version tells the page.
  await page.reload();
  await expect(figure(page, 'On time')).toContainText('540 on time, 200 late, 60 lost');
  await button(page, 'Mon, 4 Jan 2027').click();
  await expect(page.getByRole('table', { name: 'Runs' }).getByRole('cell')).toHaveText([
    ...['bags 4 h, then film 2 h', 'bags 4 h, then film 2 h'],
    ...['sacks 8 h', 'sacks 5 h'],
  ]);
  await page.keyboard.press('Escape');
  await button(page, 'Correct the report for Mon 4 Jan').click();
  await expect(page.getByLabel('Run time of sacks')).toHaveValue('5');
  await expect(page.getByLabel('Good output of FILM')).toHaveValue('90');
});

test('leads from a shortage to its cause, and applies a cure', async ({ page, service }) => {
  const line = await plannedLine(service, smallShop, smallDemand);
  await page.goto(line.address());

  const asked = new Promise<Route>((hold) => void page.route('**/advice/shortage?*', hold, { times: 1 }));
  await page.getByRole('table', { name: 'Short products' }).getByRole('button', { name: 'SACK' }).click();
  const dialog = page.getByRole('dialog', { name: 'SACK goes short' });
  await expect(dialog).toContainText(/Mon 4 Jan: 20 lost.*E2 has no hours left.*Trying changes/);
  await (await asked).continue();
  const cure = dialog.getByRole('listitem').filter({ hasText: 'Cures it.' }).first();
  await expect(cure).toBeVisible();
  await expectAccessible(page);
  await cure.getByRole('button').click();

  await expect(dialog).toBeHidden();
  await expect(figure(page, 'Version 2')).toBeVisible();
  await expect(cell(page, 'SACK', 0)).not.toHaveAccessibleName(/lost/);
});

test('gives the operator a sheet that fits a phone and one page', async ({ page, service }) => {
  const line = await plannedLine(service, smallShop, smallDemand);
  const width = () => page.evaluate(() => document.documentElement.scrollWidth);
  await page.setViewportSize({ width: 390, height: 844 });
  await page.goto(line.address());
  await expect(run(page, /bags for 4 h/)).toBeVisible();
  expect(await width()).toBe(390);

  await openTab(page, 'Today');
  await expect(page.getByRole('region', { name: 'E1' }).getByRole('listitem')).toHaveText([
    /bags is mounted.*Run bags for 4 h.*BAG400/,
    /Take off bags and mount film: 2 h.*Run film for 2 h.*FILM100/,
  ]);
  expect(await width()).toBe(390);
  await expectAccessible(page);
  expect(await printed(page)).toEqual([expect.stringMatching(/4 Jan 2027 Version 1, planned .*FILM 100.*SACK 80/)]);

  await page.getByLabel('Machine').selectOption('E2');
  await page.reload();
  await expect(page.getByRole('region').getByRole('heading')).toHaveText(['E2']);
});

test('fits a machine’s day of many products on one page', async ({ page, service }) => {
  const ids = Array.from({ length: 36 }, (_, at) => `CUT-${at + 10}`);
  const products = ids.map((id) => ({ id, outletLimit: 0, stockLimit: 0 }));
  const batches = [0, 12, 24].map((first) => ({
    id: `pattern-${first}`,
    rates: Object.fromEntries(ids.slice(first, first + 12).map((id) => [id, 1])),
  }));
  const demand = [{ date: monday, demand: Object.fromEntries(ids.map((id) => [id, 2])) }];
  const line = await plannedLine(service, { ...smallShop, products, batches }, demand);
  await page.goto(line.address('today'));
  await expect(page.getByRole('table')).toHaveCount(3);

  expect((await printed(page)).map((text) => text.match(/CUT-\d+ 2/g)?.length)).toEqual([36]);
});

test('keeps 20 machines × 28 days readable and prints them whole, and says how good an unproven plan is', async ({
  page,
}) => {
  const hurried = await startService({ env: { TIME_LIMIT_SECONDS: '0.2' } });
  try {
    const line = await plannedLine(hurried, largeShop, largeDemand);
    await line.call('POST', '/changes', { pins: largePins });
    await line.planned();
    const { plan } = await line.call('GET', '/plans/latest');
    await page.goto(line.address());

    const last = page.locator('[aria-label^="Press 20, Sun 31 Jan"]').first();
    await last.evaluate((radio: HTMLElement) => radio.scrollIntoView({ block: 'nearest', inline: 'nearest' }));
    await expect(page.locator('.schedule').getByText('Press 20')).toBeInViewport();
    await expect(page.locator('.schedule').getByText('31 Jan')).toBeInViewport();
    expect((await last.boundingBox())!.height).toBeGreaterThan(24);

    const text = (await printed(page)).join(' ');
    const runs = plan.days.flatMap((day: any) => day.runs);
    const [schedule, shortages] = text.split(/Shortages Day Product|Stock by product and day/);
    expect(runs.length).toBeGreaterThanOrEqual(21 * 40);
    expect(schedule.match(/mould-\d+ \d+(?= h)/g)!.sort()).toEqual(
      runs.map((run: any) => `${run.batchId} ${run.runTime}`).sort(),
    );
    expect(shortages.match(/Jan SKU-\d+/g)).toHaveLength(plan.days.flatMap((day: any) => day.shortages ?? []).length);

    const gap = Math.ceil(plan.totalCost - plan.bounds.cost).toLocaleString('en-GB');
    await expect(figure(page, 'Version 2')).toContainText(
      `Best found No plan beats it by more than the cost of ${gap} lost`,
    );
    await button(page, 'Solve again').click();
    await expect(page.getByText(/No better plan was found|Version 3 is new/)).toBeVisible();
  } finally {
    await page.goto('about:blank');
    await hurried.remove();
  }
});
