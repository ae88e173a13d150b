import { addDays, daysBetween } from '../../../src/input/dates';
import { dayLength } from '../../../src/input/time-unit';
import type { Understood } from '../api/shapes';
import { newProduct, type Draft, type ProductDraft } from '../settings/draft';
import { meanings, numberText } from '../ui/format';

// What a file of orders can say about a new line.

/** An estimated rate leaves room for days above the average. */
const SHARE_OF_TIME_USED = 0.8;
export const DAYS_IN_STOCK = 7;
const HOURS_OF_A_SHIFT = 8;

export function idFor(fileName: string): string {
  const plain = fileName
    .replace(/\.\w+$/, '')
    .normalize('NFD')
    .replace(/\p{M}/gu, '');
  return (plain.match(/[A-Za-z0-9]+/g) ?? []).join('-').slice(0, 64).toLowerCase();
}

/** Whether a line that starts today would have any of these days in its plan. */
export function isWithinReach({ firstDate, lastDate }: Understood, today: string, { horizonDays }: Draft): boolean {
  return lastDate >= today && firstDate < addDays(today, meanings(horizonDays)[0] ?? 1);
}

/** The file's products. Others stay only if something was typed for them, so that a wrong file leaves nothing behind. */
export function productsFor({ products }: Understood, typed: ProductDraft[]): ProductDraft[] {
  const ordered = new Set(products.map(({ id }) => id));
  const isUntouched = ({ key, id, aliases, backlog, ...fields }: ProductDraft): boolean =>
    Object.values(fields).every((text) => !text);
  const kept = typed.filter((product) => ordered.has(product.id) || !isUntouched(product));
  const known = new Set(kept.flatMap(({ id, aliases }) => [id, ...aliases]));
  return [...kept, ...products.filter(({ id }) => !known.has(id)).map(({ id }) => newProduct({ id }))];
}

export function lacksNumbers({ products, batches, maxRunTime }: Draft): boolean {
  const lacks = ({ rate, outletLimit, stockLimit }: ProductDraft): boolean =>
    !outletLimit || !stockLimit || (!rate && batches.length === 0);
  return maxRunTime === '' || products.some(lacks);
}

/** Estimates for the fields that are required and still empty. */
export function withEstimates(draft: Draft, { products, firstDate, lastDate }: Understood): Partial<Draft> {
  const maxRunTime = draft.maxRunTime || numberText(((dayLength(draft.timeUnit) ?? 24) / 24) * HOURS_OF_A_SHIFT);
  const week = typeof maxRunTime === 'string' ? [maxRunTime] : Object.values(maxRunTime);
  const timeADay = week.reduce((total, text) => total + (meanings(text)[0] ?? 0), 0) / week.length || 1;
  const ordersADay = new Map(products.map(({ id, total }) => [id, total / (daysBetween(firstDate, lastDate) + 1)]));
  const rounded = (value: number): string =>
    numberText(Math.max(0.001, Number(Number(value.toPrecision(3)).toFixed(3))));
  return {
    maxRunTime,
    products: draft.products.map((product) => {
      const daily = ordersADay.get(product.id) ?? 0;
      const rate = rounded(daily / (timeADay * SHARE_OF_TIME_USED));
      const output = Math.ceil((meanings(product.rate || rate)[0] ?? 0) * timeADay);
      return {
        ...product,
        rate: product.rate || (draft.batches.length > 0 ? '' : rate),
        // All products are made at once, so one that nobody orders for a while would fill its store and stop the rest.
        outletLimit: product.outletLimit || rounded(output),
        stockLimit: product.stockLimit || rounded(output * DAYS_IN_STOCK),
      };
    }),
  };
}
