// Run by run.ts in a process of its own for each work and solver, so that each starts cold and has its own peak memory.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { Clock } from '../../../src/solver/model/clock';
import type * as Library from '../../../src/solver';
import { FirstPlan } from '../../../src/solver/shop/first-plan';
import { readShop } from '../../../src/solver/shop/read-shop';
import { toolsFor } from '../../../src/solver/shop/tools';
import { checkShopPlan, runsIn } from '../../../test/support/solver/check-shop-plan';
import { seeded } from '../../../test/support/solver/generators';
import { plainShopMilp } from '../../../test/support/solver/plain-shop';
import { preferring } from '../../../test/support/solver/shop-properties';
import { costFirst } from '../../../test/support/solver/shop-terms';
import type { Result, Solver } from './result';
import { works, type ShopSettings } from './works';

const CHANGES = 5;

// The build, because tsx's way of importing slows calls between files.
const { solve } = createRequire(__filename)('../../../dist/solver') as typeof Library;
const [place, solver, settingsJson] = process.argv.slice(2) as [string, Solver, string];
const settings = JSON.parse(settingsJson) as ShopSettings;

async function solved(problem: Library.ShopProblem, timeLimitSeconds?: number): Promise<[Result, Library.ShopPlan]> {
  const started = performance.now();
  const plan = await solve(problem, { timeLimitSeconds });
  const [seconds, peakMiB] = [(performance.now() - started) / 1000, process.resourceUsage().maxRSS / 1024];
  assert.deepEqual(checkShopPlan(problem, plan), []);
  const { status, totalRunTime: runTime, totalCost, bounds } = plan;
  const bound = costFirst(problem) ? bounds.cost : bounds.runTime;
  return [{ seconds, proven: status === 'optimal', runTime, cost: totalCost!, bound, peakMiB }, plan];
}

/** Each change moves one day's demand by a tenth, up and down in turn. Returns the slowest replan. */
async function replanned(problem: Library.ShopProblem): Promise<Result> {
  const draw = seeded(settings.seed);
  const results: Result[] = [];
  let last = runsIn((await solved(problem))[1]);
  for (let change = 0; change < CHANGES; change++) {
    const { demand } = problem.days[draw(0, problem.days.length - 1)]!;
    for (const id of Object.keys(demand)) demand[id] = Math.round(demand[id]! * (change % 2 ? 0.9 : 1.1));
    const [result, plan] = await solved(preferring(problem, last));
    const changed = runsIn(plan).filter((runs, day) => JSON.stringify(runs) !== JSON.stringify(last[day]));
    results.push({ ...result, changedDays: changed.length });
    last = runsIn(plan);
  }
  const changedDays = Math.max(...results.map((result) => result.changedDays!));
  return { ...results.sort((a, b) => b.seconds - a.seconds)[0]!, changedDays };
}

/** The rule that gives the search its start: each morning, the batches that serve most of the next week's orders. */
function dayByDay(problem: Library.ShopProblem): Result {
  const started = performance.now();
  const read = readShop(problem);
  const { fitter, clock } = toolsFor(read, new Clock(Infinity));
  const { runTime = null, cost = null } = fitter.fit(new FirstPlan(read.shop, read.pins).make(clock.late)) ?? {};
  return { seconds: (performance.now() - started) / 1000, proven: false, runTime, cost };
}

async function measure(): Promise<Result> {
  const problem = await works(settings)[Number(place)]!.problem();
  if (solver === 'replan') return replanned(problem);
  if (solver === 'dayByDay') return dayByDay(problem);
  if (solver !== 'milp') return (await solved(problem, solver === 'quick' ? 1 : undefined))[0];
  const started = performance.now();
  return { ...(await plainShopMilp(problem, settings.cap)), seconds: (performance.now() - started) / 1000 };
}

void measure().then((result) => console.log(JSON.stringify(result)));
