import { toThousandths } from '../input/quantities';
import { machineOf } from './defaults';
import type { PlannedRun } from './plan.schema';
import type { Batch, Run } from './shop.schema';

/** By machine id, the id of the batch that it ran last. */
export type Mounted = ReadonlyMap<string, string>;

export function mountedAtStart(batches: readonly Batch[]): Mounted {
  return new Map(batches.filter(({ mounted }) => mounted).map((batch) => [machineOf(batch), batch.id]));
}

/** A day on the machines. Runs of no length, and of batches that the shop does not have, do nothing. */
export function dayOnMachines(
  batches: readonly Batch[],
  before: Mounted,
  given: readonly Run[],
): { runs: PlannedRun[]; mounted: Mounted; /** By product id, in thousandths. */ produced: Map<string, number> } {
  const byId = new Map(batches.map((batch) => [batch.id, batch]));
  const [mounted, produced] = [new Map(before), new Map<string, number>()];
  const runs = given.flatMap(({ batchId, runTime }) => {
    const batch = byId.get(batchId);
    if (!batch || runTime === 0) return [];
    const changeover = mounted.get(machineOf(batch)) !== batchId;
    mounted.set(machineOf(batch), batchId);
    for (const [id, rate] of Object.entries(batch.rates))
      produced.set(id, (produced.get(id) ?? 0) + toThousandths(rate) * runTime);
    return [{ batchId, runTime, changeover }];
  });
  return { runs, mounted, produced };
}
