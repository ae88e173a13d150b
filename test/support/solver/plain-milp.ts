import loadHighs, { type Highs } from 'highs';
import type { Problem } from '../../../src/solver';
import { demandFor } from './check-plan';

export interface Totals {
  runTime: number;
  delivered: number;
}

/** Rules 1 to 5 as written. Every column is at least 0, and the first ones are the days' run times. */
export interface PlainModel {
  days: number;
  upper: number[];
  rows: { low: number; high: number; columns: number[]; values: number[] }[];
  /** The columns that add up to each total. */
  totals: Record<keyof Totals, number[]>;
  order: [keyof Totals, keyof Totals];
}

/** Stands for no limit, also in JSON. */
export const UNLIMITED = 1e30;
/** How far the second solve may fall short of the first total: less than the thousandth in which plans differ. */
const SLACK = 1e-4;

const rounded = (quantity: number): number => Math.round(quantity * 1000) / 1000;

export function plainModel(problem: Problem): PlainModel {
  const { products, days, outletLimit, stockLimit } = problem;
  const upper = days.map((day) => day.maxRunTime);
  const rows: PlainModel['rows'] = [];
  const column = (most: number): number => upper.push(rounded(most)) - 1;
  const limit = (columns: number[], most: number | null | undefined): unknown =>
    most == null || rows.push({ low: -UNLIMITED, high: rounded(most), columns, values: columns.map(() => 1) });
  const delivered: number[] = [];
  const sales: number[][] = [];
  let stocks: number[] = [];
  let undrawn = products.map((product) => rounded(product.openingStock ?? 0));

  days.forEach(({ outletsOpen = true }, day) => {
    undrawn = products.map(({ id }, at) => Math.max(0, undrawn[at]! - rounded(demandFor(problem, day, id))));
    sales.push(products.map((product) => column(outletsOpen ? product.outletLimit : 0)));
    stocks = products.map((product, at) => {
      const served = column(demandFor(problem, day, product.id));
      const stock = column(Math.max(product.stockLimit, undrawn[at]!));
      const opening = day ? 0 : rounded(product.openingStock ?? 0);
      const columns = [served, sales[day]![at]!, stock, day, ...(day ? [stocks[at]!] : [])];
      rows.push({
        low: opening,
        high: opening,
        columns,
        values: [1, 1, 1, -rounded(product.rate), ...(day ? [-1] : [])],
      });
      delivered.push(served);
      return stock;
    });
    if (stockLimit != null)
      limit(
        stocks,
        Math.max(
          stockLimit,
          undrawn.reduce((a, b) => a + b),
        ),
      );
  });
  if (problem.outletScope === 'horizon') {
    products.forEach((product, at) =>
      limit(
        sales.map((ofDay) => ofDay[at]!),
        product.outletLimit,
      ),
    );
    limit(sales.flat(), outletLimit);
  } else for (const ofDay of sales) limit(ofDay, outletLimit);

  const order: PlainModel['order'] =
    problem.objective === 'demand' ? ['delivered', 'runTime'] : ['runTime', 'delivered'];
  return { days: days.length, upper, rows, totals: { runTime: [...days.keys()], delivered }, order };
}

let loading: Promise<Highs> | undefined;
export const highs = (): Promise<Highs> => (loading ??= loadHighs());

/** The plain MILP on HiGHS: only the run times are integer, with one solve for each objective and a gap of 0. */
export async function plainMilp(
  problem: Problem,
  limitSeconds = 3600,
): Promise<Totals & { proven: boolean; gap: number; runTimes: number[] }> {
  const library = await highs();
  const deadline = performance.now() + limitSeconds * 1000;
  const { days, upper, rows, totals, order } = plainModel(problem);
  const [numCols, numRows] = [upper.length, rows.length];
  const starts = [0];
  for (const row of rows) starts.push(starts.at(-1)! + row.columns.length);
  const [indices, values] = [rows.flatMap((row) => row.columns), rows.flatMap((row) => row.values)];
  const model = library.createModel({
    numCols,
    numRows,
    sense: library.constants.objectiveSense.maximize,
    colCost: new Float64Array(numCols),
    colLower: new Float64Array(numCols),
    colUpper: upper,
    rowLower: rows.map((row) => row.low),
    rowUpper: rows.map((row) => row.high),
    matrix: { format: 'csr', numRows, numCols, starts, indices, values },
    integrality: new Int32Array(numCols).fill(1, 0, days),
  });
  const maximize = (columns: number[]): { value: number; proven: boolean; gap: number } => {
    const costs = new Float64Array(numCols);
    for (const column of columns) costs[column] = 1;
    model.changeColsCost({ kind: 'range', from: 0, to: numCols - 1 }, costs);
    model.zeroAllClocks();
    model.options.set({ time_limit: Math.max(0.001, (deadline - performance.now()) / 1000) });
    const proven = model.run().modelStatus === library.constants.modelStatus.optimal;
    return { value: model.getObjectiveValue(), proven, gap: proven ? 0 : Number(model.info.get('mip_gap')) };
  };

  try {
    model.options.set({ output_flag: false, mip_rel_gap: 0 });
    const pins = problem.days.map(
      ({ fixedRunTime, maxRunTime }) => fixedRunTime != null && Math.min(fixedRunTime, maxRunTime),
    );
    if (pins.some((pin) => pin !== false)) {
      pins.forEach((_, day) => model.changeColBounds(day, 0, 0));
      pins.forEach((pin, day) => {
        if (!pin) return;
        model.changeColBounds(day, 0, pin);
        const most = Math.round(maximize([day]).value);
        model.changeColBounds(day, most, most);
      });
      pins.forEach((pin, day) => pin === false && model.changeColBounds(day, 0, upper[day]!));
    }
    const result = { runTime: NaN, delivered: NaN, proven: false, gap: Infinity, runTimes: [] as number[] };
    for (const total of order) {
      const { value, proven, gap } = maximize(totals[total]);
      Object.assign(result, { [total]: (total === 'runTime' ? Math.round(value) : rounded(value)) + 0, proven, gap });
      if (!proven) break;
      result.runTimes = Array.from(model.getSolution().colValue.slice(0, days), (value) => Math.round(value) + 0);
      model.addRow(result[total] - SLACK, UNLIMITED, { indices: totals[total], values: totals[total].map(() => 1) });
    }
    return result;
  } finally {
    model.dispose();
  }
}
