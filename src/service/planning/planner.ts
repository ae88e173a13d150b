import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Config } from '../../platform/config/config';
import { Database } from '../../platform/database/database';
import { Notifications } from '../../platform/database/notifications';
import { Loop } from '../../platform/loop';
import { Log } from '../../platform/observability/log';
import { claimLine, Overtaken, RENEW_EVERY_MS, renewLease, type Lease } from './leases';
import { Replanner } from './replanner';

// Finds the lines that no signal announces: paced ones, retries, and those of a replica that died.
const LOOK_EVERY_MS = 200;

/** Hands waiting lines to the solver threads. */
@Injectable()
export class Planner implements OnApplicationBootstrap {
  private readonly working = new Map<Lease, Promise<void>>();
  private readonly loop: Loop;

  constructor(
    private readonly config: Config,
    private readonly database: Database,
    private readonly notifications: Notifications,
    private readonly replanner: Replanner,
    log: Log,
  ) {
    this.loop = new Loop('Looking for lines to plan', log, LOOK_EVERY_MS, () => this.claim());
  }

  onApplicationBootstrap(): void {
    if (!this.config.runs('planner')) return;
    this.notifications.on('line_changed', () => this.loop.wake());
    this.loop.start();
  }

  /** Takes no more lines, and waits for those in hand. */
  async drain(): Promise<void> {
    await this.loop.stop();
    await Promise.all(this.working.values());
  }

  private async claim(): Promise<boolean> {
    const threads = this.config.solverThreads;
    if (this.working.size >= threads) return false;
    // One thread is kept for quick lines, so that huge ones cannot starve them.
    const slowToo = [...this.working.keys()].filter(({ slow }) => slow).length < Math.max(1, threads - 1);
    const lease = await claimLine(this.database.direct, slowToo);
    if (lease) this.working.set(lease, this.work(lease));
    return lease?.othersWait ?? false;
  }

  private async work(lease: Lease): Promise<void> {
    const lost = new AbortController();
    // A renewal that fails says nothing: if no other replica takes the line meanwhile, the plan can still be stored.
    const renew = (): Promise<void> =>
      renewLease(this.database.direct, lease).then(
        (held) => (held ? undefined : lost.abort(new Overtaken())),
        () => undefined,
      );
    const renewal = setInterval(() => void renew(), RENEW_EVERY_MS);
    await this.replanner.replan(lease, lost.signal);
    clearInterval(renewal);
    this.working.delete(lease);
    this.loop.wake();
  }
}
