/** The service's own types for its public routes. Only types cross over, so none of its schemas is bundled. */
export type {
  DemandPreview,
  DemandReceipt,
  PostedUpdate,
  StoredDemand,
} from '../../../src/service/demand/demand.schema';
export type { Page } from '../../../src/input/paging';
export type { DeadLetter } from '../../../src/service/intake/dead-letter.schema';
export type { Cause } from '../../../src/service/lines/cause.schema';
export type { DayHours, Line, LineStatus, ListedLine } from '../../../src/service/lines/line.schema';
export type { PastDay } from '../../../src/service/past-days/past-day.schema';
export type { Pin } from '../../../src/ledger/facts/pin.schema';
export type { WhatIfResult } from '../../../src/service/planning/what-if.schema';
export type { InputChange, PlanDiff } from '../../../src/service/plans/plan-diff.schema';
export type { PlanReady } from '../../../src/service/plans/plan-ready.schema';
export type { ListedVersion, PlanVersion } from '../../../src/service/plans/plan-version.schema';
export type { Caller, Role } from '../../../src/platform/access/caller.schema';
export type { ProblemDetails } from '../../../src/platform/http/problem-details.schema';
export type { DayReport } from '../../../src/ledger/facts/report.schema';
export type { Advice, Suggestion } from '../../../src/solver/advice.schema';
export type { PlanDay, PlanSummary, ProductDay, Reason, Warning } from '../../../src/solver/plan.schema';
export type { Problem, Product } from '../../../src/solver/problem.schema';
export type { Understood } from '../../../src/spreadsheets/understood.schema';
