import { createHash } from 'node:crypto';
import { quantityOf, type Quantities } from '../../input/quantities';
import { lineProblem, type LineProblem } from './line-problem';
import { startingFrom } from '../past/position';
import type { Snapshot } from '../../service/planning/snapshot';

export interface PosedProblem extends LineProblem {
  pinnedDates: string[];
  frozenDates: string[];
  /** Equal for equal inputs. The run times carried over from the last plan are not inputs. */
  inputsDigest: string;
}

/** The problem that a line poses now. There is none while no open day within its horizon has demand. */
export function poseProblem({
  settings,
  firstOpenDay,
  position,
  demand,
  pins,
  lastRunTimes,
}: Snapshot): PosedProblem | undefined {
  const posed = lineProblem(
    settings,
    firstOpenDay,
    demand.map((day) => ({ ...day, demand: JSON.parse(day.demand) as Quantities })),
  );
  if (!posed) return undefined;

  const problem = startingFrom(position, posed.problem);
  const [pinned, last] = [pins, lastRunTimes].map((days) => new Map(days.map(({ date, runTime }) => [date, runTime])));
  const pinnedDates: string[] = [];
  const frozenDates: string[] = [];
  const digest = createHash('sha256').update(
    JSON.stringify([{ ...problem, days: undefined }, posed.unknownDemand, settings.frozenDays]),
  );

  problem.days.forEach((day, index) => {
    const [pin, lastRunTime] = [pinned!.get(day.date), last!.get(day.date)];
    const quantities = problem.products.map(({ id }) => quantityOf(day.demand, id) ?? 0);
    digest.update(JSON.stringify([day.date, day.maxRunTime, day.outletsOpen, pin, quantities]));

    if (lastRunTime !== undefined) day.preferredRunTime = lastRunTime;
    if (pin !== undefined) {
      day.fixedRunTime = pin;
      pinnedDates.push(day.date);
    } else if (lastRunTime !== undefined && index < settings.frozenDays) {
      day.fixedRunTime = lastRunTime;
      frozenDates.push(day.date);
    }
  });
  return {
    problem,
    unknownDemand: posed.unknownDemand,
    pinnedDates,
    frozenDates,
    inputsDigest: digest.digest('base64'),
  };
}
