const DEFAULT_LATE_COST = 0.02;

/** In lost units of value 1: for a unit and a day, or for a changeover. */
export interface CostRates {
  late: number;
  low: number;
  stock: number;
  changeover: number;
}

export function costsOf({
  products,
  costs,
}: {
  products: readonly { maxDelayDays?: number; safetyStock?: number }[];
  costs?: Partial<CostRates>;
}): CostRates {
  const timeMatters = products.some(({ maxDelayDays, safetyStock }) => maxDelayDays || safetyStock);
  const late = costs?.late ?? (timeMatters ? DEFAULT_LATE_COST : 0);
  return { late, low: costs?.low ?? late / 2, stock: costs?.stock ?? 0, changeover: costs?.changeover ?? 1 };
}

/** Batches that name no machine share the one whose id is empty. */
export function machineOf({ machine = '' }: { machine?: string }): string {
  return machine;
}

export function hoursOf(day: { maxRunTime: number; machineTime?: Record<string, number> }, machine: string): number {
  return day.machineTime && Object.hasOwn(day.machineTime, machine) ? day.machineTime[machine]! : day.maxRunTime;
}

/** With batches, the most run time would favour the slowest batch. */
export function objectiveOf(problem: { objective?: 'run-time' | 'demand'; batches?: unknown }): 'run-time' | 'demand' {
  return problem.objective ?? (problem.batches ? 'demand' : 'run-time');
}
