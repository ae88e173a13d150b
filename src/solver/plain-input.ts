// Checks that are true only for what the schema accepts. The schema takes longer to load and to run than most solves
// take in all, so it is asked only about input that these do not vouch for, and names the faults.
import { isCalendarDate } from '../input/dates';
import { LEAST_RATE, LIMITS } from '../input/limits';
import { isPlainObject } from '../input/values';
import type { Problem, ProblemDay, Product } from '../model/problem.schema';

const PROBLEM_FIELDS = ['outletLimit', 'stockLimit', 'outletScope', 'objective', 'products', 'days'];
const DAY_FIELDS = ['date', 'maxRunTime', 'demand', 'outletsOpen', 'fixedRunTime', 'preferredRunTime'];

/** Whether there are lists of days and of products, within the limits, and the products have only the paper's fields. */
export function hasPlainProducts(input: unknown): input is Problem {
  if (!isPlainObject(input)) return false;
  const { products, days } = input;
  return (
    Array.isArray(products) &&
    Array.isArray(days) &&
    products.length > 0 &&
    days.length > 0 &&
    products.length <= LIMITS.products &&
    days.length <= LIMITS.days &&
    products.length * days.length <= LIMITS.productDays &&
    arePlainProducts(products as Product[])
  );
}

/** The same for all other fields but the demand, which `toModel` checks as it reads it. */
export function hasPlainSettings(problem: Problem): boolean {
  const { outletLimit, stockLimit, outletScope = 'daily', objective = 'run-time', days } = problem;
  for (let day = 0; day < days.length; day++)
    if (!isPlainDay(days[day]!) || (day > 0 && days[day]!.date <= days[day - 1]!.date)) return false;
  return (
    hasOnly(problem, PROBLEM_FIELDS) &&
    isQuantity(outletLimit ?? 0) &&
    isQuantity(stockLimit ?? 0) &&
    (outletScope === 'daily' || outletScope === 'horizon') &&
    (objective === 'run-time' || objective === 'demand')
  );
}

function arePlainProducts(products: Product[]): boolean {
  const { idLength, quantity: most } = LIMITS;
  const ids = new Set<string>();
  for (let at = 0, count = products.length; at < count; at++) {
    const product = products[at];
    if (typeof product !== 'object' || product === null || Array.isArray(product)) return false;
    const { id, rate, outletLimit, stockLimit, openingStock = 0 } = product;
    // Written out, because a call for each field costs more than the rest until the loop has been compiled.
    const isValid =
      typeof id === 'string' &&
      id !== '' &&
      id.length <= idLength &&
      typeof rate === 'number' &&
      rate >= LEAST_RATE &&
      rate <= most &&
      typeof outletLimit === 'number' &&
      outletLimit >= 0 &&
      outletLimit <= most &&
      typeof stockLimit === 'number' &&
      stockLimit >= 0 &&
      stockLimit <= most &&
      (openingStock === 0 || isQuantity(openingStock));
    if (!isValid) return false;
    for (const name in product)
      if (
        name !== 'id' &&
        name !== 'rate' &&
        name !== 'outletLimit' &&
        name !== 'stockLimit' &&
        name !== 'openingStock'
      )
        return false;
    ids.add(id);
  }
  return ids.size === products.length;
}

function isPlainDay(day: ProblemDay): boolean {
  if (!isPlainObject(day) || !hasOnly(day, DAY_FIELDS)) return false;
  const { date, maxRunTime, outletsOpen = true, fixedRunTime, preferredRunTime } = day;
  return (
    typeof date === 'string' &&
    isCalendarDate(date) &&
    typeof outletsOpen === 'boolean' &&
    isRunTime(maxRunTime) &&
    isRunTime(fixedRunTime ?? 0) &&
    isRunTime(preferredRunTime ?? 0)
  );
}

function hasOnly(record: object, fields: string[]): boolean {
  for (const field in record) if (!fields.includes(field)) return false;
  return true;
}

function isQuantity(value: unknown): boolean {
  return typeof value === 'number' && value >= 0 && value <= LIMITS.quantity;
}

function isRunTime(value: number): boolean {
  return Number.isInteger(value) && value >= 0 && value <= LIMITS.runTime;
}
