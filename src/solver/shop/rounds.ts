import type { Shop, SomeSlots } from '../../model/shop';
import { MOVE_WORK, type Round } from './anneal';
import type { Appraiser } from './appraiser';
import type { Objective } from './program';

/** The moves of a first round for each free slot. */
const MOVES = { oneBatch: 700, several: 1600 };

export function firstWork({ machines, batches, days }: Shop, pins: SomeSlots): number {
  let work = 0;
  machines.forEach(({ hours, batches: own }, machine) => {
    const free = hours.filter((time, day) => time > 0 && !pins[machine * days + day]).length;
    const products = Math.max(...own.map((batch) => batches[batch]!.products.length));
    work += free * (own.length > 1 ? MOVES.several : MOVES.oneBatch) * (MOVE_WORK + days * (2 + products / 8));
  });
  return work;
}

/** A hot round may end anywhere, a warm one mends its start, and a cold one takes no step uphill. */
export type Heat = 'hot' | 'warm' | 'cold';
const WARM_SHARE = 0.1;
const COLD = [1e-7, 1e-7] as const;

/**
 * Temperatures are in the value of what a 24th of a day makes. A penalty of 1 makes overflow cost what was made in the
 * same time. The figures are those that did best on generated shops and real orders.
 */
export function roundFor(
  { costFirst }: Shop,
  { runWorth, dayLength }: Appraiser,
  objective: Objective,
  { work, moveCost, heat }: Pick<Round, 'work' | 'moveCost'> & { heat: Heat },
): Round {
  const hour = runWorth * Math.max(1, dayLength / 24);
  const round = (from: number, to: number, penalty: Round['penalty'], costWeight: number, runWeight: number): Round => {
    if (heat === 'cold') return { work, moveCost, temperature: COLD, penalty: [1e6, 1e6], costWeight, runWeight };
    const temperature = [(heat === 'warm' ? WARM_SHARE : 1) * from * hour, to * hour] as const;
    return { work, moveCost, temperature, penalty, costWeight, runWeight };
  };
  if (costFirst) return round(0.5, 0.005, [heat === 'warm' ? 1 : 0.1, 10], 1, 1e-5);
  if (objective === 'runTime') return round(0.5, 0.03, [2, 100], 1e-4, runWorth);
  return round(0.5, 0.002, [10, 1000], 1, 3 * runWorth);
}
