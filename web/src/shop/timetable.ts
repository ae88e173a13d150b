import { hoursOf, machineOf } from '../../../src/model/defaults';
import type { Solved } from '../api/queries';
import type { Batch, Pin, PlannedRun, Run } from '../api/shapes';
import { sum, withUnit } from '../ui/format';

/** As many as shop.css has. */
const COLOURS = 10;

export interface Machine {
  id: string;
  name: string;
  batches: Batch[];
}

export interface TimedRun extends PlannedRun {
  batch: Batch;
  /** What its changeover takes, if it has one. */
  changeoverTime: number;
}

/** One machine's day. */
export interface Shift {
  machine: Machine;
  date: string;
  hours: number;
  /** The batch that the machine ran last before this day. */
  mounted: string | undefined;
  runs: TimedRun[];
  held?: 'pinned' | 'frozen';
}

export interface Timetable {
  machines: Machine[];
  /** By machine, then by day. */
  shifts: Shift[][];
  /** Each batch's class. Those of one machine differ, as far as the colours go. */
  colours: Map<string, string>;
}

export function machinesOf(batches: readonly Batch[]): Machine[] {
  const ids = [...new Set(batches.map(machineOf))];
  return ids.map((id) => ({
    id,
    name: id || (ids.length > 1 ? 'The unnamed machine' : 'The machine'),
    batches: batches.filter((batch) => machineOf(batch) === id),
  }));
}

export function isOn({ batches }: Machine): (run: { batchId?: string }) => boolean {
  return ({ batchId }) => batches.some(({ id }) => id === batchId);
}

/** A version tells only which dates are pinned. On a frozen one, the line's `pins` tell which machines. */
export function timetableOf({ plan, problem, pinnedDates }: Solved, pins?: readonly Pin[]): Timetable {
  const machines = machinesOf(problem.batches ?? []);
  const shifts = machines.map((machine) => {
    let last = machine.batches.find(({ mounted }) => mounted)?.id;
    return plan.days.map(({ date, runs: all = [] }, index): Shift => {
      const [day, mounted] = [problem.days[index]!, last];
      const runs = all.filter(isOn(machine)).map((run) => {
        const batch = machine.batches.find(({ id }) => id === run.batchId)!;
        return { ...run, batch, changeoverTime: run.changeover ? (batch.changeoverTime ?? 0) : 0 };
      });
      last = runs.at(-1)?.batchId ?? last;
      const named = pins?.find((pin) => pin.date === date)?.runs?.some(isOn(machine)) ?? true;
      const kind = named && pinnedDates.includes(date) ? 'pinned' : 'frozen';
      const held = day.fixedRuns?.some(isOn(machine)) ? kind : undefined;
      return { machine, date, hours: hoursOf(day, machine.id), mounted, runs, held };
    });
  });
  const inOrder = machines.flatMap(({ batches }) => batches);
  return { machines, shifts, colours: new Map(inOrder.map(({ id }, at) => [id, `batch-${at % COLOURS}`])) };
}

/** The changeovers' time, for runs that are not planned yet. */
export function changeoverTimeOf({ batches }: Machine, mounted: string | undefined, runs: readonly Run[]): number {
  const changed = runs.filter(({ runTime }) => runTime > 0).filter(({ batchId }, at) => at > 0 || batchId !== mounted);
  return sum(changed, ({ batchId }) => batches.find(({ id }) => id === batchId)?.changeoverTime ?? 0);
}

/** Such as "lids 6 h, then tubs 8 h". */
export function runsInWords(runs: readonly Run[], unit?: string): string {
  const real = runs.filter(({ runTime }) => runTime > 0);
  return real.map(({ batchId, runTime }) => `${batchId} ${withUnit(runTime, unit)}`).join(', then ') || 'idle';
}
