import { quoted } from '../../input/fields';
import { InputError } from '../../input/input-error';
import { grouped, LIMITS } from '../../input/limits';
import { fieldPath } from '../../input/parse';
import { toShop, type BatchRun, type Shop, type SomeSlots } from '../../model/shop';
import type { ShopProblem } from '../../model/shop.schema';

export interface ReadShop {
  problem: ShopProblem;
  shop: Shop;
  /** By day, in the order of its list, and by slot. Runs of no length are left out. */
  pinsByDay: BatchRun[][];
  pins: SomeSlots;
  preferred: SomeSlots;
}

/** Takes a problem that the schema has accepted. */
export function readShop(problem: ShopProblem): ReadShop {
  checkSize(problem);
  checkBacklog(problem);
  const shop = toShop(problem);
  const { days, machines } = shop;
  const places = new Map(problem.batches?.map(({ id }, place) => [id, place]));
  const slots = (): (BatchRun[] | undefined)[] => Array.from({ length: machines.length * days }, () => undefined);
  const [pins, preferred] = [slots(), slots()];

  const pinsByDay = problem.days.map((given, day) => {
    const refuse = (message: string, ...path: PropertyKey[]): never => {
      throw InputError.at(fieldPath(['days', day, ...path]), message);
    };
    const runsOf = (list: 'fixedRuns' | 'preferredRuns', single: 'fixedRunTime' | 'preferredRunTime') => {
      if (!problem.batches && given[list] != null) refuse(`goes with batches: use ${single}`, list);
      if (problem.batches && given[single] != null) refuse(`cannot stand beside batches: use ${list}`, single);
      if (given[single] != null) return [{ batch: 0, time: given[single] }];
      return given[list]?.map(({ batchId, runTime }, at) => ({
        batch: places.get(batchId) ?? refuse(`${quoted(batchId)} is not one of the batches`, list, at, 'batchId'),
        time: runTime,
      }));
    };
    const file = (runs: BatchRun[], into: typeof pins): void => {
      for (const run of runs) {
        const ofSlot = (into[shop.batches[run.batch]!.machine * days + day] ??= []);
        if (run.time > 0) ofSlot.push(run);
      }
    };
    for (const id of Object.keys(given.machineTime ?? {}))
      if (!machines.some((machine) => machine.id === id))
        refuse(`${quoted(id)} is not the machine of any batch`, 'machineTime', id);
    const [pinned = [], liked] = [runsOf('fixedRuns', 'fixedRunTime'), runsOf('preferredRuns', 'preferredRunTime')];
    file(pinned, pins);
    // A machine that the last plan does not name stood idle in it.
    if (liked) machines.forEach((_, machine) => (preferred[machine * days + day] = []));
    file(liked ?? [], preferred);
    return pinned.filter(({ time }) => time > 0);
  });
  return { problem, shop, pinsByDay, pins, preferred: preferred.map((runs, slot) => (pins[slot] ? undefined : runs)) };
}

function checkSize({ batches = [], days }: ShopProblem): void {
  if (batches.length * days.length <= LIMITS.batchDays) return;
  const size = `${batches.length} batches × ${days.length} days`;
  throw InputError.at('days', `${size} is above the limit of ${grouped(LIMITS.batchDays)} for batches × days`);
}

function checkBacklog({ products, days }: ShopProblem): void {
  const first = days[0]!.date;
  products.forEach(({ backlog = [] }, product) => {
    const at = backlog.findIndex(({ date }) => date >= first);
    if (at >= 0)
      throw InputError.at(
        `products[${product}].backlog[${at}].date`,
        `must be before the first day, ${first}: later orders are demand`,
      );
  });
}
