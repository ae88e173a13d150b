import { agreement } from '../../../bench/solver/agreement';
import type { Result } from '../../../bench/solver/result';

const proven: Result = { cold: 1, warm: 1, proven: true, runTime: 75, delivered: 2500, gap: 0, peakMiB: 1 };
const stopped: Result = { ...proven, proven: false, delivered: 2000 };

test.each([
  [[stopped, stopped], true, 'No baseline proved an optimum that this solver proved, so none was compared.'],
  [[proven, stopped], true, "A baseline proved 1 of this solver's 2 optima too, with the same totals."],
  [[proven, { ...proven, runTime: 76 }], false, '2 × 2, problem 2: plain MILP gives 76 / 2500, not 75 / 2500.'],
])('the benchmark claims only the agreement that it saw: %#', (milp, agrees, text) => {
  const results = { own: [proven, proven], replan: [proven, proven], milp };
  expect(agreement([{ name: '2 × 2', results }])).toEqual({ agrees, text });
});
