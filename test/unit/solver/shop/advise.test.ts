import { advise, type ShopProblem } from '../../../../src/solver';
import { withChange } from '../../../../src/solver/changes';
import { dateOf } from '../../../support/solver/generators';
import { solveShopToProof, UNHURRIED } from '../../../support/solver/shop-properties';

const problem: ShopProblem = {
  minRunTime: 6,
  products: ['A', 'B'].map((id) => ({ id, outletLimit: 0, stockLimit: 20 })),
  batches: [
    { id: 'a', rates: { A: 10 }, mounted: true },
    { id: 'b', rates: { B: 10 }, changeoverTime: 4 },
  ],
  days: [{ date: dateOf(0), maxRunTime: 12, demand: { A: 30, B: 200 } }],
};

test("a shop's advice tries its changeovers, and each gain is what solving with the change gives", async () => {
  const before = await solveShopToProof(problem);
  const { suggestions, complete } = await advise(problem, { ...UNHURRIED, timeUnit: 'h' });
  expect(complete).toBe(true);
  expect(suggestions).toContainEqual(
    expect.objectContaining({
      message: 'For b, a changeover of 2 h, not 4: 2 h more run time, 20 more delivered',
      proven: true,
    }),
  );
  for (const { change, gain } of suggestions) {
    const after = await solveShopToProof(withChange(problem, change));
    expect(gain.cost).toBeCloseTo(before.totalCost! - after.totalCost!, 3);
    expect(gain.runTime).toBe(after.totalRunTime - before.totalRunTime);
  }
});

test('a gain names its cost where that is more than the lost orders', async () => {
  const products = problem.products.map((product) => ({ ...product, value: 3 }));

  const { suggestions } = await advise({ ...problem, products }, { ...UNHURRIED, timeUnit: 'h' });

  expect(suggestions.map(({ message }) => message)).toContain(
    'For b, a changeover of 2 h, not 4: 60 less cost, 2 h more run time, 20 more delivered',
  );
});
