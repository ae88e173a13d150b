import { Injectable } from '@nestjs/common';
import type { Counter, Histogram } from 'prom-client';
import { Database } from '../../platform/database/database';
import { Metrics } from '../../platform/observability/metrics';
import type { PlanSummary } from '../../model/plan.schema';

@Injectable()
export class PlanningMetrics {
  readonly failures: Counter;
  private readonly eventToPlan: Histogram;
  private readonly solveTime: Histogram;
  private readonly gap: Histogram;

  constructor(metrics: Metrics, { prisma }: Database) {
    this.failures = metrics.counter('plan_failures_total', 'Attempts to plan a line that failed.');
    this.eventToPlan = metrics.histogram(
      'event_to_plan_seconds',
      'From storing the oldest change that a version includes to storing the version.',
    );
    this.solveTime = metrics.histogram('solve_seconds', "The solver's time for a version.", ['status']);
    this.gap = metrics.histogram(
      'solve_gap_ratio',
      'How far a total may be below the best, as a share of its bound.',
      ['objective'],
      [0, 0.0001, 0.001, 0.01, 0.1],
    );
    metrics.gauge('lines_waiting', 'Lines that wait for a plan, apart from failing ones.', () =>
      prisma.line.count({ where: { waitingSince: { not: null }, failure: null } }),
    );
    metrics.gauge('lines_failing', 'Lines whose last attempt failed.', () =>
      prisma.line.count({ where: { waitingSince: { not: null }, failure: { not: null } } }),
    );
  }

  versionStored(
    { status, totalRunTime, totalDelivered, bounds }: PlanSummary,
    solveSeconds: number,
    waitedSeconds: number,
  ): void {
    // A line that only rolled had no event to wait for.
    if (waitedSeconds >= 0) this.eventToPlan.observe(waitedSeconds);
    this.solveTime.observe({ status }, solveSeconds);
    this.gap.observe({ objective: 'run-time' }, bounds.runTime && 1 - totalRunTime / bounds.runTime);
    this.gap.observe({ objective: 'delivered' }, bounds.delivered && 1 - totalDelivered / bounds.delivered);
  }
}
