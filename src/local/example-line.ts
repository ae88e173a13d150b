import type { DemandUpdate } from '../ledger/facts/update.schema';
import { addDays, datesFrom, weekdayOf } from '../input/dates';
import type { LineSettingsInput } from '../ledger/line/settings.schema';
import type { PlanDay } from '../model/plan.schema';
import { DAYS_OF_ORDERS, isWorkday, seededRandom, type ExampleStep } from './example-steps';

export const EXAMPLE_LINE_ID = 'extruder-1';
export const EXAMPLE_TIME_UNIT = 'h';

const PAST_DAYS = 5;
const HORIZON_DAYS = 14;

/** An invented film extruder whose web is slit into six products at once. Kilograms, and rates for an hour. */
const PRODUCTS = [
  { id: 'BAG-30x40', rate: 62, outletLimit: 300, stockLimit: 2400, openingStock: 900 },
  { id: 'BAG-40x50', rate: 48, outletLimit: 250, stockLimit: 1800, openingStock: 650 },
  { id: 'LINER-60L', rate: 35, outletLimit: 180, stockLimit: 1400, openingStock: 420 },
  { id: 'SACK-100L', rate: 40, outletLimit: 200, stockLimit: 1500, openingStock: 700 },
  { id: 'FILM-500', rate: 28, outletLimit: 150, stockLimit: 1100, openingStock: 300 },
  { id: 'ROLL-25x35', rate: 17, outletLimit: 90, stockLimit: 600, openingStock: 240 },
];

/** The example line's last few days, as they happened: orders came, days ran not quite as planned, a day was pinned. */
export function exampleStory(today: string, timeZone: string): ExampleStep[] {
  const startDate = addDays(today, -PAST_DAYS);
  const settings: LineSettingsInput = {
    name: 'Extruder 1',
    timeUnit: EXAMPLE_TIME_UNIT,
    timeZone,
    horizonDays: HORIZON_DAYS,
    maxRunTime: { mon: 16, tue: 16, wed: 16, thu: 16, fri: 16, sat: 8, sun: 0 },
    minRunTime: 4,
    outletsClosedOn: ['sat', 'sun'],
    outletLimit: 700,
    stockLimit: 5200,
    products: PRODUCTS,
  };
  const workdays = datesFrom(addDays(today, 1), addDays(today, HORIZON_DAYS - 1)).filter(isWorkday);
  const change = (date: string, demand: Record<string, number>): ExampleStep => ({
    demand: [{ lineId: EXAMPLE_LINE_ID, date, mode: 'merge', revision: 2, demand }],
  });
  const closings = datesFrom(startDate, addDays(today, -1))
    .filter((date) => weekdayOf(date) !== 'sun')
    .map(closing);

  return [
    // A start date keeps the line in the past until those days have been planned and closed.
    { settings: { ...settings, startDate } },
    { demand: orders(startDate, addDays(today, DAYS_OF_ORDERS)) },
    ...closings,
    { settings: { ...settings, frozenDays: 1 } },
    // A rush order that cannot be met in full, half a shift for a change of die, and a cancelled order.
    change(workdays[1]!, { 'FILM-500': 2000 }),
    { pin: workdays[3]!, body: { runTime: 4 } },
    change(workdays[5]!, { 'BAG-30x40': 0, 'BAG-40x50': 150 }),
  ];
}

/** An order to try by hand, large enough to move the plan. */
export function exampleOrder(today: string): DemandUpdate {
  const date = datesFrom(addDays(today, 7), addDays(today, 9)).find(isWorkday)!;
  return { lineId: EXAMPLE_LINE_ID, date, mode: 'merge', demand: { 'SACK-100L': 2500 } };
}

/** Lumpy, as real orders are: some days none, most days a fair one, now and then a very large one. */
function orders(first: string, last: string): DemandUpdate[] {
  const random = seededRandom(7);
  const hoursOrdered = (): number => {
    const [kind, size] = [random(), random()];
    if (kind < 0.14) return 0;
    return kind < 0.88 ? 8 + 10 * size : 24 + 16 * size;
  };
  return datesFrom(first, last)
    .filter(isWorkday)
    .map((date) => ({
      lineId: EXAMPLE_LINE_ID,
      date,
      revision: 1,
      demand: Object.fromEntries(PRODUCTS.map(({ id, rate }) => [id, 25 * Math.round((rate * hoursOrdered()) / 25)])),
    }));
}

/** The second day loses hours to a breakdown, the third day's count finds scrap, and the fourth starts late. */
function closing(date: string, index: number): ExampleStep {
  const hoursLost = [0, 5, 0, 1][index] ?? 0;
  const counted = ({ products }: PlanDay): Record<string, number> =>
    Object.fromEntries(products.map(({ id, stock }) => [id, Math.floor(stock * 0.96)]));
  return {
    close: date,
    report: (planned) => ({
      lineId: EXAMPLE_LINE_ID,
      date,
      runTime: Math.max(0, planned.runTime - hoursLost),
      ...(index === 2 && { stock: counted(planned) }),
    }),
  };
}
