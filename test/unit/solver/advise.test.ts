import { advise, type Problem } from '../../../src/solver';
import { withChange } from '../../../src/solver/changes';
import { tight } from '../../support/solver/generators';
import { solveToProof, withCountedClock } from '../../support/solver/properties';

test("a suggestion is in the plant's words", async () => {
  const problem: Problem = {
    products: [{ id: 'P2', rate: 10, outletLimit: 0, stockLimit: 200 }],
    days: [
      { date: '2027-01-04', maxRunTime: 40, demand: {}, outletsOpen: false },
      { date: '2027-01-05', maxRunTime: 0, demand: { P2: 500 }, outletsOpen: false },
    ],
  };
  const { suggestions, complete } = await advise(problem, { timeUnit: 'h', timeLimitSeconds: 50 });
  expect(complete).toBe(true);
  expect(suggestions).toContainEqual({
    message: '20 more stock for P2: 2 h more run time, 20 more delivered',
    change: { field: 'stockLimit', productId: 'P2', from: 200, to: 220 },
    gain: { runTime: 2, delivered: 20 },
    proven: true,
  });
});

test.each(['run-time', 'demand'] as const)(
  'each gain is what solving with the change gives, largest first: %s',
  async (objective) => {
    const problem = { ...tight(4, 8, 2, 'daily', { calendar: true }), objective };
    problem.days[1]!.fixedRunTime = 5;
    const before = await solveToProof(problem);
    const { suggestions } = await advise(problem, { timeLimitSeconds: 50 });
    expect(new Set(suggestions.map(({ change }) => change.field)).size).toBeGreaterThan(2);
    for (const { change, gain } of suggestions) {
      const after = await solveToProof(withChange(problem, change));
      expect(gain).toEqual({
        runTime: after.totalRunTime - before.totalRunTime,
        delivered: after.totalDelivered - before.totalDelivered,
      });
    }
    const gains = suggestions.map(({ gain }) => (objective === 'demand' ? gain.delivered : gain.runTime));
    expect(gains).toEqual(gains.toSorted((a, b) => b - a));
  },
);

test('advice that the time limit cut short says so, and claims no gain that the bounds do not show', async () => {
  const problem = tight(10, 14, 2);
  const before = await solveToProof(problem);
  const advice = await withCountedClock(() => advise(problem, { timeLimitSeconds: 1 }));
  expect(advice.complete).toBe(false);
  expect(advice.suggestions.length).toBeGreaterThan(0);
  for (const { change, gain } of advice.suggestions) {
    const after = await solveToProof(withChange(problem, change));
    expect(gain.runTime).toBeLessThanOrEqual(after.totalRunTime - before.totalRunTime);
  }
});
