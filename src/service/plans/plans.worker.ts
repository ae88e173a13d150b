import type { Plan } from '../../model/plan.schema';
import { planToCsv, planToWorkbook } from '../../spreadsheets';
import { parsePlanned, planDiff, type StoredPlanned } from './plan-diff';
import type { PlanDiff } from './plan-diff.schema';

export async function download({
  plan,
  format,
  ...labels
}: {
  plan: string;
  format: 'csv' | 'xlsx';
  name: string;
  timeUnit?: string;
  version?: number;
}): Promise<Uint8Array> {
  const parsed = JSON.parse(plan) as Plan;
  return format === 'csv' ? Buffer.from(planToCsv(parsed)) : planToWorkbook(parsed, labels);
}

export function diff({ before, after }: { before?: StoredPlanned; after: StoredPlanned }): PlanDiff {
  return planDiff(before && parsePlanned(before), parsePlanned(after));
}
