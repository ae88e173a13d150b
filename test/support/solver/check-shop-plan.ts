import type { Plan } from '../../../src/model/plan.schema';
import type { Run, ShopProblem } from '../../../src/model/shop.schema';
import * as terms from './shop-terms';

const { milli, total, own } = terms;

/** By day and product, in thousandths. */
export type Grid = number[][];

export function outputOf(problem: ShopProblem, runs: Run[][]): Grid {
  const batches = terms.batchesIn(problem);
  const made = (id: string, { batchId, runTime }: Run): number =>
    milli(own(batches.find((batch) => batch.id === batchId)!.rates, id)) * runTime;
  return runs.map((ofDay) => problem.products.map(({ id }) => total(ofDay.map((run) => made(id, run)))));
}

export function runsIn(plan: Plan): Run[][] {
  return plan.days.map(({ runs, runTime }) => {
    return runs?.map(({ batchId, runTime }) => ({ batchId, runTime })) ?? (runTime ? [{ batchId: '', runTime }] : []);
  });
}

/** For each run whether it takes a changeover, or undefined if a machine's day is too long. */
export function changeoversOf(problem: ShopProblem, runs: Run[][]): boolean[][] | undefined {
  const batches = terms.batchesIn(problem);
  const mounted = new Map(batches.filter((batch) => batch.mounted).map((batch) => [batch.machine, batch.id]));
  let fits = true;
  const changes = runs.map((ofDay, day) => {
    const used = new Map<string, number>();
    return ofDay.map(({ batchId, runTime }) => {
      const { machine, changeoverTime } = batches.find((batch) => batch.id === batchId)!;
      const change = mounted.get(machine) !== batchId;
      mounted.set(machine, batchId);
      used.set(machine, (used.get(machine) ?? 0) + runTime + (change ? changeoverTime : 0));
      fits &&= used.get(machine)! <= terms.hoursOn(problem.days[day]!, machine);
      return change;
    });
  });
  return fits ? changes : undefined;
}

