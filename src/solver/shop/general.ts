import type { Highs } from 'highs';
import type { Shop } from '../../model/shop';
import type { Clock } from '../model/clock';
import type { Goal, Program } from './program';

export interface Answer {
  /** By variable, of the best point found. */
  values?: Float64Array;
  /** No point of the program has a lower goal. Infinity if it has none. */
  bound: number;
  finished: boolean;
  /** Simplex iterations × rows, which goes roughly with the time. */
  work: number;
}

export interface Attempt {
  /** By variable, a point to start from. */
  start?: Float64Array;
  wholeSales?: boolean;
  /** The goal's smallest change that counts. */
  precision: number;
  work: number;
}

/** HiGHS works to absolute tolerances of about 1e-6, so quantities are given in a unit that keeps them below this. */
const LARGEST_QUANTITY = 1e5;
/** But a step must stay well above those tolerances. */
const LARGEST_UNIT = 2 ** 12;

/** The annealing gives a start that HiGHS's own heuristics seldom beat, so they are turned off. */
const OPTIONS = {
  output_flag: false,
  mip_rel_gap: 0,
  mip_allow_restart: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_root_reduced_cost: false,
};

let loading: Promise<Highs> | undefined;

export function loadHighs(): Promise<Highs> {
  // The package's types describe its CommonJS build, but an import gets the ES module.
  return (loading ??= import('highs').then((module) => (module.default as unknown as () => Promise<Highs>)()));
}

/** Minimizes with HiGHS, within an amount of work that does not depend on the clock. */
export function minimize(
  highs: Highs,
  shop: Shop,
  clock: Clock,
  program: Program,
  goal: Goal,
  attempt: Attempt,
): Answer {
  const { v, variables, least, most, starts, columns, limits } = program;
  const [numCols, numRows] = [variables.length, limits.length];
  if (numCols === 0)
    return { values: numRows ? undefined : least, bound: numRows ? Infinity : goal.constant, finished: true, work: 0 };
  const largest = shop.demand.reduce((size, demand) => Math.max(size, demand), 1);
  const unit = Math.min(LARGEST_UNIT, 2 ** Math.max(0, Math.ceil(Math.log2(largest / LARGEST_QUANTITY))));
  const isWhole = (variable: number): boolean => variable >= v.sells || (!!attempt.wholeSales && variable < v.safe);
  const scales = Float64Array.from(variables, (variable) => (isWhole(variable) ? 1 : unit));
  const rowScales = limits.map((_, row) => {
    let weight = 0;
    for (let at = starts[row]!; at < starts[row + 1]!; at++)
      if (variables[columns[at]!]! < v.sells) weight = Math.max(weight, Math.abs(program.weights[at]!));
    return weight === 1 ? 1 / unit : 1;
  });
  const values = program.weights.slice();
  for (let row = 0; row < numRows; row++)
    for (let at = starts[row]!; at < starts[row + 1]!; at++) values[at]! *= rowScales[row]! * scales[columns[at]!]!;
  const byColumn = (list: Float64Array): Float64Array =>
    scales.map((scale, column) => list[variables[column]!]! / scale);
  const rowUpper = limits.map((limit, row) => limit * rowScales[row]!);

  const model = highs.createModel({
    numCols,
    numRows,
    offset: goal.constant,
    colCost: goal.weights.map((weight, column) => weight * scales[column]!),
    colLower: byColumn(least),
    colUpper: byColumn(most),
    rowLower: rowUpper.map((limit, row) => (program.isEquation[row] ? limit : -highs.infinity)),
    rowUpper,
    matrix: { format: 'csr', numRows, numCols, starts, indices: columns, values },
    integrality: Int32Array.from(variables, (variable) => Number(isWhole(variable))),
  });
  try {
    model.options.set({
      ...OPTIONS,
      mip_abs_gap: attempt.precision,
      time_limit: Math.max(0.001, Math.min(1e9, (clock.deadline - performance.now()) / 1000)),
      // With whole quantities, presolve has called a worse plan optimal.
      ...(attempt.wholeSales && { presolve: 'off' }),
    });
    if (attempt.start) model.setSolution({ colValue: byColumn(attempt.start) });
    const workOf = (iterations: unknown): number => Number(iterations) * (numRows + 200);
    const { callbackType, modelStatus: statuses } = highs.constants;
    const { modelStatus } = model.run({
      [callbackType.mipInterrupt](event) {
        if (clock.late() || workOf(event.data.mip_total_lp_iterations) > attempt.work) event.interrupt();
      },
    });
    const work = workOf(model.info.get('simplex_iteration_count'));
    if (modelStatus === statuses.infeasible) return { bound: Infinity, finished: true, work };
    const finished = modelStatus === statuses.optimal;
    const isMip = variables.some(isWhole);
    const stopped = modelStatus === statuses.timeLimit || modelStatus === statuses.interrupted;
    const bound =
      isMip && (finished || stopped)
        ? Number(model.info.get('mip_dual_bound'))
        : finished
          ? model.getObjectiveValue()
          : -Infinity;
    if (Number(model.info.get('primal_solution_status')) !== 2) return { bound, finished, work };
    const point = least.slice();
    model.getSolution().colValue.forEach((value, column) => (point[variables[column]!] = value * scales[column]!));
    return { values: point, bound, finished, work };
  } finally {
    model.dispose();
  }
}
