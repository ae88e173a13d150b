import { isBaseline, SOLVERS, type Results, type Solver } from './result';

/** Says how many optima were proven twice, and names each on which two proofs differ. */
export function agreement(works: { name: string; results: Results }[]): { text: string; agrees: boolean } {
  const confirmed = new Set<string>();
  const faults: string[] = [];
  for (const { name, results } of works) {
    for (const [solver, list] of Object.entries(results)) {
      list.forEach(({ proven, runTime, delivered }, at) => {
        const own = results.own![at]!;
        if (!proven || !own.proven) return;
        const problem = `${name}, problem ${at + 1}`;
        const totals = `${runTime} / ${delivered}, not ${own.runTime} / ${own.delivered}`;
        if (runTime !== own.runTime || delivered !== own.delivered)
          faults.push(`${problem}: ${SOLVERS[solver as Solver]} gives ${totals}.`);
        else if (isBaseline(solver)) confirmed.add(problem);
      });
    }
  }
  if (faults.length > 0) return { text: faults.join('\n'), agrees: false };
  const proven = works.flatMap(({ results }) => results.own!).filter((result) => result.proven).length;
  const text =
    confirmed.size === 0
      ? 'No baseline proved an optimum that this solver proved, so none was compared.'
      : `A baseline proved ${confirmed.size} of this solver's ${proven} optima too, with the same totals.`;
  return { text, agrees: true };
}
