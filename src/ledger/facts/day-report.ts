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
  const writer = new Writer(report.revision ?? null, arrival);
  if (merges) {
    const named = partsOf(report, (quantities) => ids.forMerge(quantities));
    refuseEndlessMerges(day, named.length);
    writer.merge(day.parts, named);
  } else writer.replace(day.parts, new Map(partsOf(report)));

  const { effect } = writer;
  day.knownSince = Math.min(day.knownSince, arrival.sentAt);
  if (!effect.stale) day.writtenDate = report.writtenDate ?? (merges ? day.writtenDate : null);
  return effect;
}

export function partsOf<Figure extends number | undefined = number>(
  { runTime, runs, outletRoom, ...rest }: Reported,
  entriesOf?: (quantities: Map<string, number>) => Iterable<[string, Figure]>,
): [string, Figure | number | string][] {
  const parts: [string, Figure | number | string][] = [];
  if (runs) parts.push([RAN, JSON.stringify(runs)]);
  else if (runTime != null) parts.push([RAN, runTime]);
  if (outletRoom?.total != null) parts.push([ROOM, roundQuantity(outletRoom.total)]);
  for (const field of BY_PRODUCT) {
    const given = Object.entries((field === ROOM ? outletRoom?.products : rest[field]) ?? {});
    const quantities = new Map(given.map(([id, quantity]) => [id, roundQuantity(quantity)]));
    for (const [id, quantity] of entriesOf?.(quantities) ?? quantities) parts.push([`${field} ${id}`, quantity]);
  }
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
