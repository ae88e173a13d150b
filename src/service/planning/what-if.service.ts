import { Injectable } from '@nestjs/common';
import { draftDemand } from '../demand/demand-draft';
import { updateFor } from '../demand/posted-updates';
import { InputError } from '../../input/input-error';
import { parseInput } from '../../input/parse';
import { lineSettingsSchema } from '../../ledger/line/settings.schema';
import { readLine, refuseOtherLine, type LineState } from '../lines/line-state';
import { dateIn, firstOpenDayOf } from '../../ledger/line/line-time';
import type { Origin } from '../lines/origin';
import { FROM_THE_START, openingAfter } from '../lines/settings.service';
import { COLUMNS_OF_A_DIFF } from '../plans/history.service';
import { Clock } from '../../platform/clock';
import { Database } from '../../platform/database/database';
import type { Advice } from '../../solver/advice.schema';
import { takeSnapshot } from './snapshot';
import { SolverService } from './solver.service';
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
  async plan(
    lineId: string,
    { settings, demand = [], pins = [] }: WhatIf,
    origin: Origin,
    timeLimitSeconds?: number,
  ): Promise<string> {
    const updates = demand.map((update, index) => ({ update: updateFor(lineId, update, `demand[${index}].`), origin }));
    const task = await this.database.snapshot(async (tx) => {
      const now = this.clock.now();
      const stored = await readLine(tx, lineId, now);
      const { line, restated } = settings ? withSettings(stored, settings, now) : { line: stored, restated: false };
      const snapshot = await takeSnapshot(tx, line, {
        store: false,
        reworkFrom: restated ? FROM_THE_START : undefined,
      });

      const draft = await draftDemand(tx, new Map([[lineId, line.settings.timeZone]]), updates);
      snapshot.demand = overlaid(
        snapshot.demand,
        draft.days.map(({ after }) => after),
        'demand',
        line,
      );
      snapshot.pins = overlaid(snapshot.pins, pins, 'pins', line).flatMap(({ date, runTime }) =>
        runTime === null ? [] : [{ date, runTime }],
      );

      const base = await tx.planVersion.findUnique({
        where: { lineId_version: { lineId, version: line.row.latestVersion } },
        select: { ...COLUMNS_OF_A_DIFF, version: true },
      });
      return { snapshot, base: base ?? undefined };
    });
    return this.solver.onRequest('planWhatIf', task, timeLimitSeconds);
  }

  async advise(lineId: string, timeLimitSeconds?: number): Promise<Advice> {
    const snapshot = await this.database.snapshot(async (tx) =>
      takeSnapshot(tx, await readLine(tx, lineId, this.clock.now()), { store: false }),
    );
    return this.solver.onRequest('adviseLine', { snapshot }, timeLimitSeconds);
  }
}

function withSettings(
  stored: LineState,
  { id, ...changes }: Record<string, unknown>,
  now: Date,
): { line: LineState; restated: boolean } {
  refuseOtherLine(id, stored.row.id, 'settings.id');
  const settings = parseInput(lineSettingsSchema, { ...stored.settings, ...changes }, ['settings']);
  const today = dateIn(settings.timeZone, now);
  const { firstDay, restated } = openingAfter(stored, settings, today);
  const firstOpenDay = firstOpenDayOf(settings.startDate ?? today, stored.lastClosedDay);
  return { line: { ...stored, row: { ...stored.row, firstDay }, settings, today, firstOpenDay }, restated };
}

function overlaid<Day extends { date: string }>(
  stored: Day[],
  supposed: Day[],
  field: string,
  { firstOpenDay }: LineState,
): Day[] {
  const past = supposed.find(({ date }) => date < firstOpenDay);
  if (past) throw InputError.at(field, `${past.date} is past: the first open day is ${firstOpenDay}`);
  return [...new Map([...stored, ...supposed].map((day) => [day.date, day])).values()];
}
