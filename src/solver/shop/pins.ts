import type { BatchRun, Schedule, SomeSlots } from '../../model/shop';
import type { Solution } from './incumbent';
import type { ReadShop } from './read-shop';
import { fitsMachines, mountedBefore, timeTaken } from './timetable';
import { fitExactly, fitQuickly, type Fit, type Tools } from './tools';

export interface Pinned {
  pins: SomeSlots;
  /** The pins alone, with all other slots idle. */
  start: Solution;
  /** The days on which a pin may have been reduced by more than it had to be. */
  inDoubt: Set<number>;
}

export async function settlePins(tools: Tools, read: ReadShop): Promise<Pinned> {
  const trials = pinTrials(tools, read);
  let trial = trials.next();
  while (!trial.done) trial = trials.next(await fitExactly(tools, trial.value));
  return trial.value;
}

/** The same without HiGHS, for a caller that cannot wait for it to load. More pins may be left in doubt. */
export function settlePinsAtOnce(tools: Tools, read: ReadShop): Pinned {
  const trials = pinTrials(tools, read);
  let trial = trials.next();
  while (!trial.done) trial = trials.next(fitQuickly(tools, trial.value));
  return trial.value;
}

/** In the order of dates and then of each day's list, each pinned run is the longest that fits beside the earlier ones. */
function* pinTrials({ shop, fitter, clock }: Tools, { pins, pinsByDay }: ReadShop): Generator<Schedule, Pinned, Fit> {
  const { days, batches, machines } = shop;
  const inDoubt = new Set<number>();
  const whole = pins.map((runs) => runs ?? []);
  const longest = ({ batch }: BatchRun, day: number): number => batches[batch]!.longest[day]!;
  const inRange = whole.every((runs, slot) => runs.every((run) => run.time <= longest(run, slot % days)));
  const all = pinsByDay.flat().length > 0 && inRange && fitsMachines(shop, pins, whole) && (yield whole);
  if (all) return { pins, start: all, inDoubt };

  const idle = whole.map(() => []);
  let start = fitter.fitWith(idle, new Float64Array(shop.demand.length))!;
  for (const [day, runs] of pinsByDay.entries()) {
    for (const run of runs) {
      const { machine } = batches[run.batch]!;
      const [slot, { schedule }] = [machine * days + day, start];
      const withTime = (time: number): Schedule =>
        schedule.with(slot, [...schedule[slot]!, { batch: run.batch, time }]);
      const taken = timeTaken(shop, withTime(0)[slot]!, mountedBefore(shop, schedule, slot));
      const most = Math.min(run.time, longest(run, day), machines[machine]!.hours[day]! - taken);
      // A shorter run always fits, so the longest is found by halving.
      for (let [fits, fails, time] = [0, most + 1, most]; fails - fits > 1; time = Math.floor((fits + fails) / 2)) {
        const found: Fit = clock.late() ? undefined : yield withTime(time);
        if (found === undefined) inDoubt.add(day);
        if (found) [start, fits] = [found, time];
        else fails = time;
      }
    }
  }
  return { pins: pins.map((runs, slot) => runs && start.schedule[slot]), start, inDoubt };
}
