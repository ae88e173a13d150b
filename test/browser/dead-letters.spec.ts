import { button, expect, expectAccessible, test } from './support/fixtures';
import { monday, newId, tightLine, tuesday } from './support/lines';

test('lists refused messages with their reasons, and replays or dismisses them by line or reason', async ({
  page,
  service,
  expectLogged,
}) => {
  expectLogged(/status of 422/);
  const [lineId, lateId, strayId] = [newId(), newId(), newId()];
  for (const id of [lineId, strayId]) await service.publishDemand({ lineId: id, date: monday, demand: { P1: 600 } });
  await expect.poll(async () => (await service.call('GET', 'dead-letters')).items, { timeout: 60_000 }).toHaveLength(2);

  await page.goto(service.url);
  await page.getByRole('link', { name: 'Refused messages 2' }).click();
  const letter = page.getByRole('listitem').filter({ hasText: lineId });
  await letter.getByText('The message').click();
  await expect(letter).toContainText('"P1":600');
  await letter.getByRole('button', { name: 'Try again', exact: true }).click();
  await expect(letter.getByRole('alert')).toContainText(new RegExp(`Refused: .*${lineId}`));
  await expectAccessible(page);

  await service.call('PUT', `lines/${lineId}`, tightLine);
  await letter.getByRole('button', { name: 'Try again', exact: true }).click();
  await expect(letter).toBeHidden();
  expect((await service.call('GET', `lines/${lineId}/demand`)).items).toMatchObject([{ demand: { P1: 600 } }]);

  for (const date of [monday, tuesday, 'soon', 'later'])
    await service.publishDemand({ lineId: lateId, date, demand: { P1: 60 } });
  await expect.poll(async () => (await service.call('GET', 'dead-letters')).items, { timeout: 60_000 }).toHaveLength(5);
  await service.call('PUT', `lines/${lateId}`, tightLine);
  await page.reload();
  await page.getByLabel('Line', { exact: true }).selectOption(`${lateId} (4)`);
  await button(page, 'Try all 4 again').click();
  await expect(page.getByText('2 messages applied, and 2 refused again.')).toBeVisible();
  expect((await service.call('GET', `lines/${lateId}/demand`)).items).toHaveLength(2);

  await page.getByLabel('Line', { exact: true }).selectOption('All lines');
  await expect(button(page, 'Dismiss all 3')).toBeVisible();
  await page.getByLabel('Reason').fill('Real Date');
  await button(page, 'Dismiss all 2').click();
  await expectAccessible(page);
  await button(page, 'Dismiss them').click();
  await expect(page.getByRole('heading', { name: 'No open messages match' })).toBeVisible();

  await page.getByLabel('Reason').fill('');
  await expect(page.getByRole('listitem').filter({ hasText: strayId })).toBeVisible();
  await button(page, 'Dismiss').click();
  await expect(page.getByRole('heading', { name: 'No open messages', exact: true })).toBeVisible();
});
