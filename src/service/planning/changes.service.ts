import { Injectable } from '@nestjs/common';
import { InputError } from '../../input/input-error';
import { demandNotes } from '../../ledger/facts/notes';
import { FROM_THE_START } from '../../ledger/past/settle';
import { orphanedStock } from '../../ledger/posing/warnings';
import type { Warning } from '../../model/plan.schema';
import { allOrNothing, datesChangedBy } from '../demand/demand-draft';
import { DemandService } from '../demand/demand.service';
import { isRepeatedRequest } from '../lines/applied-events';
import type { Change } from '../lines/change';
import type { Guard } from '../lines/guard.schema';
import { LineChanges } from '../lines/line-changes';
import { readLine, type LineState } from '../lines/line-state';
import type { Origin } from '../lines/origin';
import { overlaidSettings, SettingsService } from '../lines/settings.service';
import { StaleUpdates } from '../lines/stale-updates';
import { StoredPast } from '../past-days/past-records';
import { PinsService } from '../pins/pins.service';
import { pinsIn, updatesIn } from './what-if-parts';
import type { ChangesReceipt, WhatIf } from './what-if.schema';

/** What a planner asks of a line beside its single inputs. */
@Injectable()
export class ChangesService {
  constructor(
    private readonly changes: LineChanges,
    private readonly settings: SettingsService,
    private readonly demand: DemandService,
    private readonly pins: PinsService,
    private readonly stale: StaleUpdates,
  ) {}

  /** Applies a what-if, all of it or none. */
  async apply(lineId: string, whatIf: WhatIf, guard: Guard, origin: Origin): Promise<ChangesReceipt> {
    if (!whatIf.settings && !whatIf.demand && !whatIf.pins)
      throw InputError.at('', 'name settings, demand or pins to change');
    const updates = updatesIn(whatIf, lineId, origin);
    const { taken, ...receipt } = await this.changes.makeGuarded(lineId, guard, async (change) => {
      const { changeCount } = change.lines.get(lineId)!;
      if (await isRepeatedRequest(change, lineId, { origin }, whatIf))
        return { changeCount, changedDates: [], duplicate: true, notes: [], taken: [] };

      const before = await readLine(change.tx, lineId, change.now);
      const line = whatIf.settings
        ? await this.settings.replace(change, before, overlaidSettings(before, whatIf.settings), origin)
        : before;
      const draft = allOrNothing(await this.demand.record(change, updates));
      for (const [date, pin] of pinsIn(whatIf, line)) {
        if (pin) await this.pins.record(change, lineId, pin, origin);
        else await this.pins.remove(change, lineId, line, date, origin);
      }
      return {
        changeCount: changeCount + Math.min(1, change.notes.length),
        changedDates: datesChangedBy(draft),
        duplicate: false,
        notes: [
          ...(whatIf.settings ? await orphansOf(change, { ...before, ...line }) : []),
          ...demandNotes(line, draft.taken),
        ],
        taken: draft.taken.map(({ effect }) => effect),
      };
    });
    return { ...receipt, stale: this.stale.count(taken) || undefined };
  }

  /** Has the line worked out and solved again. Only a better plan, or another stock, makes a new version. */
  replan(lineId: string, guard: Guard, origin: Origin): Promise<{ changeCount: number }> {
    return this.changes.makeGuarded(lineId, guard, (change) => {
      change.note(lineId, { type: 'replan', bearsOn: FROM_THE_START }, origin);
      return Promise.resolve({ changeCount: change.lines.get(lineId)!.changeCount + 1 });
    });
  }
}

async function orphansOf({ tx }: Change, line: LineState): Promise<Warning[]> {
  const last = await new StoredPast(tx, line, false).lastSure(line.firstOpenDay, line.firstOpenDay);
  return last ? orphanedStock(last.position, line.settings) : [];
}
