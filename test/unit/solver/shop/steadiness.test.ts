import { solve, type Run, type ShopPlan, type ShopProblem } from '../../../../src/solver';
import { checkShopPlan, runsIn } from '../../../support/solver/check-shop-plan';
import { shop } from '../../../support/solver/shop-generators';
import { preferring, UNHURRIED } from '../../../support/solver/shop-properties';
import { worthOf } from '../../../support/solver/shop-terms';

jest.setTimeout(600_000);

const problem = shop(6, 14, 2);
let first: ShopPlan;

async function replan(changed: ShopProblem, preferred: (Run[] | undefined)[] = runsIn(first)): Promise<ShopPlan> {
  const plan = await solve(preferring(changed, preferred), UNHURRIED);
  expect(checkShopPlan(changed, plan)).toEqual([]);
  return plan;
}

const withDemand = (day: number, factor: number): ShopProblem => {
  const demand = Object.entries(problem.days[day]!.demand).map(([id, amount]) => [id, Math.round(amount * factor)]);
  return { ...problem, days: problem.days.with(day, { ...problem.days[day]!, demand: Object.fromEntries(demand) }) };
};

const changedDays = (plan: ShopPlan): number[] =>
  runsIn(plan).flatMap((runs, day) => (JSON.stringify(runs) === JSON.stringify(runsIn(first)[day]) ? [] : [day]));

beforeAll(async () => {
  first = await solve(problem, UNHURRIED);
});

test('a search that proves nothing ends by itself, and the same problem gives the same plan', async () => {
  expect(first.status).toBe('feasible');
  expect(await solve(structuredClone(problem), UNHURRIED)).toEqual(first);
});

test('a small rise of demand changes no run', async () => {
  expect(changedDays(await replan(withDemand(4, 1.02)))).toEqual([]);
});

test('runs that no longer fit are mended, and the next three days stay', async () => {
  const changed = withDemand(8, 0);
  const pinned = runsIn(first).map((fixedRuns, day) => ({ ...changed.days[day]!, fixedRuns }));
  expect((await solve({ ...changed, days: pinned }, UNHURRIED)).warnings).toContainEqual(
    expect.objectContaining({ code: 'pin-reduced' }),
  );
  const days = changedDays(await replan(changed));
  expect(days[0]).toBeGreaterThanOrEqual(3);
  expect(days.length).toBeLessThanOrEqual(3);
});

test('a new last day is planned, and the others stay', async () => {
  const plan = await replan(problem, runsIn(first).slice(0, 12));
  expect(runsIn(plan).slice(0, 12)).toEqual(runsIn(first).slice(0, 12));
  expect(plan.days[12]!.runTime).toBeGreaterThan(0);
});

test('preferred runs that cost far more than others are given up', async () => {
  const idle = problem.days.map(() => []);
  expect((await replan(problem, idle)).totalCost).toBeLessThan(first.totalCost! + 0.01 * worthOf(problem));
});
