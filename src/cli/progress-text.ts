import { grouped } from '../input/limits';
import type { Progress } from '../solver/options';

export function progressText({ elapsedSeconds, runTime, delivered, cost, bounds }: Progress, limit: number): string {
  const ofCost =
    cost === undefined ? '' : `, cost ${grouped(Math.round(cost))} (bound ${grouped(Math.round(bounds.cost!))})`;
  const found = `run time ${grouped(runTime)} (bound ${grouped(bounds.runTime)}), ${grouped(delivered)} delivered`;
  return `Solving, ${elapsedSeconds.toFixed(1)} of ${limit} s: ${found}${ofCost}`;
}
