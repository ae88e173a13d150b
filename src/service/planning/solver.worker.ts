import { InputError } from '../../input/input-error';
import { readJson } from '../../input/json';
import { cureShortage, type Diagnosis } from '../../ledger/cures/cure-shortage';
import { isBetter } from '../../ledger/posing/is-better';
import {
  linePlan,
  plannedDays,
  poseProblem,
  type LineFacts,
  type PosedProblem,
} from '../../ledger/posing/pose-problem';
import { objectiveOf } from '../../model/defaults';
import type { Plan, PlanSummary } from '../../model/plan.schema';
import type { ShopProblem } from '../../model/shop.schema';
import { advise, solve } from '../../solver';
import type { ShopAdvice } from '../../solver/advice.schema';
import { unpackDemand } from '../demand/packed-demand';
import { parsePlanned, planDiff, type StoredPlanned } from '../plans/plan-diff';
import type { NewVersion } from '../plans/store-version';
import { changedDates, storedPlan, type StoredDay } from '../plans/stored-plan';
import type { Snapshot } from './snapshot';
import type { WhatIfResult } from './what-if.schema';

// These run on a solver thread. Plans leave it as JSON: copying a million objects would stall the main thread.

interface Timed {
  timeLimitSeconds: number;
}

export interface LineTask extends Timed {
  snapshot: Snapshot;
  /** Even for the inputs of the latest version, and with every day as changed. */
  mustPublish: boolean;
}

export type LineOutcome = NewVersion | 'no-demand' | 'same-plan';

export async function planLine({ snapshot, mustPublish, timeLimitSeconds }: LineTask): Promise<LineOutcome> {
  const { latest, again } = snapshot;
  const posed = poseProblem(factsOf(snapshot));
  if (!posed) return 'no-demand';
  const sameInputs = !mustPublish && posed.inputsDigest === latest?.inputsDigest;
  const before = sameInputs ? (JSON.parse(latest.summary) as PlanSummary) : undefined;
  if (before && !posed.thaws && !(again && before.status !== 'optimal')) return 'same-plan';

  const started = performance.now();
  const plan = await solvePosed(posed, timeLimitSeconds);
  const solveSeconds = Math.round((performance.now() - started) * 10) / 10_000;
  const stored = storedPlan(posed.problem, plan);
  const changed = changedDates(JSON.parse((!mustPublish && latest?.days) || '[]') as StoredDay[], stored.days);
  if (before) {
    const differs = changed.length > 0 || JSON.stringify(plan.warnings) !== JSON.stringify(before.warnings);
    if (!(posed.thaws ? differs : isBetter(plan, before, objectiveOf(posed.problem)))) return 'same-plan';
  }
  const { inputsDigest, pinnedDates, frozenDates } = posed;
  return {
    ...stored,
    inputsDigest,
    pinnedDates,
    frozenDates,
    problem: JSON.stringify(posed.problem),
    unknownDemand: JSON.stringify(posed.unknownDemand),
    planned: plannedDays(posed, plan),
    changedDates: changed,
    solveSeconds,
  };
}

interface WhatIfTask extends Timed {
  snapshot: Snapshot;
  base?: StoredPlanned & { version: number };
  changeCount: number;
}

export async function planWhatIf({ snapshot, base, changeCount, timeLimitSeconds }: WhatIfTask): Promise<string> {
  const posed = poseOrRefuse(snapshot);
  const plan = await solvePosed(posed, timeLimitSeconds);
  const diff = planDiff(base && parsePlanned(base), { ...posed, plan });
  return JSON.stringify({ plan, diff, baseVersion: base?.version ?? null, changeCount } satisfies WhatIfResult);
}

export function adviseLine({ snapshot, timeLimitSeconds }: Timed & { snapshot: Snapshot }): Promise<ShopAdvice> {
  return advise(poseOrRefuse(snapshot).problem, { timeLimitSeconds, timeUnit: snapshot.settings.timeUnit });
}

export function cureLine({
  snapshot,
  timeLimitSeconds,
  ...asked
}: Timed & { snapshot: Snapshot; productId: string; date: string }): Promise<Diagnosis> {
  poseOrRefuse(snapshot);
  return cureShortage(factsOf(snapshot), asked, {
    timeLimitSeconds,
    solve: (problem, seconds) => solve(problem, { timeLimitSeconds: seconds }),
  });
}

export async function solveRequest({ body, timeLimitSeconds }: Timed & { body: Uint8Array }): Promise<string> {
  return JSON.stringify(await solve(readJson(body) as ShopProblem, { timeLimitSeconds }));
}

export function adviseRequest({ body, timeLimitSeconds }: Timed & { body: Uint8Array }): Promise<ShopAdvice> {
  return advise(readJson(body) as ShopProblem, { timeLimitSeconds });
}

async function solvePosed(posed: PosedProblem, timeLimitSeconds: number): Promise<Plan> {
  return linePlan(posed, await solve(posed.problem, { timeLimitSeconds }));
}

function factsOf(snapshot: Snapshot): LineFacts {
  return { ...snapshot, demand: snapshot.demand.map(unpackDemand) };
}

function poseOrRefuse(snapshot: Snapshot): PosedProblem {
  const posed = poseProblem(factsOf(snapshot));
  if (!posed)
    throw InputError.at(
      'demand',
      `there is none within the horizon from ${snapshot.morning.date}, so there is nothing to plan`,
    );
  return posed;
}
