import { grouped } from '../../../src/input/limits';
import type { ShopProblem } from '../../../src/solver';
import { costFirst, worthOf } from '../../../test/support/solver/shop-terms';
import { SOLVERS, type Result, type Results, type Solver } from './result';
import type { Work } from './works';

export interface Row {
  work: Work;
  problem: ShopProblem;
  results: Results;
}

export const HEADER = [
  '| work | solver | cost | run time | proven gap | time | peak MiB |',
  '| --- | --- | --: | --: | --: | --: | --: |',
].join('\n');

/** The baselines' own tolerances blur a cost by about this much. */
const blur = (cost: number): number => 0.01 + 1e-5 * cost;

/** The cost less its bound, over all orders by value. Under `run-time`, the run time's own. */
function gapOf(problem: ShopProblem, { runTime, cost, bound }: Result): number | undefined {
  if (cost === null || bound == null) return undefined;
  if (!costFirst(problem)) return runTime ? bound / runTime - 1 : undefined;
  return (cost - Math.max(0, bound)) / worthOf(problem);
}

function isAsGood(problem: ShopProblem, plan: Result, other: Result): boolean {
  if (other.cost === null || plan.cost === null) return other.cost === null;
  if (!costFirst(problem) && plan.runTime !== other.runTime) return plan.runTime! > other.runTime!;
  return plan.cost <= other.cost + blur(other.cost);
}

const percent = (share: number): string => `${(100 * Math.max(0, share)).toFixed(2)}%`;

export function tableRows({ work, problem, results }: Row): string {
  const rows = Object.entries(results).map(([solver, result], at) => {
    const { cost, runTime, proven, seconds, peakMiB, changedDays } = result;
    const gap = gapOf(problem, result);
    const cells = [
      at === 0 ? work.name : '',
      SOLVERS[solver as Solver] +
        (changedDays === undefined ? '' : `, the slowest (most days changed: ${changedDays})`),
      cost === null ? 'no plan' : grouped(Math.round(cost)),
      runTime === null ? '' : grouped(runTime),
      proven ? 'optimal' : gap === undefined ? '' : percent(gap),
      `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`,
      peakMiB === undefined ? '' : Math.round(peakMiB),
    ];
    return `| ${cells.join(' | ')} |`;
  });
  return rows.join('\n');
}

export function summary(rows: Row[]): string[] {
  const of = (group: Work['group']): Row[] => rows.filter(({ work }) => work.group === group);
  const count = (group: Work['group'], what: string, holds: (row: Row) => boolean): string[] =>
    of(group).length > 0 ? [`${what}: ${of(group).filter(holds).length} of ${of(group).length}.`] : [];
  const gaps = of('range')
    .map(({ problem, results }) => gapOf(problem, results.own!) ?? Infinity)
    .sort((a, b) => a - b);
  const median = (gaps[gaps.length >> 1]! + gaps[(gaps.length - 1) >> 1]!) / 2;
  return [
    ...count('small', 'Small problems proven', ({ results }) => results.own!.proven),
    ...count('range', "In 1 s as good as the plain MILP's plan", ({ problem, results }) =>
      isAsGood(problem, results.quick!, results.milp!),
    ),
    ...(gaps.length > 0 ? [`Median proven gap on those, at the default limit: ${percent(median)}.`] : []),
    ...count('large', 'Large problems better than day by day', ({ problem, results }) => {
      return !isAsGood(problem, results.dayByDay!, results.own!);
    }),
  ];
}

/** One sentence for each plan of another solver that beats what this solver has proven. */
export function disagreements({ work, problem, results }: Row): string[] {
  const { replan, ...sameProblem } = results;
  const proof = results.own!;
  return Object.entries(sameProblem).flatMap(([solver, other]) => {
    if (other.cost === null) return [];
    const beatsBound = costFirst(problem)
      ? other.cost < proof.bound! - blur(other.cost)
      : other.runTime! > proof.bound!;
    if (!beatsBound && (!proof.proven || isAsGood(problem, proof, other))) return [];
    return [`${work.name}: ${SOLVERS[solver as Solver]} has a plan that beats this solver's bounds`];
  });
}
