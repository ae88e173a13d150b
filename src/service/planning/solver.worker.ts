import { InputError } from '../../input/input-error';
import { readJson } from '../../input/json';
import { unknownProductWarnings } from '../../ledger/posing/unknown-products';
import { parsePlanned, planDiff, type StoredPlanned } from '../plans/plan-diff';
import type { NewVersion } from '../plans/store-version';
import { changedDates, storedPlan, type StoredDay } from '../plans/stored-plan';
import { advise, solve } from '../../solver';
import type { Advice } from '../../solver/advice.schema';
import type { Plan } from '../../solver/plan.schema';
import type { Problem } from '../../solver/problem.schema';
import { poseProblem, type PosedProblem } from '../../ledger/posing/pose-problem';
import type { Snapshot } from './snapshot';
import type { WhatIfResult } from './what-if.schema';

// These run on a solver thread. Plans leave it as JSON: copying a million objects would stall the main thread.

interface Timed {
  timeLimitSeconds: number;
}

export interface LineTask extends Timed {
  snapshot: Snapshot;
}

export type LineOutcome = NewVersion | 'no-demand' | 'same-inputs';

export async function planLine({ snapshot, timeLimitSeconds }: LineTask): Promise<LineOutcome> {
  const { latest } = snapshot;
  const posed = poseProblem(snapshot);
  if (!posed) return 'no-demand';
  if (posed.inputsDigest === latest?.inputsDigest) return 'same-inputs';

  const started = performance.now();
  const plan = await solvePosed(posed, timeLimitSeconds);
  const solveSeconds = Math.round((performance.now() - started) * 10) / 10_000;
  const stored = storedPlan(posed.problem, plan);
  return {
    ...posed,
    ...stored,
    problem: JSON.stringify(posed.problem),
    unknownDemand: JSON.stringify(posed.unknownDemand),
    changedDates: changedDates(JSON.parse(latest?.days ?? '[]') as StoredDay[], stored.days),
    solveSeconds,
  };
}

export async function planWhatIf({
  snapshot,
  base,
  timeLimitSeconds,
}: Timed & { snapshot: Snapshot; base?: StoredPlanned & { version: number } }): Promise<string> {
  const posed = poseOrRefuse(snapshot);
  const plan = await solvePosed(posed, timeLimitSeconds);
  const diff = planDiff(base && parsePlanned(base), { ...posed, plan });
  return JSON.stringify({ plan, diff, baseVersion: base?.version ?? null } satisfies WhatIfResult);
}

export function adviseLine({ snapshot, timeLimitSeconds }: Timed & { snapshot: Snapshot }): Promise<Advice> {
  return advise(poseOrRefuse(snapshot).problem, { timeLimitSeconds, timeUnit: snapshot.settings.timeUnit });
}

export async function solveRequest({ body, timeLimitSeconds }: Timed & { body: Uint8Array }): Promise<string> {
  return JSON.stringify(await solve(readJson(body) as Problem, { timeLimitSeconds }));
}

export function adviseRequest({ body, timeLimitSeconds }: Timed & { body: Uint8Array }): Promise<Advice> {
  return advise(readJson(body) as Problem, { timeLimitSeconds });
}

async function solvePosed({ problem, unknownDemand }: PosedProblem, timeLimitSeconds: number): Promise<Plan> {
  const plan = await solve(problem, { timeLimitSeconds });
  return { ...plan, warnings: [...plan.warnings, ...unknownProductWarnings(unknownDemand)] };
}

function poseOrRefuse(snapshot: Snapshot): PosedProblem {
  const posed = poseProblem(snapshot);
  if (!posed)
    throw InputError.at(
      'demand',
      `there is none within the horizon from ${snapshot.firstOpenDay}, so there is nothing to plan`,
    );
  return posed;
}
