import { addDays, datesFrom } from '../input/dates';
import type { DayReport } from '../ledger/facts/report.schema';
import type { LineSettingsInput } from '../ledger/line/settings.schema';
import type { PlanDay } from '../model/plan.schema';
import type { DemandUpdate } from '../ledger/facts/update.schema';
import { DAYS_OF_ORDERS, isWorkday, seededRandom, type ExampleStep } from './example-steps';

export const EXAMPLE_SHOP_ID = 'moulding-shop';

const HORIZON_DAYS = 14;
const MIN_RUN_HOURS = 4;
const PIECES_IN_A_BOX = 50;

/** An invented injection moulder. Pieces, and a workday's usual order of each. */
const PRODUCTS = [
  { id: 'TUB-500', usual: 1700, stockLimit: 9000, openingStock: 3500, safetyStock: 1000, outletLimit: 0 },
  { id: 'TUB-1000', usual: 1100, stockLimit: 6000, openingStock: 2400, outletLimit: 0 },
  { id: 'LID', usual: 2800, stockLimit: 15_000, openingStock: 9500, safetyStock: 2000, outletLimit: 0 },
  { id: 'PAIL-5L', usual: 600, stockLimit: 3500, openingStock: 1300, outletLimit: 100, value: 3 },
  { id: 'CRATE', usual: 300, stockLimit: 1800, openingStock: 1100, outletLimit: 50, value: 6 },
  { id: 'POT-12', usual: 900, stockLimit: 6000, openingStock: 4200, outletLimit: 200 },
];

/** Rates for an hour. The tub mould has cavities of both sizes. */
const MOULDS: LineSettingsInput['batches'] = [
  { id: 'Tubs', machine: 'Press 1', rates: { 'TUB-500': 200, 'TUB-1000': 130 }, changeoverTime: 2, mounted: true },
  { id: 'Lids', machine: 'Press 1', rates: { LID: 600 }, changeoverTime: 2 },
  { id: 'Pails', machine: 'Press 2', rates: { 'PAIL-5L': 120 }, changeoverTime: 3, mounted: true },
  { id: 'Crates', machine: 'Press 2', rates: { CRATE: 70 }, changeoverTime: 3 },
  { id: 'Pots', machine: 'Press 2', rates: { 'POT-12': 300 }, changeoverTime: 2 },
];

/** The shop's last workday and its news: a press stood still, some output was scrap, and a rush order came. */
export function shopStory(today: string, timeZone: string): ExampleStep[] {
  const startDate = datesFrom(addDays(today, -3), addDays(today, -1)).findLast(isWorkday)!;
  const week = { mon: 16, tue: 16, wed: 16, thu: 16, fri: 16, sat: 0, sun: 0 };
  const settings: LineSettingsInput = {
    name: 'Moulding shop',
    timeUnit: 'h',
    timeZone,
    horizonDays: HORIZON_DAYS,
    maxRunTime: week,
    machines: [{ id: 'Press 1', maxRunTime: { ...week, sat: 8 } }],
    outletsClosedOn: ['sat', 'sun'],
    minRunTime: MIN_RUN_HOURS,
    costs: { late: 0.1, changeover: 100 },
    products: PRODUCTS.map(({ usual, ...product }) => ({ ...product, maxDelayDays: 4 })),
    batches: MOULDS,
  };
  const workdays = datesFrom(addDays(today, 1), addDays(today, HORIZON_DAYS - 1)).filter(isWorkday);
  const rush: DemandUpdate = {
    lineId: EXAMPLE_SHOP_ID,
    date: workdays[1]!,
    mode: 'merge',
    revision: 2,
    demand: { CRATE: 3200 },
  };
  return [
    // A start date keeps the line in the past until that day has been planned and closed.
    { settings: { ...settings, startDate } },
    { demand: orders(startDate, addDays(today, DAYS_OF_ORDERS)) },
    { close: startDate, report: shortDay },
    { settings: { ...settings, frozenDays: 1 } },
    { demand: [rush] },
  ];
}

function orders(first: string, last: string): DemandUpdate[] {
  const random = seededRandom(11);
  const ordered = (usual: number): number =>
    PIECES_IN_A_BOX * Math.round((usual * (0.4 + 1.2 * random())) / PIECES_IN_A_BOX);
  return datesFrom(first, last)
    .filter(isWorkday)
    .map((date) => ({
      lineId: EXAMPLE_SHOP_ID,
      date,
      revision: 1,
      demand: Object.fromEntries(PRODUCTS.map(({ id, usual }) => [id, ordered(usual)])),
    }));
}

/** The last run ends three hours early, and 4% of the first one's output is scrap. */
function shortDay({ date, runs = [], products }: PlanDay): DayReport {
  const ran = runs.map(({ batchId, runTime }, at) => ({
    batchId,
    runTime: at < runs.length - 1 ? runTime : runTime - 3,
  }));
  const scrapped = products.filter(
    ({ id }) => runs.length > 1 && id in MOULDS!.find((mould) => mould.id === runs[0]!.batchId)!.rates,
  );
  const produced = Object.fromEntries(scrapped.map(({ id, produced }) => [id, Math.floor(produced * 0.96)]));
  return { lineId: EXAMPLE_SHOP_ID, date, runs: ran, produced };
}
