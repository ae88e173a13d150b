import { addDays } from '../../src/input/dates';
import { button, expect, figure, test } from './support/fixtures';
import { monday, plannedLine, tightDemand, tightLine } from './support/lines';

const eightHours = { ...tightLine, timeUnit: 'h', maxRunTime: 8, calendar: [] };
const products = tightLine.products.map((product) => ({ ...product, stockLimit: 2000 }));

for (const [locale, { thousand, half, fine }] of Object.entries({
  'en-US': { thousand: '1,200', half: '7.5', fine: '1.375' },
  'de-DE': { thousand: '1.200', half: '7,5', fine: '1,375' },
  'pt-BR': { thousand: '1.200', half: '7,5', fine: '1,375' },
}))
  test.describe(locale, () => {
    test.use({ locale });

    test('asks before a pin or a report that looks like a slip', async ({ page, service }) => {
      const line = await plannedLine(service, { ...eightHours, products }, tightDemand);
      const stored = async (path: string) => (await line.call('GET', path)).items;
      const question = page.getByRole('dialog', { name: /\?$/ });
      await page.goto(line.address());

      const pin = page.getByLabel('Pin the run time at');
      await pin.fill(half);
      await pin.press('Enter');
      await expect(pin).toHaveAccessibleDescription(/whole number.*minutes/);
      await pin.fill('30');
      await pin.press('Enter');
      await expect(question).toContainText('has only 8 h, so a pin of 30 h will be cut');
      // A second Enter, out of habit, must not confirm it.
      await page.keyboard.press('Enter');
      await expect(question).toBeHidden();
      await expect(pin).toBeFocused();

      await button(page, 'Close a day').click();
      await page.getByLabel('Day', { exact: true }).fill(addDays(monday, 18));
      const hours = page.getByLabel('Actual run time');
      await hours.press('Enter');
      await expect(question).toContainText('skips 18 days');
      await button(page, 'Go back').click();

      await page.getByLabel('Day', { exact: true }).fill(monday);
      await hours.fill(half);
      await hours.press('Enter');
      await expect(hours).toHaveAccessibleDescription(/whole number.*minutes/);
      await hours.fill(thousand);
      await page.getByLabel('Counted stock of P1').fill(thousand);
      await page.getByLabel('Counted stock of P2').fill(fine);
      await hours.press('Enter');
      await expect(question).toContainText(new RegExp(`had only 8 h on .*, and you report ${thousand} h`));
      expect([await stored('/pins'), await stored('/closed-days')]).toEqual([[], []]);

      await button(page, 'Close it anyway').click();
      await expect(figure(page, 'Version 2')).toBeVisible();
      expect(await stored('/closed-days')).toMatchObject([{ runTime: 1200, stock: { P1: 1200, P2: 1.375 } }]);
    });
  });
