import type { LineSheetFlags } from './sheet-flags';

export interface ReplayFlags extends LineSheetFlags {
  known?: number;
  timeLimit: number;
  json?: boolean;
}
