/** One solver on one problem. */
export interface Result {
  /** In milliseconds: the first call in a new process. */
  cold: number;
  /** The median of later calls. The same as `cold` where one call takes so long that it is not repeated. */
  warm: number;
  proven: boolean;
  runTime: number | null;
  delivered: number | null;
  /** The larger of the proven gaps, as a share. For a baseline, that of the solve that was stopped. Null: no plan. */
  gap: number | null;
  peakMiB: number;
}

export const SOLVERS = {
  own: 'this solver',
  replan: 'from the last plan',
  milp: 'plain MILP',
  highspy: 'native HiGHS',
  cpsat: 'CP-SAT',
} as const;

export type Solver = keyof typeof SOLVERS;
export type Results = Partial<Record<Solver, Result[]>>;

export const isBaseline = (solver: string): boolean => solver !== 'own' && solver !== 'replan';

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]!;
