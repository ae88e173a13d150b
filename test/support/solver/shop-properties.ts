import assert from 'node:assert/strict';
import { solve, toLpFile, type Run, type ShopPlan, type ShopProblem } from '../../../src/solver';
import { isPlain } from '../../../src/solver/problem-kind';
import { readShop } from '../../../src/solver/shop/read-shop';
import { Stretches } from '../../../src/solver/shop/stretches';
import { checkShopPlan, runsIn } from './check-shop-plan';
import { checkShopReasons } from './check-shop-reasons';
import { seeded } from './generators';
import { highs } from './plain-milp';
import { plainShopMilp, type ShopTotals } from './plain-shop';
import { withCountedClock } from './properties';
import { bestShopPlans } from './shop-brute-force';
import { mixedShop } from './shop-generators';
import { costFirst } from './shop-terms';

/** A search ends by its count of steps, so with this limit a busy machine gets the same plan as a quiet one. */
export const UNHURRIED = { timeLimitSeconds: 100_000 };

export async function solveShopToProof(problem: ShopProblem): Promise<ShopPlan> {
  const plan = await solve(problem, UNHURRIED);
  assert.deepEqual(checkShopPlan(problem, plan), []);
  assert.equal(plan.status, 'optimal');
  return plan;
}

export function assertTotals(plan: ShopPlan, { runTime, cost }: ShopTotals): void {
  const same = plan.totalRunTime === runTime && Math.abs(plan.totalCost! - cost) <= 0.002 + 1e-6 * cost;
  assert.ok(same, `run time ${plan.totalRunTime} and cost ${plan.totalCost}, not ${runTime} and ${cost}`);
}

export const preferring = (problem: ShopProblem, runs: (Run[] | undefined)[]): ShopProblem => ({
  ...problem,
  days: problem.days.map((day, at) => {
    if (!runs[at]) return day;
    return problem.batches
      ? { ...day, preferredRuns: runs[at] }
      : { ...day, preferredRunTime: runs[at][0]?.runTime ?? 0 };
  }),
});

/** The brute force's time grows with the power of the days, so there are either few batches or few days. */
function tinyShop(seed: number): ShopProblem {
  const sizes = [
    { days: 3, batches: 2, size: 2 },
    { days: 2, batches: 3, size: 3 },
    { days: 3, batches: 1, size: 4 },
  ];
  const problem = mixedShop(seed, { products: 2, rate: 2, ...sizes[seed % sizes.length]! });
  return isPlain(problem) ? { ...(problem as ShopProblem), minRunTime: 2 } : problem;
}

/** Every third has decimals, and every fifth large quantities. */
export function smallShop(seed: number, days = 5): ShopProblem {
  const problem = mixedShop(seed, { products: 5, days, batches: 4, size: 12, rate: 30 });
  const factor = (seed % 3 ? 1 : 0.137) * (seed % 5 ? 1 : 1000);
  const kept = /^(maxDelayDays|value|costs|runTime|.*Time)$/;
  const scaled = (value: unknown): unknown => {
    if (typeof value === 'number') return Math.round(value * factor * 1000) / 1000;
    if (Array.isArray(value)) return value.map(scaled);
    if (typeof value !== 'object' || value === null) return value;
    return Object.fromEntries(
      Object.entries(value).map(([key, inner]) => [key, kept.test(key) ? inner : scaled(inner)]),
    );
  };
  return scaled(problem) as ShopProblem;
}

const unpinned = (problem: ShopProblem): ShopProblem => ({
  ...problem,
  days: problem.days.map(({ fixedRuns, fixedRunTime, ...day }) => day),
});

export const SHOP_PROPERTIES: Record<string, (seed: number) => Promise<void>> = {
  async "a shop's totals are the best by brute force, and a best plan that is preferred is kept"(seed) {
    const problem = tinyShop(seed);
    const best = bestShopPlans(problem);
    const chosen = best[seeded(seed)(0, best.length - 1)]!;
    assertTotals(await solveShopToProof(problem), chosen);
    assert.deepEqual(runsIn(await solveShopToProof(preferring(problem, chosen.runs))), chosen.runs);
  },

  async "a shop's reasons and causes of shortage are true, by brute force"(seed) {
    const problem = tinyShop(seed);
    assert.deepEqual(checkShopReasons(problem, await solveShopToProof(problem)), []);
  },

  async "a shop's totals are those of the plain MILP"(seed) {
    const problem = unpinned(smallShop(seed));
    assertTotals(await solveShopToProof(problem), await plainShopMilp(problem));
  },

  async "the stretches of a shop's only batch give the plain MILP's run time, or more under shared limits"(seed) {
    const line = unpinned(mixedShop(seed, { products: 4, days: 9, batches: 1, size: 12, rate: 30 }));
    const isExact = !line.batches && line.outletScope === 'daily';
    const problem: ShopProblem = {
      ...line,
      ...(isExact && { outletLimit: null, stockLimit: null }),
      objective: 'run-time',
    };
    const { shop, pins } = readShop(problem);
    const [{ bound }, { runTime }] = [new Stretches(shop, pins, () => false), await plainShopMilp(problem)];
    assert.ok(isExact ? bound === runTime : bound >= runTime, `the bound is ${bound}, and the run time ${runTime}`);
  },

  async "HiGHS finds a shop's totals from its LP file"(seed) {
    const problem = tinyShop(seed);
    const { Columns } = (await highs()).solve(toLpFile(problem), { mip_rel_gap: 0 });
    const valueOf = (name: string): number => (Columns[name] as { Primal: number }).Primal;
    assertTotals(await solveShopToProof(problem), {
      runTime: Math.round(valueOf('total_run_time')),
      cost: valueOf('total_cost'),
    });
  },

  async "a shop's search that is stopped early gives a valid plan and true bounds"(seed) {
    const problem = unpinned(smallShop(seed));
    const best = await solveShopToProof(problem);
    for (const milliseconds of [1, 30, 100, 200, 400, 800]) {
      const plan = await withCountedClock(() => solve(problem, { timeLimitSeconds: milliseconds / 1000 }));
      assert.deepEqual(checkShopPlan(problem, plan), []);
      assert.ok(plan.bounds.runTime >= best.totalRunTime, 'the bound on run time is too low');
      assert.ok(plan.bounds.delivered >= best.totalDelivered, 'the bound on deliveries is too low');
      assert.ok(plan.bounds.cost! <= best.totalCost! + 0.001, 'the bound on cost is too high');
      assert.ok(
        costFirst(problem) ? plan.totalCost! >= best.totalCost! - 0.002 : plan.totalRunTime <= best.totalRunTime,
      );
    }
  },
};
