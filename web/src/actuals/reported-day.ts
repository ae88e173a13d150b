import { daysBetween } from '../../../src/input/dates';
import { fromThousandths, quantityOf, toThousandths, type Quantities } from '../../../src/input/quantities';
import { Calendar, type DayHours } from '../../../src/ledger/line/calendar';
import { hoursOf } from '../../../src/model/defaults';
import { dayOnMachines } from '../../../src/model/runs';
import { ask, readAll } from '../api/client';
import type { DayReport, Line, LineStatus, PastDay, PlannedRun, PlanVersion, Run, StoredDemand } from '../api/shapes';
import { isOn, machinesOf } from '../shop/timetable';
import { counted, dayName, exact, someOf, sum, withUnit } from '../ui/format';

const DOUBTS_NAMED = 3;
/** No run yields this many times its rate, but a number with a digit too many does. */
const UNLIKELY_YIELD = 2;

/** What the form for a day's report starts from. */
export interface DayToClose {
  date: string;
  stored: DayReport | undefined;
  planned: { runTime: number; runs?: PlannedRun[]; stock: Map<string, number> } | undefined;
  hours: DayHours;
}

export async function readReport(lineId: string, date: string): Promise<DayReport | undefined> {
  return (await readAll<DayReport>(`lines/${lineId}/closed-days`, { from: date, to: date }))[0];
}

export async function readDayToClose(line: Line, status: LineStatus, date: string): Promise<DayToClose> {
  const [stored, planned, [demand]] = await Promise.all([
    readReport(line.id, date),
    readPlanned(line, status, date),
    readAll<StoredDemand>(`lines/${line.id}/demand`, { from: date, to: date }),
  ]);
  return { date, stored, planned, hours: new Calendar(line).hoursOn(date, demand?.maxRunTime) };
}

async function readPlanned({ id }: Line, status: LineStatus, date: string): Promise<DayToClose['planned']> {
  if (date < status.firstOpenDay) {
    const [past] = await readAll<PastDay>(`lines/${id}/past-days`, { from: date, to: date });
    const stock = past?.products?.flatMap(({ id, planned }) => (planned ? [[id, planned.stock] as const] : []));
    if (past?.planned) return { ...past.planned, stock: new Map(stock) };
  }
  if (!status.latest?.days.some((day) => day.date === date)) return undefined;
  const { plan } = await ask<PlanVersion>('GET', `lines/${id}/plans/${status.latest.version}`);
  const day = plan.days.find((each) => each.date === date)!;
  return { ...day, stock: new Map(day.products.map(({ id, stock }) => [id, stock])) };
}

/** What runs make at their rates, by product id. */
export function yieldOf(line: Line, ran: { runTime?: number; runs?: Run[] }): Map<string, number> {
  const made = line.batches
    ? [...dayOnMachines(line.batches, new Map(), ran.runs ?? []).produced]
    : line.products.map(({ id, rate = 0 }) => [id, toThousandths(rate) * (ran.runTime ?? 0)] as const);
  return new Map(made.map(([id, quantity]) => [id, fromThousandths(quantity)]));
}

export interface Figures {
  runTime?: number;
  runs?: Run[];
  stock?: Quantities;
  produced?: Quantities;
}

/** What in a report looks like a slip, a sentence each. The service would take all of it as it stands. */
export function doubtsAbout(line: Line, status: LineStatus, day: DayToClose, report: Figures): string[] {
  return [...dateDoubts(status, day), ...timeDoubts(line, day, report), ...quantityDoubts(line, day, report)];
}

function dateDoubts({ firstDay, firstOpenDay }: LineStatus, { date }: DayToClose): string[] {
  const skipped = daysBetween(firstOpenDay, date);
  if (date < firstDay)
    return [
      `${dayName(date)} is before the line’s first day, ${dayName(firstDay)}. Only a count on the day before that changes anything.`,
    ];
  return skipped > 0
    ? [
        `The next day to close is ${dayName(firstOpenDay)}. Closing ${dayName(date)} skips ${counted(skipped, 'day')}, which will be taken to have run as planned.`,
      ]
    : [];
}

function timeDoubts({ batches, timeUnit }: Line, { date, hours }: DayToClose, { runTime, runs }: Figures): string[] {
  const ran =
    batches && runs
      ? machinesOf(batches).map((machine) => ({
          ...machine,
          time: sum(runs.filter(isOn(machine)), (run) => run.runTime),
        }))
      : [{ id: '', name: 'The line', time: runTime ?? 0 }];
  return ran
    .filter(({ id, time }) => time > hoursOf(hours, id))
    .map(
      ({ id, name, time }) =>
        `${name} had only ${withUnit(hoursOf(hours, id), timeUnit)} on ${dayName(date)}, and you report ${withUnit(time, timeUnit)}. What that would make goes into the stock.`,
    );
}

function quantityDoubts(line: Line, { planned }: DayToClose, report: Figures): string[] {
  const expected = yieldOf(line, { runTime: report.runTime ?? planned?.runTime, runs: report.runs });
  const above = (
    given: Quantities | undefined,
    limitOf: (product: Line['products'][number]) => number,
    times = 1,
  ): string =>
    someOf(
      line.products.flatMap((product) => {
        const [quantity, limit] = [quantityOf(given, product.id) ?? 0, limitOf(product)];
        return quantity > limit * times ? `${exact(quantity)} of ${product.id} against ${exact(limit)}` : [];
      }),
      DOUBTS_NAMED,
    );
  const overfull = above(report.stock, ({ stockLimit }) => stockLimit);
  const overmade = above(report.produced, ({ id }) => expected.get(id) ?? 0, UNLIKELY_YIELD);
  return [
    overfull && `The count is above the stock limit: ${overfull}.`,
    overmade && `The good output is far above what the runs make: ${overmade}.`,
  ].filter(Boolean);
}
