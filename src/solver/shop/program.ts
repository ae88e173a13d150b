import { linearCost } from '../../model/cost';
import {
  balance,
  hours,
  outletLimits,
  stockLimits,
  waitingOrders,
  type Rule,
  type Statements,
} from '../../model/rules';
import type { Shop, SomeSlots } from '../../model/shop';
import { variablesOf, type Variables } from '../../model/variables';

/** The rules that say something when run times need not be whole. `customersFirst` bears only on the run time. */
export const LINEAR_RULES = [hours, balance, waitingOrders, outletLimits, stockLimits];

export type Objective = 'cost' | 'runTime';

/** Some rules as a sparse matrix by rows, in the model's steps. Variables that can take one value only are left out. */
export interface Program {
  v: Variables;
  /** By variable. */
  least: Float64Array;
  most: Float64Array;
  /** By column. */
  variables: Int32Array;
  starts: Int32Array;
  columns: Int32Array;
  weights: Float64Array;
  limits: Float64Array;
  isEquation: Uint8Array;
  /** The row at which each rule ends. */
  ends: number[];
}

/** A sum to minimize, by column. */
export interface Goal {
  constant: number;
  weights: Float64Array;
}

export function programOf(shop: Shop, pins: SomeSlots, rules: readonly Rule[]): Program {
  const v = variablesOf(shop);
  const [least, most] = [new Float64Array(v.count), new Float64Array(v.count)];
  let [rows, terms] = [0, 0];
  const measure: Statements = {
    range: (variable, from, to) => void ((least[variable] = from), (most[variable] = to)),
    plus: () => (terms++, measure),
    atMost: () => void rows++,
    equals: () => void rows++,
  };
  for (const rule of rules) rule.state(measure, shop, v, pins);

  const [columnOf, variables] = [new Int32Array(v.count).fill(-1), new Int32Array(v.count)];
  let count = 0;
  for (let variable = 0; variable < v.count; variable++)
    if (least[variable]! < most[variable]!) variables[(columnOf[variable] = count++)] = variable;
  const [starts, limits, isEquation] = [new Int32Array(rows + 1), new Float64Array(rows), new Uint8Array(rows)];
  const [columns, weights] = [new Int32Array(terms), new Float64Array(terms)];
  let [fixed, highest] = [0, 0];
  rows = terms = 0;
  const end = (limit: number, equation: boolean): void => {
    const binds = equation ? terms > starts[rows]! || fixed !== limit : fixed + highest > limit;
    if (binds) {
      [limits[rows], isEquation[rows]] = [limit - fixed, Number(equation)];
      starts[++rows] = terms;
    }
    terms = starts[rows]!;
    fixed = highest = 0;
  };
  const write: Statements = {
    range: () => undefined,
    plus(weight, variable) {
      if (columnOf[variable]! < 0) fixed += weight * least[variable]!;
      else if (weight !== 0) {
        highest += weight * (weight > 0 ? most : least)[variable]!;
        columns[terms] = columnOf[variable]!;
        weights[terms++] = weight;
      }
      return write;
    },
    atMost: (limit) => end(limit, false),
    equals: (amount) => end(amount, true),
  };
  const ends = rules.map((rule) => (rule.state(write, shop, v, pins), rows));
  return {
    v,
    least,
    most,
    variables: variables.slice(0, count),
    starts: starts.subarray(0, rows + 1),
    columns: columns.subarray(0, terms),
    weights: weights.subarray(0, terms),
    limits: limits.subarray(0, rows),
    isEquation: isEquation.subarray(0, rows),
    ends,
  };
}

/** The cost, or minus the run time. */
export function goalOf(shop: Shop, { v, least, most, variables }: Program, objective: Objective): Goal {
  const all =
    objective === 'cost'
      ? linearCost(shop, v)
      : { constant: 0, weights: new Float64Array(v.count).fill(-1, v.run, v.runs) };
  let { constant } = all;
  for (let at = 0; at < v.count; at++) if (least[at] === most[at]) constant += all.weights[at]! * least[at]!;
  const weights = new Float64Array(variables.length);
  for (let column = 0; column < weights.length; column++) weights[column] = all.weights[variables[column]!]!;
  return { constant, weights };
}

/** The program with one more row: the goal is at most this. */
export function limited(program: Program, { constant, weights }: Goal, limit: number): Program {
  const used = [...weights.keys()].filter((column) => weights[column] !== 0);
  const joined = <List extends Int32Array | Float64Array | Uint8Array>(list: List, more: number[]): List => {
    const longer = new (list.constructor as new (length: number) => List)(list.length + more.length);
    longer.set(list);
    longer.set(more, list.length);
    return longer;
  };
  return {
    ...program,
    starts: joined(program.starts, [program.columns.length + used.length]),
    columns: joined(program.columns, used),
    weights: joined(
      program.weights,
      used.map((column) => weights[column]!),
    ),
    limits: joined(program.limits, [limit - constant]),
    isEquation: joined(program.isEquation, [0]),
  };
}
