import { button, day, expect, test } from './support/fixtures';
import { monday, plannedLine, tightLine } from './support/lines';

test('pins a day and lifts the pin with the keyboard alone', async ({ page, service }) => {
  const line = await plannedLine(service);
  await page.goto(line.address());

  await day(page, /^Mon 4 Jan/).focus();
  await page.keyboard.press('ArrowRight');
  await expect(day(page, /^Tue 5 Jan/)).toBeChecked();
  await page.keyboard.press('Tab');
  await page.keyboard.press('Tab');
  await page.keyboard.type('7.5\n');
  const field = page.getByLabel('Pin the run time at');
  await expect(field).toHaveAccessibleDescription(/Must be a whole number/);

  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.type('7\n');
  await expect(day(page, 'Tue 5 Jan: 7 of 50 min, pinned, shortage, changed')).toBeChecked();

  await button(page, 'Lift pin').press('Enter');
  await expect(day(page, 'Tue 5 Jan: 20 of 50 min')).toBeChecked();
});

test('notices that someone else pinned the same day', async ({ page, service }) => {
  const line = await plannedLine(service);
  await page.goto(line.address());
  const field = page.getByLabel('Pin the run time at');
  await field.fill('7');

  await line.call('PUT', `/pins/${monday}`, { runTime: 4 });
  await expect(day(page, /^Mon 4 Jan: 4 of 100 min, pinned/)).toBeVisible();
  await field.press('Enter');

  await expect(field).toHaveAccessibleDescription(/Someone else pinned this day at 4 min/);
  expect((await line.call('GET', '/pins')).items).toEqual([{ date: monday, runTime: 4 }]);
  await field.press('Enter');
  await expect(day(page, /^Mon 4 Jan: 7 of 100 min, pinned/)).toBeVisible();
});

test('has a frozen day planned afresh', async ({ page, service }) => {
  const line = await plannedLine(service, { ...tightLine, frozenDays: 1 });
  await line.sendDemand({ date: monday, demand: { P1: 1200, P2: 800 } });
  await page.goto(line.address());
  await expect(day(page, /^Mon 4 Jan: 10 of 100 min, frozen/)).toBeChecked();

  await button(page, 'Plan afresh').click();

  await expect(day(page, /^Mon 4 Jan: 20 of 100 min/)).toBeChecked();
});
