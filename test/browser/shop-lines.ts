import type { Page } from '@playwright/test';
import { extractText } from 'unpdf';
import { addDays } from '../../src/input/dates';
import { monday } from './support/lines';

/**
 * Bags and film cannot be stored, so there is one best plan. On Monday E1 runs bags 4 and film 2, and 200 of film wait
 * for its 4 hours on Tuesday. E2 runs all day on both, loses 20 sacks on Monday, and ends below its safety stock.
 */
export const smallShop = {
  name: 'Shop',
  timeUnit: 'h',
  startDate: monday,
  maxRunTime: 8,
  minRunTime: 2,
  products: [
    { id: 'BAG', outletLimit: 0, stockLimit: 0, value: 3 },
    { id: 'FILM', outletLimit: 0, stockLimit: 0, maxDelayDays: 1 },
    { id: 'SACK', outletLimit: 0, stockLimit: 200, safetyStock: 100 },
  ],
  batches: [
    { id: 'bags', machine: 'E1', rates: { BAG: 100 }, changeoverTime: 1, mounted: true },
    { id: 'film', machine: 'E1', rates: { FILM: 50 }, changeoverTime: 2 },
    { id: 'sacks', machine: 'E2', rates: { SACK: 10 }, mounted: true },
  ],
};

export const smallDemand = [{ date: monday, demand: { BAG: 400, FILM: 300, SACK: 100 } }];

const sixty = [...Array(60).keys()];

/** Twenty machines of three moulds each, with more orders than they can fill. */
export const largeShop = {
  ...smallShop,
  maxRunTime: 16,
  minRunTime: 4,
  costs: { changeover: 20 },
  products: sixty.map((at) => ({ id: `SKU-${at + 100}`, outletLimit: 0, stockLimit: 900, maxDelayDays: 2 })),
  batches: sixty.map((at) => ({
    id: `mould-${at + 1}`,
    machine: `Press ${Math.floor(at / 3) + 1}`,
    rates: { [`SKU-${at + 100}`]: 20 + (at % 7) },
    changeoverTime: 1 + (at % 3),
  })),
};

export const largeDemand = Array.from({ length: 28 }, (_, day) => ({
  date: addDays(monday, day),
  demand: Object.fromEntries(sixty.map((at) => [`SKU-${at + 100}`, 40 + ((at * 31 + day * 17) % 130)])),
}));

/** All but the last week, so that most of the schedule is the same however far a hurried search gets. */
export const largePins = largeDemand.slice(0, 21).map(({ date }, day) => ({
  date,
  runs: sixty.filter((at) => at % 3 !== day % 3).map((at) => ({ batchId: `mould-${at + 1}`, runTime: 4 + (at % 2) })),
}));

/** A run of the schedule, by the words that a screen reader has for it. */
export const run = (page: Page, name: string | RegExp) =>
  page.getByRole('radiogroup', { name: 'Runs' }).getByRole('radio', { name, exact: true });

/** The text of each page, printed on upright A4. */
export async function printed(page: Page) {
  const pdf = await page.pdf({ format: 'A4', margin: { top: '1cm', right: '1cm', bottom: '1cm', left: '1cm' } });
  return (await extractText(new Uint8Array(pdf))).text.map((text) => text.replace(/\s+/g, ' '));
}
