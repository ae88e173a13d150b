import { addDays } from '../../../src/input/dates';
import { quantityOf } from '../../../src/input/quantities';
import { dayLength } from '../../../src/input/time-unit';
import { machineOf } from '../../../src/model/defaults';
import { readAll } from '../api/client';
import type { Line, LineSettings, LineStatus, PastDay, Pin, StoredDemand } from '../api/shapes';
import { amount, exact, fullDate, shortDate, someOf, sum, withUnit } from '../ui/format';

const NAMED = 5;

type Doubt = string | false | undefined;

export async function readLastPastDay(lineId: string, { firstOpenDay }: LineStatus): Promise<PastDay | undefined> {
  const date = addDays(firstOpenDay, -1);
  return (await readAll<PastDay>(`lines/${lineId}/past-days`, { from: date, to: date }))[0];
}

function longestDay({ maxRunTime, calendar = [], machines = [] }: LineSettings): number {
  const weeks = [maxRunTime, ...machines.map((machine) => machine.maxRunTime ?? 0)];
  const dates = [...calendar, ...machines.flatMap((machine) => machine.calendar ?? [])];
  const hours = weeks.flatMap((week) => (typeof week === 'number' ? week : Object.values(week)));
  return dates.reduce((most, entry) => Math.max(most, entry.maxRunTime ?? 0), Math.max(...hours));
}

export function overlongDay(settings: LineSettings, before?: LineSettings): Doubt {
  const [longest, length] = [longestDay(settings), dayLength(settings.timeUnit)];
  const isKnown = before && before.timeUnit === settings.timeUnit && longestDay(before) >= longest;
  return (
    length !== undefined &&
    longest > length &&
    !isKnown &&
    `A day is given ${withUnit(longest, settings.timeUnit)}, but has only ${exact(length)}.`
  );
}

/** What a planner should know before `line` takes these settings. */
export async function doubtsAbout(next: LineSettings, line: Line, status: LineStatus): Promise<Doubt[]> {
  const [unit, oldUnit] = [dayLength(next.timeUnit), dayLength(line.timeUnit)];
  return [
    overlongDay(next, line),
    unit !== undefined &&
      oldUnit !== undefined &&
      unit !== oldUnit &&
      `Nothing is converted from ${line.timeUnit} to ${next.timeUnit}: rates, times and pins keep their numbers.`,
    ...keptProducts(next, line, status),
    ...(await removedProducts(next, line, status)),
    ...(await removedBatches(next, line, status)),
    ...removedMachines(next, line),
  ];
}

function keptProducts({ products }: LineSettings, line: Line, { firstDay, firstOpenDay }: LineStatus): Doubt[] {
  const before = new Map(line.products.map((product) => [product.id, product]));
  const pairs = products.flatMap((now) => {
    const was = [now.id, ...(now.aliases ?? [])].map((id) => before.get(id)).find(Boolean);
    return was ? { was, now } : [];
  });
  const renamed = pairs.filter(({ was, now }) => was.id !== now.id).map(({ was, now }) => `${was.id} to ${now.id}`);
  const restocked = pairs.filter(({ was, now }) => (was.openingStock ?? 0) !== (now.openingStock ?? 0));
  return [
    renamed.length > 0 &&
      `This renames ${someOf(renamed, NAMED)}. Demand and stock go with the product, and messages with its old id still count for it. For a different product, remove this one and add that.`,
    restocked.length > 0 &&
      firstOpenDay > firstDay &&
      `The opening stock of ${someOf(
        restocked.map(({ now }) => now.id),
        NAMED,
      )} is that of ${fullDate(firstDay)}, and every day since is worked out again from it. To say what is in the store today, go back and choose “Count the stock now”.`,
  ];
}

async function removedProducts({ products }: LineSettings, line: Line, status: LineStatus): Promise<Doubt[]> {
  const kept = new Set(products.flatMap(({ id, aliases = [] }) => [id, ...aliases]));
  const removed = line.products.filter(({ id }) => !kept.has(id));
  if (removed.length === 0) return [];
  const [days, last] = await Promise.all([
    readAll<StoredDemand>(`lines/${line.id}/demand`, { from: status.firstOpenDay }),
    readLastPastDay(line.id, status),
  ]);
  const doubts = removed.slice(0, NAMED).map(({ id, aliases = [], openingStock = 0, backlog = [] }) => {
    const now = last?.products?.find((product) => product.id === id)?.actual;
    const affected = Object.entries({
      'of open demand': sum(days, ({ demand }) => sum([id, ...aliases], (name) => quantityOf(demand, name) ?? 0)),
      'in stock': now ? now.stock : openingStock,
      'of waiting orders': now ? (now.backlog ?? 0) : sum(backlog, (order) => order.quantity),
    }).flatMap(([what, quantity]) => (quantity > 0 ? `${amount(quantity)} ${what}` : []));
    return affected.length > 0
      ? `${id} is removed with ${affected.join(', ')}. That is no longer planned. Its demand and history stay stored.`
      : `${id} is removed. It has no open demand or stock, and its history stays.`;
  });
  return [...doubts, removed.length > NAMED && `${exact(removed.length - NAMED)} more products are removed.`];
}

async function removedBatches(next: LineSettings, line: Line, { firstOpenDay }: LineStatus): Promise<Doubt[]> {
  const kept = new Set(next.batches?.map(({ id }) => id));
  const removed = (line.batches ?? []).filter(({ id }) => !kept.has(id));
  if (removed.length === 0) return [];
  const pins = await readAll<Pin>(`lines/${line.id}/pins`, { from: firstOpenDay });
  const made = new Set(next.batches?.flatMap(({ rates }) => Object.keys(rates)));
  const unmade = new Set(next.batches && next.products.map(({ id }) => id).filter((id) => !made.has(id)));
  const doubts = removed.slice(0, NAMED).map(({ id, rates }) => {
    const pinned = pins.filter(({ runs }) => runs?.some(({ batchId }) => batchId === id));
    const orphans = Object.keys(rates).filter((productId) => unmade.has(productId));
    const dates = pinned.map(({ date }) => shortDate(date));
    return [
      `The batch ${id} is removed, and its past runs stay in the history.`,
      dates.length > 0 && `Its pinned runs on ${someOf(dates, NAMED)} will not be run.`,
      orphans.length > 0 && `No other batch makes ${someOf(orphans, NAMED)}.`,
    ]
      .filter(Boolean)
      .join(' ');
  });
  return [...doubts, removed.length > NAMED && `${exact(removed.length - NAMED)} more batches are removed.`];
}

function removedMachines({ machines = [], batches = [] }: LineSettings, line: Line): Doubt[] {
  const inUse = new Set(batches.map(machineOf));
  const named = (line.machines ?? []).map(({ id }) => id).filter((id) => !machines.some((kept) => kept.id === id));
  const idle = [...new Set(line.batches?.map(machineOf))].filter((id) => id !== '' && !inUse.has(id));
  return [
    ...named
      .filter((id) => inUse.has(id))
      .map((id) => `The machine ${id} loses its own week and exceptions, and runs in the line’s.`),
    idle.length > 0 && `No batch is left on the machine ${someOf(idle, NAMED)}, so its hours are no longer planned.`,
  ];
}
