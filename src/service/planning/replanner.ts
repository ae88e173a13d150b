import { Injectable } from '@nestjs/common';
import { Database } from '../../platform/database/database';
import { isOutage, isOverrun } from '../../platform/database/outage';
import { Refusal } from '../../platform/http/refusal';
import { Log, messageOf } from '../../platform/observability/log';
import { failLease, Overtaken, releaseLease, type Lease } from './leases';
import { LinePlanning } from './line-planning';
import { PlanningMetrics } from './planning-metrics';

const OVERRUN = 'the database took too long to read or store it: raise statement_timeout in DATABASE_URL';

/** Has a claimed line planned, and hands it back if that fails. */
@Injectable()
export class Replanner {
  constructor(
    private readonly database: Database,
    private readonly planning: LinePlanning,
    private readonly metrics: PlanningMetrics,
    private readonly log: Log,
  ) {}

  /** Never rejects. Where even the lease cannot be given back, it runs out by itself. `lost` ends the solve. */
  async replan(lease: Lease, lost: AbortSignal): Promise<void> {
    try {
      await this.planning.plan(lease, lost);
    } catch (error) {
      const stopping = error instanceof Refusal && error.status === 503;
      const lineAtFault = !(error instanceof Overtaken || stopping || isOutage(error));
      const about = { lineId: lease.lineId, error: isOverrun(error) ? OVERRUN : messageOf(error) };
      if (lineAtFault) {
        this.metrics.failures.inc();
        this.log.error({ ...about, stack: (error as Error).stack }, 'Planning failed');
      } else this.log.info(about, 'Planning was interrupted and will start again');
      const { prisma } = this.database;
      await (lineAtFault ? failLease(prisma, lease, about.error) : releaseLease(prisma, lease)).catch(() => undefined);
    }
  }
}
