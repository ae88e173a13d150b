import { InputError } from '../../input/input-error';
import { grouped, LIMITS } from '../../input/limits';
import { roundQuantity, type Quantities } from '../../input/quantities';
import type { ProductIds } from '../line/product-ids';
import {
  forgetOldRemovals,
  highestRevision,
  noParts,
  unranked,
  Writer,
  type Arrival,
  type Effect,
  type Parts,
} from './revisions';
import type { Update } from './update.schema';

export const HOURS = 'maxRunTime';

/** One date's demand, with the stamps by which later updates are judged. */
export interface DemandDay {
  demand: Parts<number>;
  receipts?: Parts<number>;
  /** Has the one part HOURS. A replace that leaves the hours out does not touch them. */
  hours?: Parts<number>;
  /** When its first update was sent. */
  knownSince: number;
  writtenDate: string | null;
}

/** One date's demand, as plans and past days read it. */
export interface DayDemand {
  date: string;
  demand: Quantities;
  maxRunTime?: number | null;
  receipts?: Quantities | null;
}

export function emptyDay(): DemandDay {
  return { demand: noParts(), knownSince: Infinity, writtenDate: null };
}

export function dayDemandOf(date: string, { demand, receipts, hours }: DemandDay): DayDemand {
  return {
    date,
    demand: Object.fromEntries(demand.values),
    maxRunTime: hours?.values.get(HOURS),
    receipts: receipts?.values.size ? Object.fromEntries(receipts.values) : undefined,
  };
}

export function revisionOf({ demand, receipts, hours }: DemandDay): number | null {
  return highestRevision(
    [demand, receipts, hours].flatMap((parts) => [parts?.whole, ...(parts?.stamps.values() ?? [])]),
  );
}

/** Applies an update to the day in place. One that is refused leaves it as it was. */
export function applyUpdate(
  day: DemandDay,
  update: Update & { writtenDate?: string },
  arrival: Arrival,
  ids: ProductIds,
): Effect {
  const merges = update.mode === 'merge';
  const [demand, receipts] = [rounded(update.demand), update.receipts && rounded(update.receipts)];
  if (merges && !update.withdrawal) {
    refuseFlood('demand', day.demand, demand, ids);
    if (receipts && day.receipts) refuseFlood('receipts', day.receipts, receipts, ids);
  }

  const writer = new Writer(update.revision ?? null, arrival, (id) => ids.othersOf(id), update.withdrawal);
  const write = (parts: Parts<number>, quantities: Map<string, number>): void => {
    if (!merges) writer.replace(parts, quantities);
    else if (!update.withdrawal) writer.merge(parts, quantities);
    else writer.merge(parts, new Map([...quantities.keys()].map((id) => [id, undefined])));
    forgetOldRemovals(parts, ids.count, (id) => ids.knows(id));
  };
  write(day.demand, demand);
  if (receipts) write((day.receipts ??= noParts()), receipts);
  if (update.maxRunTime !== undefined)
    writer.merge((day.hours ??= noParts()), new Map([[HOURS, update.maxRunTime ?? undefined]]));

  const { effect } = writer;
  day.knownSince = Math.min(day.knownSince, arrival.sentAt);
  if (!effect.stale) day.writtenDate = update.writtenDate ?? (merges ? day.writtenDate : null);
  return effect;
}

/** A date whose last row its source has deleted is forgotten, or a corrected date would stretch the plan for ever. */
export function leavesNothing({ withdrawal }: Update, day: DemandDay): boolean {
  return withdrawal === true && isEmpty(day);
}

export function isEmpty({ demand, receipts, hours }: DemandDay): boolean {
  return [demand, receipts, hours].every((parts) => !parts?.values.size);
}

/** All that is kept of a forgotten date is when each part went. */
export function forgotten({ demand, receipts, hours }: DemandDay): DemandDay {
  return {
    ...emptyDay(),
    demand: unranked(demand),
    receipts: receipts && unranked(receipts),
    hours: hours && unranked(hours),
  };
}

function rounded(quantities: Quantities): Map<string, number> {
  const map = new Map<string, number>();
  for (const id of Object.keys(quantities)) map.set(id, roundQuantity(quantities[id]!));
  return map;
}

/** Only ids that the line does not have count, so that a flood of them never shuts a real product out. */
function refuseFlood(field: string, stored: Parts<unknown>, added: Map<string, unknown>, ids: ProductIds): void {
  if (stored.values.size + added.size <= LIMITS.products) return;
  const fresh = [...added.keys()].filter((id) => !ids.knows(id) && !stored.values.has(id)).length;
  if (fresh === 0 || fresh + stored.values.size - ids.countKnown(stored.values) <= LIMITS.products) return;
  throw InputError.at(
    field,
    `would bring the date above the limit of ${grouped(LIMITS.products)} products that the line does not have. Replace the date's ${field}, or forget the date`,
  );
}
