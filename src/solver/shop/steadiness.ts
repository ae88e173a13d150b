import type { BatchRun, Schedule, Shop, SomeSlots } from '../../model/shop';
import type { Totals } from './incumbent';
import type { Tools } from './tools';

/** Where nothing is proven, a plan leaves the preferred runs only to save this share of all orders' value, */
const MATERIAL_SHARE = 0.001;
/** and for each point of `upsetOf`, this share of the orders of an average slot. */
const SLOT_SHARE = 0.005;

export function moveCostOf({ shop, appraiser }: Tools): number {
  return (SLOT_SHARE * appraiser.worth) / (shop.machines.length * shop.days);
}

export function gainsMaterially({ shop, appraiser }: Tools, plan: Totals, over: Totals): boolean {
  if (!shop.costFirst && plan.runTime !== over.runTime)
    return plan.runTime - over.runTime > MATERIAL_SHARE * over.runTime;
  return over.cost - plan.cost > MATERIAL_SHARE * appraiser.worth;
}

/** The pins, and beside them the preferred runs as far as the machines have time for them. */
export function preferredAsFits(shop: Shop, pins: SomeSlots, preferred: SomeSlots): SomeSlots {
  return shop.machines.flatMap(({ hours, mounted }, machine) =>
    Array.from(hours, (free, day) => {
      const slot = machine * shop.days + day;
      const fitting = preferred[slot]?.flatMap(({ batch, time: wanted }): BatchRun[] => {
        const { changeoverTime, minRunTime, longest } = shop.batches[batch]!;
        const lost = batch === mounted ? 0 : changeoverTime;
        const time = Math.min(wanted, free - lost, longest[day]!);
        if (time < minRunTime) return [];
        [free, mounted] = [free - lost - time, batch];
        return [{ batch, time }];
      });
      mounted = pins[slot]?.at(-1)?.batch ?? mounted;
      return pins[slot] ?? fitting;
    }),
  );
}

export function idleElsewhere(slots: SomeSlots): Schedule {
  return slots.map((runs) => runs ?? []);
}
