import type { Plan } from '../../model/plan.schema';

const TITLES = {
  produced: 'Produced',
  received: 'Received',
  delivered: 'Delivered',
  unmet: 'Short',
  backlog: 'Backlog',
  toOutlets: 'To outlets',
  stock: 'Stock',
};

export type Measure = keyof typeof TITLES;

export const titleOf = (measure: Measure): string => TITLES[measure];

/** A level's days do not add up. */
export const isLevel = (measure: Measure): boolean => measure === 'stock' || measure === 'backlog';

export const isOfShop = (measure: Measure): boolean => measure === 'received' || measure === 'backlog';

/** The quantities that a plan has for each product and day. Those of a shop count only where one is above 0. */
export function measuresOf({ days }: Plan): Measure[] {
  return (Object.keys(TITLES) as Measure[]).filter(
    (measure) => !isOfShop(measure) || days.some(({ products }) => products.some((product) => product[measure])),
  );
}

export function hasRuns({ days }: Plan): boolean {
  return days.some(({ runs }) => runs !== undefined);
}
