export { InputError, type FieldError } from '../input/input-error';
export type {
  Plan as ShopPlan,
  PlanDay as ShopPlanDay,
  PlannedRun,
  ProductDay as ShopProductDay,
  Reason as ShopReason,
  Shortage,
  Warning,
} from '../model/plan.schema';
export type { Problem, ProblemDay, Product } from '../model/problem.schema';
export type { Batch, Costs, Run, ShopDay, ShopProblem, ShopProduct, WaitingOrder } from '../model/shop.schema';
export type { Advice, ShopAdvice, ShopSuggestion, Suggestion } from './advice.schema';
export { advise } from './advise';
export type { AdviseOptions, Progress, SolveOptions } from './options';
export type { Plan, PlanDay, ProductDay, Reason } from './released-types';
export { solve, toLpFile } from './solve';
