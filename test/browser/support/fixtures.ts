import AxeBuilder from '@axe-core/playwright';
import { test as base, expect, type Page } from '@playwright/test';
import { chromiumOptions } from './chromium';
import { API_KEYS, startService, type Service, type ServiceOptions } from './service';

interface PerTest {
  /** Chromium logs every refused request as an error. A test that provokes one names it, and any other fails the test. */
  expectLogged: (pattern: RegExp) => void;
}

interface PerWorker {
  service: Service;
  securedService: Service;
}

const serviceFixture =
  (options: ServiceOptions) =>
  // Playwright reads a fixture's needs from this pattern, so it must be one.
  // eslint-disable-next-line no-empty-pattern
  async ({}, use: (service: Service) => Promise<void>) => {
    const service = await startService(options);
    await use(service);
    await service.remove();
  };

export const test = base.extend<PerTest, PerWorker>({
  launchOptions: [
    async ({ launchOptions }, use) => use({ ...launchOptions, ...(await chromiumOptions()) }),
    { scope: 'worker' },
  ],
  service: [serviceFixture({ kafka: true }), { scope: 'worker', timeout: 90_000 }],
  securedService: [serviceFixture({ env: { API_KEYS } }), { scope: 'worker', timeout: 90_000 }],
  expectLogged: [
    async ({ page }, use) => {
      const expected: RegExp[] = [];
      const faults: string[] = [];
      page.on('console', (message) => ['error', 'warning'].includes(message.type()) && faults.push(message.text()));
      page.on('pageerror', (error) => faults.push(error.message));
      page.on('request', (request) => {
        if (!/^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url())) faults.push(`A request to ${request.url()}`);
      });
      await use((pattern) => expected.push(pattern));
      expect(faults.filter((fault) => !expected.some((pattern) => pattern.test(fault)))).toEqual([]);
    },
    { auto: true },
  ],
});

export { expect };

export async function expectAccessible(page: Page) {
  // Legacy mode checks in the page itself rather than in a second one, which is quicker and enough without frames.
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .analyze();
  expect(
    violations.map(
      ({ id, nodes }) => `${id}: ${nodes.map((node) => `${node.html} ${node.failureSummary}`).join('\n')}`,
    ),
  ).toEqual([]);
}

export const figure = (page: Page, label: string) =>
  page.locator('dl.figures > div').filter({ has: page.getByRole('term').getByText(label, { exact: true }) });

export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

export async function openTab(page: Page, name: string) {
  const tab = page.getByRole('navigation', { name: 'Line' }).getByRole('link', { name });
  await tab.click();
  await expect(tab).toHaveAttribute('aria-current', 'page');
}

/** A day of the run time chart, by the words that a screen reader has for it. */
export const day = (page: Page, name: string | RegExp) =>
  page.getByRole('radiogroup', { name: 'Days' }).getByRole('radio', { name, exact: true });

/** A cell of a product × day grid. Days count from 0. */
export const cell = (page: Page, productId: string, dayIndex: number) =>
  page
    .getByRole('grid')
    .getByRole('row')
    .filter({ has: page.getByRole('rowheader').getByText(productId, { exact: true }) })
    .locator(`[aria-colindex="${dayIndex + 2}"]`);
