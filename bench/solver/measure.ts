// measure.ts own|milp SECONDS < problem.json. Each problem gets a process of its own, so that its first call is cold and
// the peak memory is its alone. Loading the solver is not timed, and for HiGHS neither is compiling its WebAssembly.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as Library from '../../src/solver';
import { highs, plainMilp } from '../../test/support/solver/plain-milp';
import { median, type Result } from './result';

/** A call that takes less than `ifBelowMs` is repeated for at least `forMs`. */
const REPEATS = { ifBelowMs: 5000, forMs: 700 };

type Solve = (problem: Library.Problem) => Promise<Pick<Result, 'proven' | 'runTime' | 'delivered' | 'gap'>>;

async function load(solver: string, timeLimitSeconds: number): Promise<Solve> {
  if (solver === 'milp') return highs().then(() => (problem) => plainMilp(problem, timeLimitSeconds));
  // The build, because tsx's way of importing slows calls between files.
  const { solve } = createRequire(__filename)('../../dist/solver') as typeof Library;
  return async (problem) => {
    const { status, totalRunTime, totalDelivered, bounds } = await solve(problem, { timeLimitSeconds });
    const gap = Math.max(bounds.runTime / totalRunTime, bounds.delivered / totalDelivered) - 1;
    return { proven: status === 'optimal', runTime: totalRunTime, delivered: totalDelivered, gap };
  };
}

async function measure(): Promise<void> {
  const solve = await load(process.argv[2]!, Number(process.argv[3]));
  const problem = JSON.parse(readFileSync(0, 'utf8')) as Library.Problem;
  const timed = async () => {
    const started = performance.now();
    return { ...(await solve(problem)), milliseconds: performance.now() - started };
  };
  const { milliseconds: cold, proven, runTime, delivered, gap } = await timed();
  const peakMiB = process.resourceUsage().maxRSS / 1024;
  const later: number[] = [];
  const end = performance.now() + REPEATS.forMs;
  while (cold < REPEATS.ifBelowMs && performance.now() < end) later.push((await timed()).milliseconds);
  const warm = later.length > 0 ? median(later) : cold;
  console.log(JSON.stringify({ cold, warm, proven, runTime, delivered, gap, peakMiB } satisfies Result));
}

void measure();
