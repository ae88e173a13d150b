import type { Batch, Run, ShopProblem } from '../../../src/model/shop.schema';
import { changeoversOf, outputOf, type Grid } from './check-shop-plan';
import type { ShopTotals } from './plain-shop';
import * as terms from './shop-terms';

// Tries every choice of runs and of whole outlet sales. Only for tiny problems in whole numbers.

const { milli, total, own } = terms;
const UNIT = 1000;

interface Life {
  sales: number[];
  stocks: number[];
  cost: number;
}

function combinations<Item>(choices: Item[][]): Item[][] {
  return choices.reduce<Item[][]>(
    (sofar, items) => sofar.flatMap((list) => items.map((item) => [...list, item])),
    [[]],
  );
}

/** Every way through the days that keeps one product's own limits. */
function livesOf(problem: ShopProblem, at: number, output: Grid, limits: number[]): Life[] {
  const [product, costs, { days }] = [problem.products[at]!, terms.costsIn(problem), problem];
  const lives: Life[] = [];
  const visit = (life: Life, before: ReturnType<typeof terms.ordersOf>): unknown => {
    const day = life.sales.length;
    if (day === days.length) return lives.push(life);
    let onHand =
      (life.stocks.at(-1) ?? milli(product.openingStock)) +
      output[day]![at]! +
      milli(own(days[day]!.receipts, product.id));
    const orders = before.map((order) => {
      const given = order.from <= day && day <= order.to ? Math.min(onHand, order.size) : 0;
      onHand -= given;
      return { ...order, size: order.size - given };
    });
    const undelivered = total(orders.filter(({ from }) => from <= day).map(({ size }) => size));
    const room = milli(product.outletLimit) - (problem.outletScope === 'horizon' ? total(life.sales) : 0);
    const most = days[day]!.outletsOpen === false ? 0 : Math.min(room, onHand);
    for (let sold = Math.max(0, onHand - limits[day]!); sold <= most; sold += UNIT) {
      const [stock, late] = [onHand - sold, costs.late + (day === days.length - 1 ? 1 : 0)];
      const ofDay =
        late * undelivered + costs.low * Math.max(0, milli(product.safetyStock) - stock) + costs.stock * stock;
      const cost = life.cost + ((product.value ?? 1) * ofDay) / UNIT;
      visit({ sales: [...life.sales, sold], stocks: [...life.stocks, stock], cost }, orders);
    }
  };
  visit({ sales: [], stocks: [], cost: 0 }, terms.ordersOf(problem, product));
  return lives;
}

/** The least cost with these runs, or undefined if they do not fit. The minimum runs are not looked at. */
export function leastCost(problem: ShopProblem, runs: Run[][], known = new Map<string, number>()): number | undefined {
  const changes = changeoversOf(problem, runs);
  if (!changes) return undefined;
  const output = outputOf(problem, runs);
  if (!known.has(output.join())) {
    const [limits, shared] = [terms.stockLimitsIn(problem), milli(problem.outletLimit ?? Infinity)];
    const lives = problem.products.map((_, at) =>
      livesOf(
        problem,
        at,
        output,
        limits.map(({ each }) => each[at]!),
      ),
    );
    const fits = (all: Life[]): boolean =>
      limits.every((limit, day) => {
        const sales = all.flatMap(({ sales }) => (problem.outletScope === 'horizon' ? sales : sales[day]!));
        return total(sales) <= shared && total(all.map(({ stocks }) => stocks[day]!)) <= limit.all;
      });
    const costs = combinations(lives)
      .filter(fits)
      .map((all) => total(all.map(({ cost }) => cost)));
    known.set(
      output.join(),
      costs.reduce((a, b) => Math.min(a, b), Infinity),
    );
  }
  const cost = known.get(output.join())!;
  return cost < Infinity ? cost + terms.costsIn(problem).changeover * changes.flat().filter(Boolean).length : undefined;
}

/** By day, the pinned runs as they fit. */
export function settledPins(problem: ShopProblem): Run[][] {
  let runs = problem.days.map((): Run[] => []);
  problem.days.forEach((given, day) => {
    for (const { batchId, runTime: wanted } of terms.pinsOn(given)) {
      const tries = Array.from({ length: wanted }, (_, less) =>
        runs.with(day, [...runs[day]!, { batchId, runTime: wanted - less }]),
      );
      runs = tries.find((tried) => leastCost(problem, tried) !== undefined) ?? runs;
    }
  });
  return runs;
}

function daysOf(batches: Required<Batch>[], hours: number): Run[][] {
  const starts = batches.flatMap((batch) => {
    const lengths = Array.from({ length: hours }, (_, at) => at + 1).filter((time) => time >= batch.minRunTime);
    const others = batches.filter((other) => other !== batch);
    return lengths.flatMap((runTime) =>
      daysOf(others, hours - runTime).map((rest) => [{ batchId: batch.id, runTime }, ...rest]),
    );
  });
  return [[], ...starts];
}

/** All the best plans. */
export function bestShopPlans(problem: ShopProblem): (ShopTotals & { runs: Run[][] })[] {
  const [pins, known] = [settledPins(problem), new Map<string, number>()];
  const byDay = problem.days.map((given, day) => {
    const byMachine = terms.machinesIn(problem).map((machine) => {
      const batches = terms.batchesIn(problem).filter((batch) => batch.machine === machine);
      const isOwn = ({ batchId }: Run): boolean => batches.some(({ id }) => id === batchId);
      return terms.pinsOn(given).some(isOwn)
        ? [pins[day]!.filter(isOwn)]
        : daysOf(batches, terms.hoursOn(given, machine));
    });
    return combinations(byMachine).map((machines) => machines.flat());
  });
  let plans = combinations(byDay).flatMap((runs) => {
    const cost = leastCost(problem, runs, known);
    return cost === undefined ? [] : [{ runs, cost, runTime: total(runs.flat().map((run) => run.runTime)) }];
  });
  const measures = [(plan: ShopTotals) => plan.cost, (plan: ShopTotals) => -plan.runTime];
  for (const measure of terms.costFirst(problem) ? measures : measures.reverse()) {
    const least = plans.reduce((low, plan) => Math.min(low, measure(plan)), Infinity);
    plans = plans.filter((plan) => measure(plan) < least + 1e-7);
  }
  return plans;
}
