import { Injectable } from '@nestjs/common';
import type { Prisma } from '../../generated/prisma/client';
import { isLarge } from '../lines/line-size';
import { readLine, type LineState } from '../lines/line-state';
import { storeVersion } from '../plans/store-version';
import { Clock } from '../../platform/clock';
import { Config } from '../../platform/config/config';
import { Database } from '../../platform/database/database';
import { isOutage, isOverrun } from '../../platform/database/outage';
import { Refusal } from '../../platform/http/refusal';
import { Log, messageOf } from '../../platform/observability/log';
import type { PlanSummary } from '../../solver/plan.schema';
import { failLease, leaseCompletion, Overtaken, releaseLease, type Completion, type Lease } from './leases';
import { PlanningMetrics } from './planning-metrics';
import { quickSnapshot, takeSnapshot, type Snapshot } from './snapshot';
import { SolverService } from './solver.service';

const SECONDS_OF_A_SLOW_SOLVE = 1;
const OVERRUN = 'the database took too long to read or store it: raise statement_timeout in DATABASE_URL';

/** Brings one claimed line's plan up to date. */
@Injectable()
export class Replanner {
  constructor(
    private readonly config: Config,
    private readonly database: Database,
    private readonly solver: SolverService,
    private readonly metrics: PlanningMetrics,
    private readonly clock: Clock,
    private readonly log: Log,
  ) {}

  /** Never rejects. Where even the lease cannot be given back, it runs out by itself. `lost` ends the solve. */
  async replan(lease: Lease, lost: AbortSignal): Promise<void> {
    try {
      await this.plan(lease, lost);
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

  private async plan(lease: Lease, lost: AbortSignal): Promise<void> {
    const { lineId } = lease;
    const started = performance.now();
    const { row, snapshot } = await this.read(lineId);
    const outcome = snapshot.demand.length === 0 ? 'no-demand' : await this.solver.planLine({ snapshot }, lost);
    const change = row.lastChange;
    const { prisma } = this.database;
    const completion = (how: Pick<Completion, 'latestVersion' | 'slow'>): Prisma.Sql =>
      leaseCompletion(lease, {
        ...how,
        change,
        behind: false,
        firstOpenDay: snapshot.firstOpenDay,
        hasDemand: outcome !== 'no-demand',
        intervalMs: this.config.settings.REPLAN_INTERVAL_MS,
      });

    if (typeof outcome === 'string') {
      // A midnight that moved nothing is no cause of a later version.
      await prisma.cause.deleteMany({
        where: { lineId, version: null, change: { lte: change }, cause: { startsWith: '{"type":"new-day"' } },
      });
      if (await prisma.$executeRaw(completion({ latestVersion: row.latestVersion, slow: undefined }))) return;
      throw new Overtaken();
    }

    const { solveSeconds } = outcome;
    const version = row.latestVersion + 1;
    // History by `asOf` needs the times in version order, whatever the replicas' clocks say.
    const createdAt = new Date(
      Math.max(this.clock.now().getTime(), snapshot.latest ? Date.parse(snapshot.latest.createdAt) : 0),
    );
    const slow = isLarge(snapshot.settings) || solveSeconds > SECONDS_OF_A_SLOW_SOLVE;
    const permit = completion({ latestVersion: version, slow });
    const causes = await storeVersion(prisma, permit, { lineId, version, createdAt, change }, outcome);
    if (!causes) throw new Overtaken();

    const summary = JSON.parse(outcome.summary) as PlanSummary;
    this.metrics.versionStored(summary, solveSeconds, lease.waitedSeconds + (performance.now() - started) / 1000);
    this.log.info({ lineId, version, status: summary.status, solveSeconds, ...causes }, 'Plan stored');
  }

  private async read(lineId: string): Promise<{ row: LineState['row']; snapshot: Snapshot }> {
    const { prisma } = this.database;
    const seen = await readLine(prisma, lineId, this.clock.now());
    const snapshot = await quickSnapshot(prisma, seen);
    if (snapshot) return { row: seen.row, snapshot };
    return this.database.snapshot(async (tx) => {
      const line = await readLine(tx, lineId, this.clock.now());
      return { row: line.row, snapshot: await takeSnapshot(tx, line, { store: true }) };
    });
  }
}
