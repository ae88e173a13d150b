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
const WARM = { share: 0.1, leastPenalty: 1 };
const COLD = { temperature: [1e-7, 1e-7], penalty: [1e6, 1e6] } as const;

/**
 * Temperatures are in the value of what a 24th of a day makes, and `runWeight` in that of a unit of run time. A penalty
 * of 1 makes overflow cost what was made in the same time. These did best on generated shops and real orders.
 */
const TUNED = {
  costFirst: { temperature: [0.5, 0.005], penalty: [0.1, 10], costWeight: 1, runWeight: 0 },
  runTime: { temperature: [0.5, 0.03], penalty: [2, 100], costWeight: 1e-4, runWeight: 1 },
  costSecond: { temperature: [0.5, 0.002], penalty: [10, 1000], costWeight: 1, runWeight: 3 },
} as const;
/** Where cost comes first, what a unit of run time is worth: enough to break a tie. */
const TIE_BREAK = 1e-5;

export function roundFor(
  { costFirst }: Shop,
  { runWorth, dayLength }: Appraiser,
  objective: Objective,
  { work, moveCost, heat }: Pick<Round, 'work' | 'moveCost'> & { heat: Heat },
): Round {
  const tuned = TUNED[costFirst ? 'costFirst' : objective === 'runTime' ? 'runTime' : 'costSecond'];
  const weights = { work, moveCost, costWeight: tuned.costWeight, runWeight: tuned.runWeight * runWorth || TIE_BREAK };
  if (heat === 'cold') return { ...weights, ...COLD };
  const hour = runWorth * Math.max(1, dayLength / 24);
  const [[from, to], [least, most]] = [tuned.temperature, tuned.penalty];
  if (heat === 'hot') return { ...weights, temperature: [from * hour, to * hour], penalty: [least, most] };
  const penalty = [Math.max(least, WARM.leastPenalty), most] as const;
  return { ...weights, temperature: [WARM.share * from * hour, to * hour], penalty };
}
