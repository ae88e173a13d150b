import { fromThousandths, roundQuantity, toThousandths } from '../../input/quantities';
import { brokenRule, inflowOf } from '../../model/check';
import { costTolerance, productCost } from '../../model/cost';
import { dayAtPlant, type LivedDay, type Position } from '../../model/day';
import type { Plan, PlanDay, ProductDay, Shortage, Warning } from '../../model/plan.schema';
import type { Shop, SomeSlots } from '../../model/shop';
import type { ShopProblem } from '../../model/shop.schema';
import { sum } from '../model/model';
import type { Bounds } from './bounds';
import type { Explainer } from './explain';
import { sellSpareUnits } from './flows';
import type { Solution } from './incumbent';
import { mountedBefore } from './timetable';

/** Whether a plan's cost is just its unmet demand, and so a whole number of steps. */
export function costsUnmetOnly({ batches, costs, products }: ShopProblem): boolean {
  return (
    !batches &&
    !costs &&
    products.every(
      (each) => !each.maxDelayDays && !each.backlog?.length && !each.safetyStock && (each.value ?? 1) === 1,
    )
  );
}

/** Lives through the days with the solution's runs and sales, checks every rule on what results, and writes it out. */
export function toShopPlan(
  problem: ShopProblem,
  shop: Shop,
  pins: SomeSlots,
  { best, bounds, warnings }: { best: Solution; bounds: Bounds; warnings: Warning[] },
  explainerFor: (proven: boolean) => Explainer,
): Plan {
  const { days } = shop;
  const { schedule, runTime } = best;
  const quantity = (steps: number): number => fromThousandths(steps * shop.step);
  const flows = {
    toOutlets: sellSpareUnits(shop, schedule, best.sales),
    stock: best.sales.slice(),
    backlog: best.sales.slice(),
    unmet: best.sales.slice(),
  };
  const inflow = inflowOf(shop, schedule);
  const plantDays = problem.days.map(({ date }, day) => dayAtPlant(date, problem.days[day + 1]?.date));
  const rows = plantDays.map((): ProductDay[] => []);
  let [cost, delivered] = [shop.costs.changeover * best.changeovers, 0];

  problem.products.forEach(({ id, maxDelayDays = 0, backlog = [] }, product) => {
    const waiting = backlog.map(({ date, quantity }) => ({ date, quantity: toThousandths(quantity) / shop.step }));
    let position: Position = {
      stock: shop.openingStock[product]!,
      waiting: waiting.sort((a, b) => a.date.localeCompare(b.date)),
    };
    const lived = plantDays.map((live, day): LivedDay => {
      const cell = product * days + day;
      const [received, demand, wantedToOutlets] = [shop.received[cell]!, shop.demand[cell]!, flows.toOutlets[cell]!];
      const produced = inflow[cell]! - received + demand;
      const today = live({
        stock: position.stock,
        waiting: position.waiting,
        maxDelayDays,
        produced,
        received,
        demand,
        wantedToOutlets,
      });
      flows.toOutlets[cell] = today.toOutlets;
      flows.stock[cell] = today.stock;
      flows.backlog[cell] = today.backlog;
      flows.unmet[cell] = today.unmet;
      delivered += today.delivered;
      const row: ProductDay = {
        id,
        produced: quantity(produced),
        delivered: quantity(today.delivered),
        unmet: quantity(today.unmet),
        toOutlets: quantity(today.toOutlets),
        stock: quantity(today.stock),
      };
      if (received > 0) row.received = quantity(received);
      if (today.backlog > 0) row.backlog = quantity(today.backlog);
      rows[day]!.push(row);
      return (position = today);
    });
    cost += productCost(shop.costs, { value: shop.value[product]!, safetyStock: shop.safetyStock[product]! }, lived);
  });
  const broken = brokenRule(shop, pins, schedule, flows);
  if (broken) throw new Error(`The solver made a plan that breaks the rule "${broken}"`);

  const [totalCost, leastCost] = [roundQuantity(cost), roundQuantity(Math.min(cost, bounds.cost))];
  const [orders, exactly] = [quantity(sum(shop.demand) + sum(shop.openingBacklog)), costsUnmetOnly(problem)];
  const proven = runTime === bounds.runTime && totalCost - leastCost <= (exactly ? 0 : costTolerance(totalCost));
  const explainer = explainerFor(proven);
  return {
    status: proven ? 'optimal' : 'feasible',
    totalRunTime: runTime,
    totalDelivered: quantity(delivered),
    totalUnmet: quantity(sum(flows.unmet)),
    totalToOutlets: quantity(sum(flows.toOutlets)),
    totalCost,
    bounds: {
      runTime: bounds.runTime,
      delivered: exactly ? roundQuantity(orders - leastCost) : orders,
      cost: leastCost,
    },
    warnings,
    days: problem.days.map(({ date }, day): PlanDay => {
      const runs = shop.machines.flatMap((_, machine) => {
        const slot = machine * days + day;
        return schedule[slot]!.map(({ batch, time }, at) => ({
          batchId: problem.batches?.[batch]!.id ?? '',
          runTime: time,
          changeover: at > 0 || batch !== mountedBefore(shop, schedule, slot),
        }));
      });
      const shortages = rows[day]!.flatMap(({ id }, product): Shortage[] => {
        const short = flows.unmet[product * days + day]! + flows.backlog[product * days + day]!;
        return short > 0 ? [{ productId: id, quantity: quantity(short), ...explainer.causeOf(product, day) }] : [];
      });
      return {
        date,
        runTime: sum(runs.map((run) => run.runTime)),
        ...(problem.batches && { runs }),
        limitedBy: explainer.limitsOn(day),
        ...(shortages.length > 0 && { shortages }),
        products: rows[day]!,
      };
    }),
  };
}
