import type * as Wide from '../model/plan.schema';

// What `solve` gives for a `Problem`. Programs list these codes and fields in full, so a shop's must not show here.

type With<Type, Changes> = Omit<Type, keyof Changes> & Changes;

export type Reason = With<
  Omit<Wide.Reason, 'batchId'>,
  { code: Exclude<Wide.Reason['code'], 'min-run-time' | 'cost' | 'unproven'> }
>;
export type ProductDay = Omit<Wide.ProductDay, 'received' | 'backlog'>;
export type PlanDay = With<Omit<Wide.PlanDay, 'runs' | 'shortages'>, { limitedBy: Reason[]; products: ProductDay[] }>;
export type Plan = With<Wide.Plan, { days: PlanDay[] }>;
