import type { Problem } from '../../../src/solver';
import { dateOf, paper, tight, times } from './generators';
import type { Totals } from './plain-milp';

/** A best plan that HiGHS has proven on the plain MILP. */
export interface KnownOptimum extends Totals {
  runTimes: number[];
}

/** `tight`, with a last day whose demand takes all stock. Under `daily` scope, days after it would be a problem of their own. */
const emptied: typeof tight = (...given) => {
  const problem = tight(...given);
  const demand = Object.fromEntries(problem.products.map(({ id, stockLimit }) => [id, stockLimit]));
  return { ...problem, days: problem.days.with(-1, { ...problem.days.at(-1)!, maxRunTime: 0, demand }) };
};

/** The problem of a name such as `tight 40 14 1 daily run-time`: family, products, days, seed, scope and objective. */
export function namedProblem(name: string): Problem {
  const [family, products, days, seed, scope, objective] = name.split(' ');
  const generate = { paper, tight, emptied }[family as 'paper'];
  const problem = generate(Number(products), Number(days), Number(seed), scope as Problem['outletScope']);
  return { ...problem, objective: objective as Problem['objective'] };
}

/** An `emptied` problem several times in a row. Its best plan is the one best plan as many times. */
export function repeated(problem: Problem, optimum: KnownOptimum, count: number): [Problem, KnownOptimum] {
  const days = times(count, () => problem.days).flat();
  return [
    { ...problem, days: days.map((day, at) => ({ ...day, date: dateOf(at) })) },
    {
      runTime: count * optimum.runTime,
      delivered: count * optimum.delivered,
      runTimes: times(count, () => optimum.runTimes).flat(),
    },
  ];
}
