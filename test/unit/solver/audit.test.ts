import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { solve, type Problem } from '../../../src/solver';
import { PricedCuts } from '../../../src/solver/cuts/priced-cuts';
import { Simplex } from '../../../src/solver/milp/simplex';
import { solveAudited } from '../../support/solver/audit';
import { namedProblem, repeated, type KnownOptimum } from '../../support/solver/known-optima';

// From bench/solver/known-optimum.ts, since HiGHS takes too long over them for a test.
const optima: Record<string, KnownOptimum> = JSON.parse(
  readFileSync(join(__dirname, '../../support/solver/known-optima.json'), 'utf8'),
);
const known = (name: string): [Problem, KnownOptimum] => [namedProblem(name), optima[name]!];

afterEach(() => jest.restoreAllMocks());

test('no cut, bound or dropped node rules out a known optimum, past 32 products and past 90 days', async () => {
  const total = { rows: 0, blockRows: 0, stretchRows: 0, nodes: 0 };
  for (const name of Object.keys(optima)) {
    const [problem, optimum] = name.startsWith('emptied') ? repeated(...known(name), 7) : known(name);
    const seen = await solveAudited(problem, optimum).catch((error: Error) => {
      throw new Error(`${name}: ${error.message}`);
    });
    for (const what of ['rows', 'blockRows', 'stretchRows', 'nodes'] as const) total[what] += seen[what];
  }
  expect(total.rows).toBeGreaterThan(2000);
  expect(total.blockRows).toBeGreaterThan(500);
  expect(total.stretchRows).toBeGreaterThan(0);
  expect(total.nodes).toBeGreaterThan(20);
}, 180_000);

test('a cut that is too deep can give a worse plan the status optimal, and the audit names the cut', async () => {
  const [problem, optimum] = known('tight 40 14 1 daily run-time');
  const { cut } = PricedCuts.prototype;
  let falseProofs = 0;
  for (const tooDeep of [30, 300, 1000, 3000, 10_000]) {
    jest.spyOn(PricedCuts.prototype, 'cut').mockImplementation(function (this: PricedCuts, ...given) {
      const sound = cut.apply(this, given);
      return sound.loss ? { ...sound, least: sound.least + tooDeep } : sound;
    });
    const { status, totalDelivered } = await solve(problem);
    if (status === 'optimal' && totalDelivered < optimum.delivered) falseProofs++;
    await expect(solveAudited(problem, optimum)).rejects.toThrow('cuts off the best plan');
  }
  expect(falseProofs).toBeGreaterThan(0);
});

test.each([
  ['tight 36 14 4 daily demand', 'was dropped'],
  // There it happens within a stretch, whose bound is then too low.
  ['tight 3 92 2 daily run-time', 'cuts off the best plan'],
])('the audit sees a node that is dropped without cause, in %s', async (name, fault) => {
  const { solve: solveLp } = Simplex.prototype;
  // Only strong branching limits the pivots, and a child that it finds empty is never made.
  jest.spyOn(Simplex.prototype, 'solve').mockImplementation(function (this: Simplex, cutoff, mostPivots) {
    const outcome = solveLp.call(this, cutoff, mostPivots);
    if (mostPivots !== undefined) this.bound = -Infinity;
    return outcome;
  });

  await expect(solveAudited(...known(name))).rejects.toThrow(fault);
});
