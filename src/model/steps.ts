import { InputError } from '../input/input-error';
import { grouped } from '../input/limits';
import { fromThousandths } from '../input/quantities';

/** Up to this many thousandths, sums are exact in a double and survive being written with 3 decimals. */
const LARGEST_SUM = 1e15;

/** Turns thousandths into whole units, in place, if that loses nothing. Returns the thousandths in a step. */
export function toSteps(lists: Float64Array[]): number {
  for (const list of lists) for (let at = 0; at < list.length; at++) if (!Number.isInteger(list[at]! / 1000)) return 1;
  for (const list of lists) for (let at = 0; at < list.length; at++) list[at]! /= 1000;
  return 1000;
}

export function refuseInexact(what: string, thousandths: number): void {
  if (thousandths <= LARGEST_SUM) return;
  const limit = grouped(fromThousandths(LARGEST_SUM));
  throw InputError.at('days', `the sum of ${what} is above the limit of ${limit} for exact sums: use a larger unit`);
}
