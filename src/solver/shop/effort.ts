import { changesOver, type SomeSlots } from '../../model/shop';
import type { Tools } from './tools';

/** What HiGHS may spend on each objective, in simplex iterations × rows: before the annealing has stalled, or after. */
export interface Effort {
  early?: number;
  late?: number;
  /** The late work is done only where the cost is further than this from its bound, as a share of all orders. */
  aboveGap?: number;
}

const WORK = { small: 3e8, likely: 4e7, longShot: 2e7, bound: 1e7, inReplan: 4e6 };
const WIDE_GAP = 0.01;
/** In products × days: up to which HiGHS is likely to prove a line that never changes over, and may help any shop. */
const LIKELY_CELLS = 300;
export const MOST_HELPED_CELLS = 1500;
/** In batches × days that are not pinned. */
const MOST_CHOICES = {
  changing: { small: 24, longShot: 32, bound: 64 },
  steady: { small: 7, likely: 31, longShot: 64 },
};
/** Over this many days, a shop with several machines is still worth a proof. */
const FEW_DAYS = 3;

export function effortFor({ shop, exact }: Tools, pins: SomeSlots, isReplan: boolean): Effort {
  if (!exact.isPossible) return {};
  const choices = pins.filter((runs) => !runs).length * (shop.batches.length / shop.machines.length);
  const [cells, { changing, steady }] = [shop.demand.length, MOST_CHOICES];
  if (changesOver(shop)) {
    if (choices <= (shop.days <= FEW_DAYS ? changing.bound : changing.small)) return { early: WORK.small };
    if (shop.days <= FEW_DAYS) return isReplan ? {} : { late: WORK.small };
    if (cells > MOST_HELPED_CELLS || choices > changing.bound || isReplan) return {};
    return choices <= changing.longShot ? { late: WORK.longShot } : { late: WORK.bound, aboveGap: WIDE_GAP };
  }
  if (cells > MOST_HELPED_CELLS || choices > steady.longShot) return {};
  if (choices <= steady.small) return { early: WORK.small };
  if (cells <= LIKELY_CELLS && choices <= steady.likely) return { early: WORK.likely };
  return { late: isReplan ? WORK.inReplan : WORK.longShot };
}
