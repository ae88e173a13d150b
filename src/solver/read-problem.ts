import type { Problem } from '../model/problem.schema';
import type { ShopProblem } from '../model/shop.schema';
import type { Model } from './model/model';
import { toModel } from './model/to-model';
import { hasPlainProducts, hasPlainSettings } from './plain-input';
import { isPlain, parseProblem } from './problem-kind';

/** `parseProblem` and `toModel` in one, with as little as possible left to the schema. A shop gets no model. */
export function readProblem(
  input: unknown,
): { problem: Problem; model: Model } | { problem: ShopProblem; model?: never } {
  try {
    if (hasPlainProducts(input)) {
      if (hasPlainSettings(input)) return { problem: input, model: toModel(input) };
      // A shop's field may be there and have no effect. The schema is still spared the products and their demand.
      const { products, days } = input;
      const light = { products: products.slice(0, 1), days: days.map((day) => ({ ...day, demand: {} })) };
      const problem = { ...parseProblem({ ...input, ...light }), products, days };
      if (isPlain(problem)) return { problem, model: toModel(problem) };
    }
  } catch {
    // The schema names this fault together with all others.
  }
  const problem = parseProblem(input);
  return isPlain(problem) ? { problem, model: toModel(problem) } : { problem };
}
