import type { DemandMode } from '../service/demand/demand.schema';
import type { SheetFlags } from './sheet-flags';

export interface SendFlags extends SheetFlags {
  line?: string;
  mode?: DemandMode;
  brokers?: string;
  url?: string;
  dryRun?: boolean;
}
