import type { Plan } from '../model/plan.schema';
import type { Problem } from '../model/problem.schema';
import type { ShopProblem } from '../model/shop.schema';
import { writeLp } from './lp-file';
import { timeLimitMs, type SolveOptions } from './options';
import { readProblem } from './read-problem';
import type * as Released from './released-types';
import { writeShopLp } from './shop/shop-lp-file';
import { solveShop } from './shop/solve-shop';
import { pinnedRange, solveOneBatch } from './solve-one-batch';

/**
 * The best plan for a problem, or at the time limit the best one found, with proven bounds. It computes on the calling
 * thread. Bad input rejects with an InputError.
 */
export function solve(problem: Problem, options?: SolveOptions): Promise<Released.Plan>;
export function solve(problem: ShopProblem, options?: SolveOptions): Promise<Plan>;
export async function solve(problem: ShopProblem, options: SolveOptions = {}): Promise<Plan> {
  const started = performance.now();
  const limit = timeLimitMs(options.timeLimitSeconds);
  const read = readProblem(problem);
  if (read.model) return solveOneBatch(read.problem, read.model, started, limit, options.onProgress);
  return solveShop(read.problem, started, limit, options.onProgress);
}

/** The rules and the pins as a file in LP format, to check a plan's two totals with any MILP solver. */
export function toLpFile(problem: ShopProblem): string {
  const read = readProblem(problem);
  if (!read.model) return writeShopLp(read.problem);
  return writeLp(read.problem, read.model, pinnedRange(read.problem, read.model));
}
