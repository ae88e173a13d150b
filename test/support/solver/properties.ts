import assert from 'node:assert/strict';
import { solve, type Plan, type Problem } from '../../../src/solver';
import { solveAudited } from './audit';
import { bestPlans, deliveriesOf } from './brute-force';
import { checkPlan } from './check-plan';
import { checkReasons } from './check-reasons';
import { mixed, seeded } from './generators';
import { plainMilp, type Totals } from './plain-milp';
import { SHAPE_NAMES, SHAPES } from './shapes';

const AMPLE_TIME = { timeLimitSeconds: 50 };

export const runTimesOf = (plan: Plan): number[] => plan.days.map((day) => day.runTime);
export const totalsOf = (plan: Plan): Totals => ({ runTime: plan.totalRunTime, delivered: plan.totalDelivered });

export const withPreferred = (problem: Problem, preferred: (number | undefined)[]): Problem => ({
  ...problem,
  days: problem.days.map((day, at) => ({ ...day, preferredRunTime: preferred[at] })),
});

export async function solveToProof(problem: Problem): Promise<Plan> {
  const plan = await solve(problem, AMPLE_TIME);
  assert.deepEqual(checkPlan(problem, plan), []);
  assert.equal(plan.status, 'optimal');
  return plan;
}

export const tinyProblem = (seed: number): Problem => mixed(seed, { products: 3, days: 4, size: 3 });

export const smallProblem = (seed: number): Problem =>
  SHAPES[SHAPE_NAMES[seed % SHAPE_NAMES.length]!](mixed(seed, { products: 6, days: 8, size: 20 }), seed);

/** Runs `work` with a clock that gains a millisecond at each reading, so that a time limit comes at a known step. */
export async function withCountedClock<Result>(work: () => Promise<Result>): Promise<Result> {
  let readings = 0;
  Object.defineProperty(performance, 'now', { value: () => readings++, configurable: true });
  try {
    return await work();
  } finally {
    Reflect.deleteProperty(performance, 'now');
  }
}

/** What must hold for the problem of any seed. The tests try a few hundred seeds of each, the cross-check thousands. */
export const PROPERTIES: Record<string, (seed: number) => Promise<void>> = {
  async 'the plan is the one that brute force ranks first'(seed) {
    const draw = seeded(seed);
    const plain = tinyProblem(seed);
    const best = bestPlans(plain);
    const [kind, chosen] = [draw(0, 3), best[draw(0, best.length - 1)]!];
    const preferred = chosen.runTimes.map(
      (runTime) => [undefined, runTime, draw(0, 1) ? runTime : undefined, draw(0, 3)][kind],
    );
    const rank = (runTimes: number[]): number =>
      runTimes.reduce((sum, runTime, day) => {
        return sum + (runTimes.length - day) * runTime - 1000 * Math.abs(runTime - (preferred[day] ?? runTime));
      }, 0);
    const plan = await solveToProof(withPreferred(plain, preferred));
    assert.deepEqual(totalsOf(plan), { runTime: chosen.runTime, delivered: chosen.delivered });
    assert.ok(
      best.some(({ runTimes }) => runTimes.join() === runTimesOf(plan).join()),
      'a pin is not kept',
    );
    assert.equal(rank(runTimesOf(plan)), Math.max(...best.map(({ runTimes }) => rank(runTimes))));
  },

  async 'each reason is true, by brute force'(seed) {
    const problem = tinyProblem(seed);
    assert.deepEqual(await checkReasons(problem, await solveToProof(problem), deliveriesOf), []);
  },

  async 'both totals are those of the plain MILP'(seed) {
    const problem = smallProblem(seed);
    const { runTime, delivered } = await plainMilp(problem);
    assert.deepEqual(totalsOf(await solveToProof(problem)), { runTime, delivered });
  },

  async 'no cut, bound or dropped node rules out the best plan of the plain MILP'(seed) {
    const problem = SHAPES[SHAPE_NAMES[seed % SHAPE_NAMES.length]!](
      mixed(seed, { products: 5, days: 10, size: 20 }),
      seed,
    );
    await solveAudited(problem, await plainMilp(problem));
  },

  async "solving again with some or all of a plan's run times preferred keeps them"(seed) {
    const problem = SHAPES[SHAPE_NAMES[seed % SHAPE_NAMES.length]!](
      mixed(seed, { products: 8, days: 14, size: 30 }),
      seed,
    );
    const latest = await solveToProof(
      withPreferred(
        problem,
        problem.days.map((_, day) => (day < 5 ? 0 : undefined)),
      ),
    );
    assert.deepEqual(totalsOf(latest), totalsOf(await solveToProof(problem)));
    assert.deepEqual(await solveToProof(withPreferred(problem, runTimesOf(latest))), latest);
    const some = runTimesOf(latest).map((runTime, day) => (day % 3 ? runTime : undefined));
    const again = runTimesOf(await solveToProof(withPreferred(problem, some)));
    assert.deepEqual(
      some.map((runTime, day) => runTime ?? again[day]),
      again,
    );
  },

  async 'a search that is stopped early gives a valid plan and true bounds'(seed) {
    const problem = SHAPES[SHAPE_NAMES[seed % SHAPE_NAMES.length]!](
      mixed(seed, { products: 12, days: 16, size: 40 }),
      seed,
    );
    const best = totalsOf(await solveToProof(problem));
    for (const milliseconds of [1, 10, 20, 30, 40, 60, 80, 120, 200]) {
      const plan = await withCountedClock(() => solve(problem, { timeLimitSeconds: milliseconds / 1000 }));
      assert.deepEqual(checkPlan(problem, plan), []);
      assert.ok(plan.bounds.runTime >= best.runTime && plan.bounds.delivered >= best.delivered, 'a bound is too low');
      assert.ok(
        plan.days.every((day) => day.limitedBy.length > 0),
        'a day has no reason',
      );
    }
  },
};
