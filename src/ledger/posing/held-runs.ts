import { quoted } from '../../input/fields';
import { machineOf } from '../../model/defaults';
import type { PlanDay, Warning } from '../../model/plan.schema';
import type { Batch, Run, ShopDay } from '../../model/shop.schema';
import type { DayRuns, Pin } from '../facts/pin.schema';

/** What the last plan had a day run. */
export interface PlannedDay extends Pin {
  /** What it was to run when it froze, which it gets back whenever that fits. */
  frozen?: DayRuns | null;
  /** It is to be planned afresh, once. */
  thawed?: boolean;
}

export interface Hold {
  pin?: Pin;
  last?: PlannedDay;
  /** The day is among the first `frozenDays`. */
  freezes: boolean;
}

export interface Held {
  by?: 'pin' | 'frozen';
  frozen?: DayRuns;
  warnings: Warning[];
}

export function runsOf({ runTime, runs }: Pick<PlanDay, 'runTime'> & { runs?: Run[] | null }): DayRuns {
  return runs ? { runTime, runs: runs.map(({ batchId, runTime }) => ({ batchId, runTime })) } : { runTime };
}

/** Puts a day's pin, its frozen runs and the last plan's into the problem's day. A pin wins on the machines that it names. */
export function holdDay(day: ShopDay, batches: readonly Batch[] | undefined, { pin, last, freezes }: Hold): Held {
  // Runs mean nothing to a line that has lost its batches, nor a bare run time to one that has gained them.
  const fits = (held: DayRuns): boolean => !held.runs === !batches;
  const wasFrozen = freezes && last && !last.thawed ? runsOf(last.frozen ?? last) : undefined;
  const frozen = wasFrozen && fits(wasFrozen) ? wasFrozen : undefined;
  const warnings = pin ? lostPin(pin, batches) : [];

  if (!batches) {
    const pinned = pin && fits(pin) ? pin : undefined;
    if (last && fits(last)) day.preferredRunTime = last.runTime;
    if (pinned ?? frozen) day.fixedRunTime = (pinned ?? frozen)!.runTime;
    return { by: pinned ? 'pin' : frozen && 'frozen', frozen, warnings };
  }

  const machines = new Map(batches.map((batch) => [batch.id, machineOf(batch)]));
  const known = (runs: Run[]): Run[] => runs.filter(({ batchId }) => machines.has(batchId));
  const onOthers = (runs: Run[], than: Run[]): Run[] =>
    runs.filter((run) => !than.some(({ batchId }) => machines.get(batchId) === machines.get(run.batchId)));
  const idle = [...new Map(batches.map((batch) => [machineOf(batch), { batchId: batch.id, runTime: 0 }])).values()];
  const pinned = pin?.runs ? known(pin.runs) : pin?.runTime === 0 ? idle : [];
  const kept = known(frozen?.runs ?? []);
  const fixedRuns = [...pinned, ...onOthers(frozen ? [...kept, ...onOthers(idle, kept)] : [], pinned)];

  if (last?.runs) day.preferredRuns = known(last.runs);
  if (fixedRuns.length > 0) day.fixedRuns = fixedRuns;
  for (const { batchId } of frozen?.runs?.filter((run) => !machines.has(run.batchId)) ?? [])
    warnings.push(unknownBatch(day.date, batchId, 'frozen'));
  return { by: pinned.length > 0 ? 'pin' : frozen && 'frozen', frozen, warnings };
}

function lostPin({ date, runTime, runs }: Pin, batches: readonly Batch[] | undefined): Warning[] {
  if (runs)
    return runs
      .filter(({ batchId }) => !batches?.some(({ id }) => id === batchId))
      .map(({ batchId }) => unknownBatch(date, batchId, 'pinned'));
  const message = `The pin on ${date} does not say which batch is to run, so it is passed over. Pin the day's runs`;
  return batches && runTime > 0 ? [{ code: 'unknown-batch', message, date }] : [];
}

function unknownBatch(date: string, batchId: string, held: 'pinned' | 'frozen'): Warning {
  const message = `The line no longer has the batch ${quoted(batchId)}, so its ${held} run on ${date} is passed over`;
  return { code: 'unknown-batch', message, date };
}
