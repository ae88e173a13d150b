import { costTolerance } from '../../model/cost';
import type { PlanSummary } from '../../model/plan.schema';

/** Whether a plan beats another of the same problem. */
export function isBetter(plan: PlanSummary, than: PlanSummary, objective: 'run-time' | 'demand'): boolean {
  const [cost, costBefore] = [plan, than].map(({ totalCost, totalUnmet }) => totalCost ?? totalUnmet) as [
    number,
    number,
  ];
  const saved = Math.abs(costBefore - cost) < costTolerance(cost) ? 0 : costBefore - cost;
  const longer = plan.totalRunTime - than.totalRunTime;
  return (objective === 'demand' ? saved || longer : longer || saved) > 0;
}