/** One sentence for each way in which a plan breaks the shop's rules. It does not judge whether the plan is best. */
export function checkShopPlan(problem: ShopProblem, plan: Plan): string[] {
  const faults: string[] = [];
  const need = (holds: boolean, text: string): unknown => holds || faults.push(text);
  const { days, products } = problem;
  const [batches, costs, limits] = [terms.batchesIn(problem), terms.costsIn(problem), terms.stockLimitsIn(problem)];
  const runs = runsIn(plan);
  const [changes, output] = [changeoversOf(problem, runs), outputOf(problem, runs)];
  if (!changes) return ["a machine's day is too long"];

  plan.days.forEach(({ date, runTime, runs: listed }, day) => {
    const reduced = plan.warnings.some((warning) => warning.code === 'pin-reduced' && warning.date === date);
    need(runTime === total(runs[day]!.map((run) => run.runTime)), `${date}: runTime`);
    need(!listed || listed.every((run, at) => run.changeover === changes[day]![at]), `${date}: changeovers`);
    need(new Set(runs[day]!.map((run) => run.batchId)).size === runs[day]!.length, `${date}: a batch runs twice`);
    for (const machine of terms.machinesIn(problem)) {
      const batchOf = (run: Run) => batches.find((batch) => batch.id === run.batchId && batch.machine === machine);
      const [ran, pins] = [runs[day]!.filter(batchOf), terms.pinsOn(days[day]!).filter(batchOf)];
      const least = (run: Run): number => Math.max(1, pins.length ? 1 : batchOf(run)!.minRunTime);
      need(
        ran.every((run) => Number.isInteger(run.runTime) && run.runTime >= least(run)),
        `${date}: a short run`,
      );
      const kept = pins.filter((pin) => (reduced ? ran.some((run) => run.batchId === pin.batchId) : pin.runTime > 0));
      const follows = (run: Run, at: number): boolean =>
        run.batchId === kept[at]!.batchId &&
        (reduced ? run.runTime <= kept[at]!.runTime : run.runTime === kept[at]!.runTime);
      need(pins.length === 0 || (ran.length === kept.length && ran.every(follows)), `${date}: the pin is not kept`);
    }
  });

  const field = (name: 'toOutlets' | 'stock' | 'delivered' | 'unmet'): Grid =>
    plan.days.map((day) => day.products.map((row) => milli(row[name])));
  const [sales, horizon] = [field('toOutlets'), problem.outletScope === 'horizon'];
  const sharedRoom = sales.map(
    (ofDay) => milli(problem.outletLimit ?? Infinity) - total(horizon ? sales.flat() : ofDay),
  );
  field('stock').forEach((ofDay, day) =>
    need(total(ofDay) <= limits[day]!.all && sharedRoom[day]! >= 0, `day ${day}: a shared limit`),
  );
  let cost = costs.changeover * changes.flat().filter(Boolean).length;
  products.forEach((product, at) => {
    const { id, value = 1 } = product;
    const [orders, safety] = [terms.ordersOf(problem, product), milli(product.safetyStock)];
    const inflow = days.map(
      ({ receipts, demand }, day) => output[day]![at]! + milli(own(receipts, id)) - milli(own(demand, id)),
    );
    const reserves = inflow.map(() => safety);
    for (let day = days.length - 2; day >= 0; day--)
      reserves[day] = Math.max(safety, reserves[day + 1]! - inflow[day + 1]!);
    let stock = milli(product.openingStock);
    days.forEach(({ date, receipts, outletsOpen = true }, day) => {
      const [row, received, sold] = [plan.days[day]!.products[at]!, milli(own(receipts, id)), sales[day]![at]!];
      const onHand = (stock += output[day]![at]! + received);
      const placed = orders.filter(({ from }) => from <= day);
      for (const order of placed.filter(({ to }) => to >= day)) {
        const given = Math.min(stock, order.size);
        [stock, order.size] = [stock - given, order.size - given];
      }
      const left = (some: typeof orders): number => total(some.map(({ size }) => size));
      const [delivered, unmet, backlog] = [
        onHand - stock,
        left(placed.filter(({ to }) => to === day)),
        left(placed.filter(({ to }) => to > day)),
      ];
      stock -= sold;
      const right = { produced: output[day]![at]!, received, delivered, unmet, backlog, stock };
      for (const [name, amount] of Object.entries(right))
        need(row.id === id && (row[name as keyof typeof right] ?? 0) === amount / 1000, `${date} ${id}: ${name}`);
      const room = milli(product.outletLimit) - (horizon ? total(sales.map((ofDay) => ofDay[at]!)) : sold);
      need(sold >= 0 && room >= 0 && (outletsOpen || sold === 0), `${date} ${id}: outlets`);
      need(stock >= 0 && stock <= limits[day]!.each[at]!, `${date} ${id}: stock limit`);
      need(
        stock <= reserves[day]! || !outletsOpen || room === 0 || sharedRoom[day] === 0,
        `${date} ${id}: spare units are kept`,
      );
      const late = costs.late + (day === days.length - 1 ? 1 : 0);
      cost += (value * (late * left(placed) + costs.low * Math.max(0, safety - stock) + costs.stock * stock)) / 1000;
    });
  });

  const { totalCost = NaN, bounds } = plan;
  need(Math.abs(totalCost - cost) <= 0.001 + 1e-9 * cost, `totalCost is ${totalCost}, not ${cost}`);
  need(plan.totalRunTime === total(plan.days.map((day) => day.runTime)), 'totalRunTime');
  need(milli(plan.totalDelivered) === total(field('delivered').flat()), 'totalDelivered');
  need(milli(plan.totalUnmet) === total(field('unmet').flat()), 'totalUnmet');
  need(milli(plan.totalToOutlets) === total(sales.flat()), 'totalToOutlets');
  need(
    bounds.runTime >= plan.totalRunTime && bounds.delivered >= plan.totalDelivered && bounds.cost! <= totalCost,
    'bounds',
  );
  const closed = bounds.runTime === plan.totalRunTime && totalCost - bounds.cost! <= 0.001 + 1e-6 * totalCost;
  need(plan.status === 'feasible' || closed, 'status');
  return faults;
}
