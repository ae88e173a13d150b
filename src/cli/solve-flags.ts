import type { LineSheetFlags } from './sheet-flags';

export interface SolveFlags extends LineSheetFlags {
  json?: boolean;
  timeLimit: number;
  demand?: string;
  dryRun?: boolean;
  out?: string;
  exportLp?: string;
  advise?: boolean;
}
