import { fromThousandths, roundQuantity } from '../../input/quantities';
import type { Plan } from '../../model/plan.schema';
import type { ShopProblem } from '../../model/shop.schema';
import { Clock } from '../model/clock';
import { sum } from '../model/model';
import { PROGRESS_EVERY_MS, type SolveOptions } from '../options';
import { Explainer } from './explain';
import { settlePins } from './pins';
import { Probe } from './probe';
import { Proof } from './proof';
import { readShop } from './read-shop';
import { ShopSearch } from './search';
import { costsUnmetOnly, toShopPlan } from './shop-plan';
import { shopWarnings } from './shop-warnings';
import { toolsFor } from './tools';

/** Kept back from the search for each product and day, to check the plan and write it out. */
const FINISHING_MS = 0.003;
/** Pins are rules and reasons are promised, so both may go on this much longer than the limit. */
const GRACE_MS = 60;

export async function solveShop(
  problem: ShopProblem,
  started: number,
  limit: number,
  onProgress: SolveOptions['onProgress'],
): Promise<Plan> {
  const read = readShop(problem);
  const { shop } = read;
  // Finishing takes about twice as long as reading did, which tells how fast this machine is just now.
  const usual = FINISHING_MS * shop.demand.length;
  const end = started + limit - Math.max(usual, Math.min(2 * (performance.now() - started), 5 * usual));
  const clock = new Clock(end + GRACE_MS);
  const tools = toolsFor(read, clock);
  const pinned = await settlePins(tools, read);
  const proof = new Proof(tools, pinned.pins, costsUnmetOnly(problem) ? shop.step / 1000 : undefined);
  const search = new ShopSearch(tools, pinned.pins, read.preferred, proof, pinned.start);
  const { bounds } = proof;
  clock.deadline = end;
  if (onProgress) {
    const quantity = (steps: number): number => fromThousandths(steps * shop.step);
    const orders = quantity(sum(shop.demand) + sum(shop.openingBacklog));
    let reported = started;
    clock.onLook = (now) => {
      if (now < reported + PROGRESS_EVERY_MS) return;
      reported = now;
      const { best } = search;
      onProgress({
        elapsedSeconds: (now - started) / 1000,
        runTime: best.runTime,
        delivered: quantity(best.delivered),
        cost: roundQuantity(best.cost),
        bounds: { runTime: bounds.runTime, delivered: orders, cost: roundQuantity(Math.min(bounds.cost, best.cost)) },
      });
    };
  }
  await search.run();

  clock.deadline = end + 0.04 * limit + GRACE_MS;
  const { best } = search;
  const outcome = { best, bounds, warnings: shopWarnings(read, pinned) };
  const probe = new Probe(tools, pinned.pins, best);
  return toShopPlan(problem, shop, pinned.pins, outcome, (proven) => {
    return new Explainer(problem, shop, pinned.pins, best.schedule, probe, proven);
  });
}
