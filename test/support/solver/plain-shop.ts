import type { ShopProblem } from '../../../src/model/shop.schema';
import { highs, UNLIMITED, type PlainModel } from './plain-milp';
import * as terms from './shop-terms';

export interface ShopTotals {
  runTime: number;
  cost: number;
}

/** The shop's rules as written, without pins. Every column is at least 0, and both objectives are to be minimized. */
export interface PlainShop extends Pick<PlainModel, 'upper' | 'rows'> {
  integers: number[];
  /** By column. That of the run time is negative. */
  objectives: Record<keyof ShopTotals, number[]>;
  order: (keyof ShopTotals)[];
}

type Term = [column: number, value: number];

export function plainShop(problem: ShopProblem): PlainShop {
  const { days, products } = problem;
  const [batches, costs, limits] = [terms.batchesIn(problem), terms.costsIn(problem), terms.stockLimitsIn(problem)];
  const order: PlainShop['order'] = terms.costFirst(problem) ? ['cost', 'runTime'] : ['runTime', 'cost'];
  const model: PlainShop = { upper: [], rows: [], integers: [], objectives: { runTime: [], cost: [] }, order };
  const column = (most: number, cost = 0, runTime = 0): number => {
    model.objectives.cost.push(cost);
    model.objectives.runTime.push(-runTime);
    return model.upper.push(most) - 1;
  };
  const whole = (...given: Parameters<typeof column>): number =>
    model.integers[model.integers.push(column(...given)) - 1]!;
  const row = (low: number, high: number, list: Term[]): unknown =>
    model.rows.push({ low, high, columns: list.map(([at]) => at), values: list.map(([, value]) => value) });
  const atMost = (high: number, ...list: Term[]): unknown => high < Infinity && row(-UNLIMITED, high, list);
  const ones = (columns: number[]): Term[] => columns.map((at) => [at, 1]);
  const units = (quantity?: number | null): number => terms.milli(quantity ?? 0) / 1000;

  let before = batches.map(({ mounted }) => whole(mounted ? 1 : 0));
  const runs = days.map((day) => {
    const cells = batches.map((batch) => {
      const hours = terms.hoursOn(day, batch.machine);
      return {
        batch,
        hours,
        time: whole(hours, 0, 1),
        on: whole(1),
        change: whole(1, costs.changeover),
        last: whole(1),
      };
    });
    cells.forEach(({ batch, hours, time, on, change, last }, at) => {
      atMost(0, [time, 1], [on, -hours]);
      atMost(0, [time, -1], [on, Math.max(1, batch.minRunTime)]);
      atMost(0, [change, 1], [on, -1]);
      for (const needs of [on, last]) atMost(0, [needs, 1], [change, -1], [before[at]!, -1]);
      for (const other of cells)
        if (other.batch !== batch && other.batch.machine === batch.machine)
          atMost(1, [last, 1], [other.on, 1], [change, -1]);
    });
    for (const machine of terms.machinesIn(problem)) {
      const its = cells.filter(({ batch }) => batch.machine === machine);
      const changes = its.map(({ batch, change }): Term => [change, batch.changeoverTime]);
      atMost(its[0]!.hours, ...ones(its.map(({ time }) => time)), ...changes);
      atMost(1, ...ones(its.map(({ last }) => last)));
    }
    before = cells.map(({ last }) => last);
    return cells;
  });

  const flows = products.map((product, at) => {
    const { id, value = 1 } = product;
    const orders = terms.ordersOf(problem, product);
    const sizeOf = (some: typeof orders): number => terms.total(some.map(({ size }) => size)) / 1000;
    let [stockBefore, backlogBefore]: Term[][] = [[], []];
    return days.map(({ outletsOpen = true, receipts }, day) => {
      const ordered = sizeOf(orders.filter(({ from }) => from === day));
      const mayWait = sizeOf(orders.filter(({ from, to }) => from <= day && day < to));
      const room = outletsOpen ? units(product.outletLimit) : 0;
      const due = sizeOf(orders.filter(({ from, to }) => from <= day && day <= to));
      const [delivered, unmet] = [column(due), column(due, value * (1 + costs.late * (days.length - day)))];
      const backlog = column(mayWait, value * (costs.late + (day === days.length - 1 ? 1 : 0)));
      const [sold, stock] = [column(room), column(limits[day]!.each[at]! / 1000, value * costs.stock)];
      const given = units(terms.own(receipts, id)) + (day ? 0 : units(product.openingStock));
      const made = runs[day]!.flatMap(({ batch, time }): Term[] => {
        return terms.own(batch.rates, id) ? [[time, -units(batch.rates[id])]] : [];
      });
      row(given, given, [...ones([delivered, sold, stock]), ...made, ...stockBefore!]);
      row(ordered, ordered, [...ones([delivered, unmet, backlog]), ...backlogBefore!]);
      const safety = units(product.safetyStock);
      if (safety > 0) row(safety, UNLIMITED, ones([stock, column(safety, value * costs.low)]));
      if (mayWait > 0 && room > 0) {
        const sells = whole(1);
        atMost(0, [sold, 1], [sells, -room]);
        atMost(mayWait, [backlog, 1], [sells, mayWait]);
      }
      [stockBefore, backlogBefore] = [[[stock, -1]], [[backlog, -1]]];
      return { sold, stock };
    });
  });

  const sharedOutlets = problem.outletLimit == null ? Infinity : units(problem.outletLimit);
  days.forEach((_, day) => {
    atMost(limits[day]!.all / 1000, ...ones(flows.map((each) => each[day]!.stock)));
    if (problem.outletScope !== 'horizon') atMost(sharedOutlets, ...ones(flows.map((each) => each[day]!.sold)));
  });
  if (problem.outletScope === 'horizon') {
    flows.forEach((each, at) => atMost(units(products[at]!.outletLimit), ...ones(each.map(({ sold }) => sold))));
    atMost(sharedOutlets, ...ones(flows.flat().map(({ sold }) => sold)));
  }
  return model;
}

