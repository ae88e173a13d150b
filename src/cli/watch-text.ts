import { grouped } from '../input/limits';
import { totalOf } from '../input/quantities';
import type { PlanReady, PlanReadyEvent } from '../service/plans/plan-ready.schema';
import { textTable } from './text-table';

const DAYS_LISTED = 14;
const RUNS_LISTED = 8;

type Day = PlanReady['plan']['days'][number];

/** A line of totals. Those say little of a plan with batches or waiting orders, so its changed days follow. */
export function eventText({ time, data: { lineId, version, plan, changedDates } }: PlanReadyEvent): string {
  const totals = `run time ${plan.totalRunTime}, delivered ${grouped(plan.totalDelivered)}, unmet ${grouped(plan.totalUnmet)}`;
  const summary = `${time}  ${lineId} version ${version}: ${plan.status}, ${totals}; ${changedDates.length} of ${plan.days.length} days changed`;
  const changed = plan.days.filter(({ date }) => changedDates.includes(date));
  const hasRuns = plan.days.some(({ runs }) => runs);
  const waits = plan.days.some(({ products }) => products?.some(({ backlog }) => backlog));
  if (changed.length === 0 || !(hasRuns || waits)) return summary;

  const rows = changed
    .slice(0, DAYS_LISTED)
    .map((day) => [day.date, grouped(day.runTime), total(day, 'backlog'), total(day, 'unmet'), runsOf(day)]);
  const table = textTable(
    [['Date', 'Run time', 'Backlog', 'Unmet', hasRuns ? 'Runs (* after a changeover)' : ''], ...rows],
    'lrrrl',
  );
  const more = changed.length > rows.length ? [`and ${changed.length - rows.length} more`] : [];
  return [summary, ...[...table.split('\n'), ...more].map((line) => `  ${line}`)].join('\n');
}

/** An event that would be too large has no products. */
function total({ products }: Day, field: 'backlog' | 'unmet'): string {
  return products
    ? grouped(
        totalOf(
          products.map((product) => ({ backlog: 0, ...product })),
          field,
        ),
      )
    : '?';
}

function runsOf({ runs = [] }: Day): string {
  const first = runs
    .slice(0, RUNS_LISTED)
    .map(({ batchId, runTime, changeover }) => `${changeover ? '*' : ''}${batchId} ${grouped(runTime)}`);
  return [...first, ...(runs.length > first.length ? [`and ${runs.length - first.length} more`] : [])].join(', ');
}
