import { InputError } from '../../input/input-error';
import { grouped, LIMITS } from '../../input/limits';
import { roundQuantity, type Quantities } from '../../input/quantities';
import type { Run } from '../../model/shop.schema';
import type { ProductIds } from '../line/product-ids';
import type { DayReport, Reported } from './report.schema';
import {
  forgetOldRemovals,
  highestRevision,
  noParts,
  Writer,
  type Arrival,
  type Effect,
  type Parts,
} from './revisions';

/** One part, whether it was told as a run time or as runs, so that a correction in either form replaces the other. */
const RAN = 'ran';
const ROOM = 'outletRoom';
const BY_PRODUCT = ['stock', 'produced', 'backlog', ROOM] as const;

/** One date's report, with the stamps by which later ones are judged. A product's part is named `stock A`. */
export interface ReportDay {
  parts: Parts<number | string>;
  /** When its first report was sent. */
  knownSince: number;
  writtenDate: string | null;
}

interface Figures {
  parts: Pick<ReportDay['parts'], 'values'>;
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
  if (merges) refuseFlood(day, parts, ids);
  const writer = new Writer(report.revision ?? null, arrival, (name) => otherNames(name, ids));
  if (merges) writer.merge(day.parts, parts);
  else writer.replace(day.parts, parts);
  forgetOldRemovals(day.parts, BY_PRODUCT.length * ids.count + 2, (name) => isTheLines(name, ids));

  const { effect } = writer;
  day.knownSince = Math.min(day.knownSince, arrival.sentAt);
  if (!effect.stale) day.writtenDate = report.writtenDate ?? (merges ? day.writtenDate : null);
  return effect;
}

/** The day's present figures that `report` can change. Applying the report leaves them as they are. */
export function figuresUnder(day: Figures, report: Omit<DayReport, 'lineId'>, ids: ProductIds): Figures {
  const { values } = day.parts;
  // A replace gives the day another map.
  if (report.mode !== 'merge') return { parts: { values } };
  const names = [...partsOf(report).keys()].flatMap((name) => [name, ...otherNames(name, ids)]);
  return { parts: { values: new Map(names.flatMap((name) => (values.has(name) ? [[name, values.get(name)!]] : []))) } };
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

export function reportedOf({ parts: { values } }: Figures): Reported {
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

function productOf(name: string): string | undefined {
  return name.includes(' ') ? name.slice(name.indexOf(' ') + 1) : undefined;
}

function isTheLines(name: string, ids: ProductIds): boolean {
  const id = productOf(name);
  return id === undefined || ids.knows(id);
}

function otherNames(name: string, ids: ProductIds): string[] {
  const id = productOf(name);
  return id === undefined ? [] : ids.othersOf(id).map((other) => name.slice(0, name.indexOf(' ') + 1) + other);
}

/** Only ids that the line does not have count, so that a flood of them never shuts a real product out. */
function refuseFlood({ parts: { values } }: ReportDay, added: Map<string, unknown>, ids: ProductIds): void {
  if (values.size + added.size <= LIMITS.products) return;
  const fresh = [...added.keys()].filter((name) => !isTheLines(name, ids) && !values.has(name)).length;
  if (fresh === 0) return;
  let unknown = values.size - [RAN, ROOM].filter((name) => values.has(name)).length;
  for (const field of BY_PRODUCT) unknown -= ids.countKnown(values, `${field} `);
  if (fresh + unknown <= LIMITS.products) return;
  throw InputError.at(
    'mode',
    `merge would bring the report above the limit of ${grouped(LIMITS.products)} figures for products that the line does not have. Replace the report, or withdraw it`,
  );
}
