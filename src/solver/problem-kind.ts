import { InputError } from '../input/input-error';
import { grouped, LIMITS } from '../input/limits';
import { parseInput } from '../input/parse';
import type { Problem } from '../model/problem.schema';
import { shopProblemSchema, type ShopProblem } from '../model/shop.schema';

/** Checks all that can be checked before the quantities are read. */
export function parseProblem(input: unknown): ShopProblem {
  const problem = parseInput(shopProblemSchema, input);
  const { products, days } = problem;
  if (days.length === 0) throw InputError.at('days', 'must hold at least one day');
  if (products.length * days.length > LIMITS.productDays) {
    const size = `${grouped(products.length)} products × ${days.length} days`;
    throw InputError.at('days', `${size} is above the limit of ${grouped(LIMITS.productDays)} for products × days`);
  }
  days.forEach(({ date }, day) => {
    const before = days[day - 1]?.date;
    if (before !== undefined && date <= before)
      throw InputError.at(`days[${day}].date`, `must be after ${before}, the date before it`);
  });
  return problem;
}

/** Whether none of the shop's fields has any effect, so that the paper's model and its exact method apply. */
export function isPlain(problem: ShopProblem): problem is Problem {
  const { batches, minRunTime = 0, costs, products, days } = problem;
  const isEmpty = (record?: object): boolean => !record || Object.keys(record).length === 0;
  return (
    !batches &&
    minRunTime <= 1 &&
    !costs?.late &&
    !costs?.stock &&
    products.every(
      ({ maxDelayDays, backlog, safetyStock, value = 1 }) =>
        !maxDelayDays && !backlog?.length && !safetyStock && value === 1,
    ) &&
    days.every((day) => isEmpty(day.receipts) && isEmpty(day.machineTime) && !day.fixedRuns && !day.preferredRuns)
  );
}
