import type { PlanDay, ProductDay } from '../../model/plan.schema';
import type { Batch, ShopProblem } from '../../model/shop.schema';
import type { DayRuns } from '../facts/pin.schema';
import type { Reported } from '../facts/report.schema';
import { Calendar, type DayHours } from '../line/calendar';
import { ProductIds, type Named } from '../line/product-ids';
import type { LineProduct, LineSettings } from '../line/settings.schema';

export type Flows = Omit<ProductDay, 'id'>;

export interface BasisProduct extends Named, Pick<LineProduct, 'rate' | 'outletLimit' | 'maxDelayDays'> {
  openingStock: number;
  planned: Flows | null;
}

/** The line and the plan as they were on a past day. Kept, so that a later change of settings does not rewrite the day. */
export interface DayBasis {
  /** Null for a day that no plan covered. */
  planned: ({ version: number } & Pick<PlanDay, 'runTime' | 'runs'>) | null;
  outletsFillUp: boolean;
  outletLimit: number | null;
  products: BasisProduct[];
  batches?: Batch[];
  /** The first release did not store them. */
  hours?: DayHours;
}

/** The last version that was published for a day. After a restore, only its event may be left, which has no problem. */
export interface PublishedDay {
  version: number;
  day: DayRuns & Partial<Pick<PlanDay, 'runs' | 'products'>>;
  problem?: ShopProblem;
}

export function basisOf(date: string, settings: LineSettings, published: PublishedDay | undefined): DayBasis {
  const { products, batches, outletScope } = published?.problem ?? settings;
  const { maxRunTime, machineTime } =
    published?.problem?.days.find((day) => day.date === date) ?? new Calendar(settings).hoursOn(date);
  const rows = new Map(published?.day.products?.map(({ id, ...flows }) => [id, flows]));
  // A problem's outlet limits and opening stock are already what the days before it left, so these come from the settings.
  const set = new Map(settings.products.map((product) => [product.id, product]));
  return {
    planned: published
      ? { version: published.version, runTime: published.day.runTime, runs: published.day.runs }
      : null,
    outletsFillUp: outletScope === 'horizon',
    outletLimit: settings.outletLimit ?? null,
    products: products.map(({ id, rate, maxDelayDays, ...product }) => {
      const { outletLimit, openingStock = 0, aliases }: Omit<LineProduct, 'id'> = set.get(id) ?? product;
      return { id, aliases, rate, outletLimit, openingStock, maxDelayDays, planned: rows.get(id) ?? null };
    }),
    batches,
    hours: { maxRunTime, machineTime },
  };
}

/** With the batches and products that a report names, and that the line only got after the day was planned. */
export function widenedFor(report: Reported | undefined, basis: DayBasis, settings: LineSettings): DayBasis {
  if (!report?.runs && !report?.produced) return basis;
  const had = new Set(basis.batches?.map(({ id }) => id));
  const ran = new Set(report.runs?.map(({ batchId }) => batchId));
  const batches = (settings.batches ?? []).filter(({ id }) => ran.has(id) && !had.has(id));

  const ids = new ProductIds(settings.products, basis.products);
  const made = [report.produced ?? {}, ...batches.map(({ rates }) => rates)].flatMap(Object.keys);
  const missing = new Set(made.map((id) => ids.of(id)));
  for (const { id } of basis.products) missing.delete(ids.of(id));
  const products = settings.products
    .filter(({ id }) => missing.has(id))
    .map(({ id, aliases, outletLimit, openingStock = 0, maxDelayDays }) => ({
      id,
      aliases,
      outletLimit,
      openingStock,
      maxDelayDays,
      planned: null,
    }));
  return {
    ...basis,
    products: [...basis.products, ...products],
    batches: batches.length > 0 ? [...(basis.batches ?? []), ...batches] : basis.batches,
  };
}
