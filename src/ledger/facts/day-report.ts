import { InputError } from '../../input/input-error';
import { grouped, LIMITS } from '../../input/limits';
import { roundQuantity, type Quantities } from '../../input/quantities';
import type { Run } from '../../model/shop.schema';
import type { ProductIds } from '../line/product-ids';
import type { DayReport, Reported } from './report.schema';
import { highestRevision, noParts, Writer, type Arrival, type Effect, type Parts } from './revisions';

/** One part, whether it was told as a run time or as runs, so that a correction in either form replaces the other. */
const RAN = 'ran';
const ROOM = 'outletRoom';
const BY_PRODUCT = ['stock', 'produced', 'backlog', ROOM] as const;
const MOST_PARTS = (BY_PRODUCT.length + 1) * LIMITS.products;

/** One date's report, with the stamps by which later ones are judged. A product's part is named `stock A`. */
export interface ReportDay {
  parts: Parts<number | string>;
  /** When its first report was sent. */
  knownSince: number;
  writtenDate: string | null;
}

export function emptyReport(): ReportDay {
  return { parts: noParts(), knownSince: Infinity, writtenDate: null };
}

export function reportRevisionOf({ parts }: ReportDay): number | null {
  return highestRevision([parts.whole, ...parts.stamps.values()]);
}

/** Applies a report to the day in place. One that is refused leaves it as it was. */
export function applyReport(
  day: ReportDay,
  report: Omit<DayReport, 'lineId'> & { writtenDate?: string },
  arrival: Arrival,
  ids: ProductIds,
): Effect {
  const merges = report.mode === 'merge';
  const parts = partsOf(report);
  if (merges) refuseEndlessMerges(day, parts.size);
  const othersOf = (name: string): string[] => {
    const prefix = name.slice(0, name.indexOf(' ') + 1);
    return prefix ? ids.othersOf(name.slice(prefix.length)).map((id) => prefix + id) : [];
  };
  const writer = new Writer(report.revision ?? null, arrival, othersOf);
  if (merges) writer.merge(day.parts, parts);
  else writer.replace(day.parts, parts);

  const { effect } = writer;
  day.knownSince = Math.min(day.knownSince, arrival.sentAt);
  if (!effect.stale) day.writtenDate = report.writtenDate ?? (merges ? day.writtenDate : null);
  return effect;
}

export function partsOf({ runTime, runs, outletRoom, ...rest }: Reported): ReportDay['parts']['values'] {
  const parts = new Map<string, number | string>();
  if (runs) parts.set(RAN, JSON.stringify(runs));
  else if (runTime != null) parts.set(RAN, runTime);
  if (outletRoom?.total != null) parts.set(ROOM, roundQuantity(outletRoom.total));
  for (const field of BY_PRODUCT)
    for (const [id, quantity] of Object.entries((field === ROOM ? outletRoom?.products : rest[field]) ?? {}))
      parts.set(`${field} ${id}`, roundQuantity(quantity));
  return parts;
}

export function reportedOf({ parts: { values } }: ReportDay): Reported {
  const byProduct = (field: (typeof BY_PRODUCT)[number]): Quantities | undefined => {
    const prefix = `${field} `;
    const entries = [...values].filter(([name]) => name.startsWith(prefix));
    if (entries.length === 0) return undefined;
    return Object.fromEntries(entries.map(([name, quantity]) => [name.slice(prefix.length), Number(quantity)]));
  };
  const ran = values.get(RAN);
  const runs = typeof ran === 'string' ? (JSON.parse(ran) as Run[]) : undefined;
  const [total, products] = [values.get(ROOM) as number | undefined, byProduct(ROOM)];
  return {
    runTime: runs ? totalRunTime(runs) : (ran as number | undefined),
    runs,
    stock: byProduct('stock'),
    produced: byProduct('produced'),
    backlog: byProduct('backlog'),
    outletRoom: total === undefined && !products ? undefined : { total, products },
  };
}

export function totalRunTime(runs: readonly Run[]): number {
  return runs.reduce((sum, { runTime }) => sum + runTime, 0);
}

function refuseEndlessMerges({ parts }: ReportDay, added: number): void {
  if (parts.values.size + added <= MOST_PARTS) return;
  throw InputError.at('mode', `merge would bring the report above ${grouped(MOST_PARTS)} figures. Replace it`);
}