/** The totals of the best plan found, NaN with none, and the bound on the first objective. */
export type ShopResult = ShopTotals & { proven: boolean; bound: number };

/** The plain MILP on HiGHS, with one solve for each objective and a gap of 0. `stop` may end it before its limit. */
export async function plainShopMilp(
  problem: ShopProblem,
  limitSeconds = 3600,
  stop = () => false,
): Promise<ShopResult> {
  const library = await highs();
  const deadline = performance.now() + limitSeconds * 1000;
  const { upper, rows, integers, objectives, order } = plainShop(problem);
  const [numCols, numRows] = [upper.length, rows.length];
  const starts = [0];
  for (const row of rows) starts.push(starts.at(-1)! + row.columns.length);
  const [indices, values] = [rows.flatMap((row) => row.columns), rows.flatMap((row) => row.values)];
  const integrality = new Int32Array(numCols);
  for (const column of integers) integrality[column] = 1;
  const model = library.createModel({
    numCols,
    numRows,
    colCost: new Float64Array(numCols),
    colLower: new Float64Array(numCols),
    colUpper: upper,
    rowLower: rows.map((row) => row.low),
    rowUpper: rows.map((row) => row.high),
    matrix: { format: 'csr', numRows, numCols, starts, indices, values },
    integrality,
  });
  const result = { runTime: NaN, cost: NaN, proven: false, bound: NaN };
  try {
    model.options.set({ output_flag: false, mip_rel_gap: 0 });
    let last: Float64Array | undefined;
    for (const name of order) {
      model.changeColsCost({ kind: 'range', from: 0, to: numCols - 1 }, objectives[name]);
      if (last) model.setSolution({ colValue: last });
      model.zeroAllClocks();
      model.options.set({ time_limit: Math.max(0.001, (deadline - performance.now()) / 1000) });
      const { modelStatus } = model.run({
        [library.constants.callbackType.mipInterrupt]: (event) => void (stop() && event.interrupt()),
      });
      result.proven = modelStatus === library.constants.modelStatus.optimal;
      if (!last) result.bound = Number(model.info.get('mip_dual_bound')) * (name === 'cost' ? 1 : -1);
      if (Number(model.info.get('primal_solution_status')) !== 2) break;
      const point = (last = model.getSolution().colValue);
      const valueOf = (weights: number[]): number => terms.total(weights.map((weight, at) => weight * point[at]!));
      Object.assign(result, { runTime: Math.round(-valueOf(objectives.runTime)) + 0, cost: valueOf(objectives.cost) });
      if (!result.proven) break;
      const counted = [...objectives[name].keys()].filter((at) => objectives[name][at] !== 0);
      const entries = { indices: counted, values: counted.map((at) => objectives[name][at]!) };
      model.addRow(-UNLIMITED, valueOf(objectives[name]) + 1e-4, entries);
    }
    return result;
  } finally {
    model.dispose();
  }
}
