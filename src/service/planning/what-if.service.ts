import { Injectable } from '@nestjs/common';
import { FROM_THE_START } from '../../ledger/past/settle';
import { Clock } from '../../platform/clock';
import { Database } from '../../platform/database/database';
import type { ShopAdvice } from '../../solver/advice.schema';
import { allOrNothing, draftDemand, supposing } from '../demand/demand-draft';
import { readLine } from '../lines/line-state';
import { termsOf } from '../lines/locked-lines';
import type { Origin } from '../lines/origin';
import { lineWith, overlaidSettings } from '../lines/settings.service';
import { COLUMNS_OF_A_DIFF } from '../plans/history.service';
import type { ShortageAdvice } from './shortage.schema';
import { takeSnapshot, type Snapshot } from './snapshot';
import { SolverService } from './solver.service';
import { pinsIn, refusePast, updatesIn } from './what-if-parts';
import type { WhatIf } from './what-if.schema';

/** Questions about a line as it is today. They store nothing. */
@Injectable()
export class WhatIfService {
  constructor(
    private readonly database: Database,
    private readonly solver: SolverService,
    private readonly clock: Clock,
  ) {}

  /** A WhatIfResult, as JSON. */
  async plan(lineId: string, whatIf: WhatIf, origin: Origin, timeLimitSeconds?: number): Promise<string> {
    const updates = updatesIn(whatIf, lineId, origin);
    const task = await this.database.snapshot(async (tx) => {
      const now = this.clock.now();
      const stored = await readLine(tx, lineId, now);
      const { line, restated } = whatIf.settings
        ? lineWith(stored, overlaidSettings(stored, whatIf.settings), now)
        : { line: stored, restated: false };
      const snapshot = await takeSnapshot(tx, line, {
        store: false,
        reworkFrom: restated ? FROM_THE_START : undefined,
      });

      const draft = allOrNothing(await draftDemand(supposing(tx, lineId, termsOf(line.settings)), updates));
      const days = draft.days.map(({ after }) => after);
      refusePast(days, 'demand', line);
      snapshot.demand = [...new Map([...snapshot.demand, ...days].map((day) => [day.date, day])).values()];

      const pins = pinsIn(whatIf, line);
      snapshot.pins = [...snapshot.pins.filter(({ date }) => !pins.has(date)), ...pins.values()].filter(
        (pin) => pin !== null,
      );
      for (const day of snapshot.planned) day.thawed ||= pins.get(day.date) === null;

      const base = await tx.planVersion.findUnique({
        where: { lineId_version: { lineId, version: line.row.latestVersion } },
        select: { ...COLUMNS_OF_A_DIFF, version: true },
      });
      return { snapshot, base: base ?? undefined, changeCount: Number(line.row.lastChange) };
    });
    return this.solver.onRequest('planWhatIf', task, timeLimitSeconds);
  }

  async advise(lineId: string, timeLimitSeconds?: number): Promise<ShopAdvice> {
    const { snapshot } = await this.read(lineId);
    return this.solver.onRequest('adviseLine', { snapshot }, timeLimitSeconds);
  }

  async cure(lineId: string, productId: string, date: string, timeLimitSeconds?: number): Promise<ShortageAdvice> {
    const { snapshot, changeCount } = await this.read(lineId);
    return {
      ...(await this.solver.onRequest('cureLine', { snapshot, productId, date }, timeLimitSeconds)),
      changeCount,
    };
  }

  private read(lineId: string): Promise<{ snapshot: Snapshot; changeCount: number }> {
    return this.database.snapshot(async (tx) => {
      const line = await readLine(tx, lineId, this.clock.now());
      return { snapshot: await takeSnapshot(tx, line, { store: false }), changeCount: Number(line.row.lastChange) };
    });
  }
}
