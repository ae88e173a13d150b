import type { RequestMode } from '../service/demand/demand.schema';
import type { SheetFlags } from './sheet-flags';

export interface SendFlags extends SheetFlags {
  line?: string;
  mode?: RequestMode;
  brokers?: string;
  url?: string;
  dryRun?: boolean;
}
