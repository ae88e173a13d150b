import { button, cell, expect, openTab, test } from './support/fixtures';
import { monday, plannedLine, tightLine, tuesday } from './support/lines';

/** `thousands` is how the locale writes 1200, and `foreign` how the other half of the world does. */
const LOCALES = {
  'en-US': { thousands: '1,200', foreign: '1.200', fraction: '1,234.5', half: '7.5', firstDay: 'Mon, Jan 4, 2027' },
  'de-DE': { thousands: '1.200', foreign: '1,200', fraction: '1.234,5', half: '7,5', firstDay: 'Mo., 4. Jan. 2027' },
  'pt-BR': {
    thousands: '1.200',
    foreign: '1,200',
    fraction: '1.234,5',
    half: '7,5',
    firstDay: 'seg., 4 de jan. de 2027',
  },
};

const inHours = { ...tightLine, timeUnit: 'h', maxRunTime: 16, calendar: [] };
const TWOFOLD = /ould be 1200 or 1[.,]2: type the one that you mean/;

for (const [locale, { thousands, foreign, fraction, half, firstDay }] of Object.entries(LOCALES)) {
  test.describe(locale, () => {
    test.use({ locale, permissions: ['clipboard-read', 'clipboard-write'] });

    test('reads demand, limits and counts as it writes them, and asks before a slip in the settings', async ({
      page,
      service,
    }) => {
      const line = await plannedLine(service, inHours, [{ date: tuesday, demand: { P1: 1234.5 } }]);
      await line.call('POST', '/closed-days', { date: monday });
      await page.goto(line.address('demand'));
      const dialog = page.getByRole('dialog').last();
      const save = async (name: string, yes?: string) => {
        await button(page, name).click();
        if (yes) await button(page, yes).click();
        await expect(button(page, name)).toBeHidden();
      };

      await test.step('demand', async () => {
        await expect(cell(page, 'P1', 0)).toHaveText(fraction);
        await cell(page, 'P1', 0).click();
        await page.keyboard.type(`${foreign}\n`);
        await expect(page.getByRole('alert')).toContainText(TWOFOLD);
        await page.evaluate((text) => navigator.clipboard.writeText(text), fraction);
        await page.keyboard.press('ControlOrMeta+v');
        await page.keyboard.press('ArrowUp');
        await page.keyboard.type(`${thousands}\n`);
        await save('Save demand');
        expect(await line.demandOn(tuesday)).toEqual({ P1: 1200, P2: 1234.5 });
      });

      await test.step('limits and hours', async () => {
        await openTab(page, 'Settings');
        const [limit, hours] = [page.getByLabel('Stock limit of product 1'), page.getByLabel('Time available')];
        await limit.fill(foreign);
        await hours.fill(half);
        await button(page, 'Save settings').click();
        await expect(limit).toHaveAccessibleDescription(TWOFOLD);
        await expect(hours).toHaveAccessibleDescription(/For half hours, run the line in minutes/);
        await limit.fill(thousands);
        await hours.fill('27');
        await page.getByLabel('Opening stock of product 2').fill('50');
        await button(page, 'Save settings').click();
        await expect(dialog).toContainText('A day is given 27 h, but has only 24.');
        await expect(dialog).toContainText(`The opening stock of P2 is that of ${firstDay}`);
        await button(page, 'Go back').click();
        await hours.fill('16');
        await page.getByLabel('Opening stock of product 2').fill('');
      });

      await test.step('a rename', async () => {
        await page.getByLabel('Id of product 1').fill('BAG');
        await save('Save settings', 'Save them');
        expect((await line.call('GET', '')).products).toEqual([
          { ...tightLine.products[0], id: 'BAG', aliases: ['P1'], stockLimit: 1200 },
          tightLine.products[1],
        ]);
      });

      await test.step('a count', async () => {
        await button(page, 'Count the stock now').click();
        await page.getByLabel('Counted stock of BAG').fill(foreign);
        await button(page, 'Save the count').click();
        await expect(page.getByLabel('Counted stock of BAG')).toHaveAccessibleDescription(TWOFOLD);
        await page.getByLabel('Counted stock of BAG').fill(thousands);
        await save('Save the count');
        await line.planned();
        const { products, days } = await line.call('GET', '/plans/latest/problem');
        expect([products[0].openingStock, days[0].demand.BAG]).toEqual([1200, 1200]);
      });

      await test.step('a what-if', async () => {
        await openTab(page, 'What if');
        await page.getByLabel('Product').fill('P2');
        await expect(page.getByLabel('New value')).toHaveAccessibleDescription(new RegExp(`^Now ${fraction}\\.`));
        await page.getByLabel('New value').fill(`+${thousands}`);
        await button(page, 'Try it').click();
        await button(page, 'Apply to the line').click();
        await expect(page.getByText('The what-if is applied.')).toBeVisible();
        await expect(page.getByText(`P2 by ${(1795).toLocaleString(locale)}`).first()).toBeVisible();
        await openTab(page, 'Demand');
        await expect(page.getByRole('grid').getByRole('rowheader')).toHaveText(['BAG', 'P2', 'Total']);
        await expect(cell(page, 'BAG', 0)).toHaveText(thousands);
      });
    });
  });
}
