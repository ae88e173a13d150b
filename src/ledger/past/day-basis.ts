import type { LineSettings } from '../line/settings.schema';
import type { Plan } from '../../solver/plan.schema';
import type { Problem } from '../../solver/problem.schema';
import type { Flows } from '../../service/past-days/past-day.schema';

/** The line and the plan as they were on a past day. Kept, so that a later change of settings does not rewrite the day. */
export interface DayBasis {
  /** Null for a day that no plan covered. */
  planned: { version: number; runTime: number } | null;
  outletsFillUp: boolean;
  outletLimit: number | null;
  products: { id: string; rate: number; outletLimit: number; openingStock: number; planned: Flows | null }[];
}

export interface SolvedVersion {
  version: number;
  problem: Problem;
  plan: Plan;
}

export function basisOf(date: string, settings: LineSettings, lastPlanned: SolvedVersion | undefined): DayBasis {
  const day = lastPlanned?.plan.days.find((planned) => planned.date === date);
  const { products, outletScope } = lastPlanned?.problem ?? settings;
  // A problem's outlet limits and opening stock are already what the days before it left, so these come from the settings.
  const set = new Map(settings.products.map((product) => [product.id, product]));
  return {
    planned: lastPlanned && day ? { version: lastPlanned.version, runTime: day.runTime } : null,
    outletsFillUp: outletScope === 'horizon',
    outletLimit: settings.outletLimit ?? null,
    products: products.map((product, index) => {
      const { outletLimit, openingStock = 0 } = set.get(product.id) ?? product;
      const row = day?.products[index];
      const planned = row
        ? {
            produced: row.produced,
            delivered: row.delivered,
            unmet: row.unmet,
            toOutlets: row.toOutlets,
            stock: row.stock,
          }
        : null;
      return { id: product.id, rate: product.rate, outletLimit, openingStock, planned };
    }),
  };
}
