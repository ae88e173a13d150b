import { inflowOf } from '../../model/check';
import type { Rule } from '../../model/rules';
import type { Schedule, Shop } from '../../model/shop';
import type { Clock } from '../model/clock';
import { Appraiser } from './appraiser';
import { Exact } from './exact';
import { Fitter, type Solution } from './incumbent';
import type { ReadShop } from './read-shop';

/** What all stages of a solve share. */
export interface Tools {
  shop: Shop;
  appraiser: Appraiser;
  fitter: Fitter;
  exact: Exact;
  clock: Clock;
  /** What the search has shown to follow from the rules and the pins. It tightens every program. */
  cuts: Rule[];
}

/** A solution with given runs; null if there is none, and undefined if that is not known. */
export type Fit = Solution | null | undefined;

const FITTING_WORK = 2e7;

export function toolsFor({ shop, preferred }: ReadShop, clock: Clock): Tools {
  const appraiser = new Appraiser(shop);
  const fitter = new Fitter(shop, appraiser, preferred);
  const cuts: Rule[] = [];
  return { shop, appraiser, fitter, exact: new Exact(shop, fitter, clock, cuts), clock, cuts };
}

export function fitQuickly({ shop, appraiser: { alone }, fitter }: Tools, schedule: Schedule): Fit {
  const inflow = inflowOf(shop, schedule);
  for (let product = 0; product < shop.products; product++) {
    alone.cost(product, inflow);
    if (alone.overflow > 0) return null;
  }
  return fitter.fit(schedule);
}

export async function fitExactly(tools: Tools, schedule: Schedule): Promise<Fit> {
  const found = fitQuickly(tools, schedule);
  if (found !== undefined) return found;
  const { solution, bound } = await tools.exact.solve({ objective: 'runTime', pins: schedule, work: FITTING_WORK });
  return solution ?? (bound === -Infinity ? null : undefined);
}
