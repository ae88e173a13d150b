import { Injectable } from '@nestjs/common';
import type { Prisma } from '../../generated/prisma/client';
import type { PlanSummary } from '../../model/plan.schema';
import { Clock } from '../../platform/clock';
import { Config } from '../../platform/config/config';
import { Database } from '../../platform/database/database';
import { Log } from '../../platform/observability/log';
import { isLarge } from '../lines/line-size';
import { readLine, type LineState } from '../lines/line-state';
import { keepVersion, storeVersion } from '../plans/store-version';
import { leaseCompletion, Overtaken, type Completion, type Lease } from './leases';
import { PlanningMetrics } from './planning-metrics';
import { quickSnapshot, takeSnapshot, type Snapshot } from './snapshot';
import { SolverService } from './solver.service';

const SECONDS_OF_A_SLOW_SOLVE = 1;

/** One round for a claimed line: read it, solve it, and store the version if there is a new one. */
@Injectable()
export class LinePlanning {
  constructor(
    private readonly config: Config,
    private readonly database: Database,
    private readonly solver: SolverService,
    private readonly metrics: PlanningMetrics,
    private readonly clock: Clock,
    private readonly log: Log,
  ) {}

  async plan(lease: Lease, lost: AbortSignal): Promise<void> {
    const { lineId } = lease;
    const started = performance.now();
    const { line, snapshot } = await this.read(lineId);
    const { row, firstOpenDay } = line;
    const { morning, versionFloor } = snapshot;
    // After a restore, consumers hold a later plan than the latest here, so they need a new one even for the same inputs.
    const task = { snapshot, mustPublish: versionFloor > row.latestVersion };
    const nothingToDeliver = snapshot.demand.length === 0 && morning.position.waiting.length === 0;
    const outcome = nothingToDeliver ? 'no-demand' : await this.solver.planLine(task, lost);

    const { direct } = this.database;
    const [change, behind] = [row.lastChange, morning.date < firstOpenDay];
    const hasDemand = outcome !== 'no-demand';
    const intervalMs = this.config.settings.REPLAN_INTERVAL_MS;
    const completion = (how: Pick<Completion, 'latestVersion' | 'slow'>): Prisma.Sql =>
      leaseCompletion(lease, { ...how, change, behind, firstOpenDay, hasDemand, intervalMs });

    if (typeof outcome === 'string') {
      const permit = completion({ latestVersion: row.latestVersion, slow: undefined });
      const standing = { lineId, change, from: morning.date, version: hasDemand ? row.latestVersion : null };
      if (await keepVersion(direct, permit, standing)) return;
      throw new Overtaken();
    }

    const { solveSeconds } = outcome;
    const version = Math.max(row.latestVersion, versionFloor) + 1;
    // History by `asOf` needs the times in version order, whatever the replicas' clocks say.
    const createdAt = new Date(
      Math.max(this.clock.now().getTime(), snapshot.latest ? Date.parse(snapshot.latest.createdAt) : 0),
    );
    const slow = isLarge(snapshot.settings) || solveSeconds > SECONDS_OF_A_SLOW_SOLVE;
    const permit = completion({ latestVersion: version, slow });
    const causes = await storeVersion(direct, permit, { lineId, version, createdAt, change, behind }, outcome);
    if (!causes) throw new Overtaken();

    const summary = JSON.parse(outcome.summary) as PlanSummary;
    this.metrics.versionStored(summary, solveSeconds, lease.waitedSeconds + (performance.now() - started) / 1000);
    this.log.info({ lineId, version, status: summary.status, solveSeconds, ...causes }, 'Plan stored');
  }

  private async read(lineId: string): Promise<{ line: LineState; snapshot: Snapshot }> {
    const { direct } = this.database;
    const seen = await readLine(direct, lineId, this.clock.now());
    const snapshot = await quickSnapshot(direct, seen);
    if (snapshot) return { line: seen, snapshot };
    return this.database.snapshot(async (tx) => {
      const line = await readLine(tx, lineId, this.clock.now());
      return { line, snapshot: await takeSnapshot(tx, line, { store: true }) };
    });
  }
}
