import { Injectable } from '@nestjs/common';
import type { Counter } from 'prom-client';
import { Metrics } from '../../platform/observability/metrics';

/** Counts what changed nothing for being stale. A count that keeps rising points to a mistyped revision. */
@Injectable()
export class StaleUpdates {
  private readonly counter: Counter;

  constructor(metrics: Metrics) {
    this.counter = metrics.counter('stale_updates_total', 'Demand updates and reports that lost to a stored revision.');
  }

  /** Call it once they are committed. Returns their number. */
  count(taken: readonly { stale: boolean }[]): number {
    const stale = taken.filter((one) => one.stale).length;
    this.counter.inc(stale);
    return stale;
  }
}
