/** One solver on one problem. */
export interface Result {
  seconds: number;
  proven: boolean;
  /** Null: no plan. */
  runTime: number | null;
  cost: number | null;
  /** On the first objective. */
  bound?: number | null;
  peakMiB?: number;
  /** Of a replan: the machines' days that have other runs than in the last plan. */
  changedDays?: number;
}

export const SOLVERS = {
  quick: 'this solver, 1 s',
  own: 'this solver',
  replan: 'after a small change',
  dayByDay: 'day by day',
  milp: 'plain MILP',
  highspy: 'native HiGHS',
  cpsat: 'CP-SAT',
} as const;

export type Solver = keyof typeof SOLVERS;
export type Results = Partial<Record<Solver, Result>>;
