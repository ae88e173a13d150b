import { grouped } from '../input/limits';
import { roundQuantity } from '../input/quantities';
import type { ShopProblem } from '../model/shop.schema';
import { sum, toQuantity, type Model } from './model/model';
import type { Warning } from '../model/plan.schema';
import type { Problem } from '../model/problem.schema';
import { dayName } from './wording';

const RATE_TOLERANCE = 0.001;
const PRODUCTS_NAMED = 100;

export function warningsFor(problem: Problem, model: Model, runTimes: Float64Array, pinsInDoubt: boolean): Warning[] {
  const opening = sum(model.opening);
  return [
    ...roundedRates(problem.products),
    ...(opening > 0 ? overfullStock(problem, toQuantity(model, opening)) : []),
    ...reducedPins(problem, runTimes, pinsInDoubt),
  ];
}

export function roundedRates(products: { id: string; rate: number }[]): Warning[] {
  const changed = products.filter(
    ({ rate }) => rate % 1 !== 0 && Math.abs(roundQuantity(rate) - rate) > rate * RATE_TOLERANCE,
  );
  return aboutProducts('rate-rounded', changed, 'have a rate that rounding changes', ({ id, rate }) => {
    return `The rate of ${id} is rounded from ${rate} to ${roundQuantity(rate)}: use a longer unit of time or a smaller unit of quantity`;
  });
}

export function overfullStock({ products, stockLimit }: ShopProblem, total: number): Warning[] {
  const code = 'opening-stock-over-limit';
  const over = products.filter(
    (product) => roundQuantity(product.openingStock ?? 0) > roundQuantity(product.stockLimit),
  );
  const above = (stock: number, limit: number): string =>
    `${grouped(roundQuantity(stock))} in stock, above the limit of ${grouped(roundQuantity(limit))}`;
  const warnings = aboutProducts(code, over, 'start above their stock limits', (product) => {
    return `${product.id} starts with ${above(product.openingStock ?? 0, product.stockLimit)}`;
  });
  if (stockLimit != null && total > roundQuantity(stockLimit))
    warnings.push({ code, message: `All products together start with ${above(total, stockLimit)}` });
  return warnings;
}

function reducedPins({ days }: Problem, runTimes: Float64Array, inDoubt: boolean): Warning[] {
  const why = inDoubt ? 'could not be shown to fit within the time limit' : 'does not fit';
  return days.flatMap(({ date, fixedRunTime }, day) => {
    if (fixedRunTime == null || runTimes[day] === fixedRunTime) return [];
    const message = `The pin of ${grouped(fixedRunTime)} on ${dayName(date)} ${why}: the day runs ${grouped(runTimes[day]!)}`;
    return [{ code: 'pin-reduced', message, date }];
  });
}

/** One warning a product, up to a number that still fits in an event. */
export function aboutProducts<Item extends { id: string }>(
  code: string,
  products: Item[],
  rest: string,
  message: (product: Item) => string,
): Warning[] {
  const warnings: Warning[] = products
    .slice(0, PRODUCTS_NAMED)
    .map((product) => ({ code, message: message(product), productId: product.id }));
  if (products.length > warnings.length)
    warnings.push({ code, message: `${grouped(products.length - warnings.length)} more products ${rest}` });
  return warnings;
}
