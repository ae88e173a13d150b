import { RULES } from '../../model/rules';
import type { ShopProblem } from '../../model/shop.schema';
import { kindOf } from '../../model/variables';
import { asComment, wrapped } from '../lp-file';
import { Clock } from '../model/clock';
import { sum } from '../model/model';
import { settlePinsAtOnce } from './pins';
import { goalOf, programOf, type Goal } from './program';
import { readShop } from './read-shop';
import { toolsFor } from './tools';

/** A shop's rules in CPLEX LP format, with quantities in units. Names are made of positions, so no id can break the file. */
export function writeShopLp(problem: ShopProblem): string {
  const read = readShop(problem);
  const { shop } = read;
  const { pins, inDoubt } = settlePinsAtOnce(toolsFor(read, new Clock(Infinity)), read);
  const program = programOf(shop, pins, RULES);
  const { v, variables, least, most, starts, columns, weights, limits } = program;
  const stepsInUnit = 1000 / shop.step;
  const sizeOf = (column: number): number => (variables[column]! < v.sells ? stepsInUnit : 1);
  const names = Array.from(variables, (variable) => {
    const kind = kindOf(v, variable);
    const at = variable - v[kind];
    return `${kind}_${Math.floor(at / shop.days) + 1}_${(at % shop.days) + 1}`;
  });
  const term = (weight: number, column: number): string =>
    `${weight < 0 ? '-' : '+'} ${Math.abs(weight)} ${names[column]}`;

  const rows = RULES.flatMap(({ name }, rule) => {
    const first = program.ends[rule - 1] ?? 0;
    return Array.from(limits.subarray(first, program.ends[rule]), (limit, at) => {
      const [from, to] = [starts[first + at]!, starts[first + at + 1]!];
      const own = [...columns.subarray(from, to)];
      const size = own.reduce((largest, column) => Math.max(largest, sizeOf(column)), 1);
      const terms = own.map((column, place) => term((weights[from + place]! * sizeOf(column)) / size, column));
      const relation = program.isEquation[first + at] ? '=' : '<=';
      return ` ${name.replaceAll(' ', '_')}_${at + 1}: ${wrapped(terms, ' ')} ${relation} ${limit / size}`;
    });
  });
  const total = (name: string, sign: number, { constant, weights }: Goal): string => {
    const terms = [...weights].flatMap((weight, column) =>
      weight ? [term(-sign * weight * sizeOf(column), column)] : [],
    );
    return ` ${name}_sum: ${wrapped([name, ...terms], ' ')} = ${sign * constant + 0}`;
  };
  const [runTime, cost] = [goalOf(shop, program, 'runTime'), goalOf(shop, program, 'cost')];
  const highest = (goal: Goal): number =>
    sum(goal.weights.map((weight, at) => Math.abs(weight) * most[variables[at]!]!));
  const [first, second] = shop.costFirst ? ['total_cost', 'total_run_time'] : ['total_run_time', 'total_cost'];
  const best = shop.costFirst
    ? `${1000 * (highest(runTime) + 1)} total_cost - total_run_time`
    : `total_cost - ${Math.ceil(highest(cost)) + 1} total_run_time`;
  const whole = names.filter((_, column) => variables[column]! >= v.sells);
  return [
    '\\ Solve with a MIP gap of 0, and read total_run_time and total_cost.',
    `\\ The weight puts ${first} first. To do without it, optimize ${first}`,
    `\\ alone, fix it at that value under Bounds, and then optimize ${second}.`,
    '\\ Stock is safe + spare. Variables that can have one value only are left out.',
    ...[...inDoubt].map((day) => `\\ The pin of day ${day + 1} is reduced here, perhaps by more than it must be.`),
    '\\ Names end in _product_day, _batch_day or _machine_day:',
    ...problem.products.map(({ id }, at) => `\\ product ${at + 1}: ${asComment(id)}`),
    ...(problem.batches ?? []).map(({ id }, at) => `\\ batch ${at + 1}: ${asComment(id)}`),
    ...shop.machines.flatMap(({ id }, at) => (id ? [`\\ machine ${at + 1}: ${asComment(id)}`] : [])),
    ...problem.days.map(({ date }, day) => `\\ day ${day + 1}: ${date}`),
    'Minimize',
    ` best: ${best}`,
    'Subject To',
    total('total_run_time', -1, runTime),
    total('total_cost', 1, cost),
    ...rows,
    'Bounds',
    ...names.map(
      (name, at) => ` ${least[variables[at]!]! / sizeOf(at)} <= ${name} <= ${most[variables[at]!]! / sizeOf(at)}`,
    ),
    ...(whole.length > 0 ? ['General', ` ${wrapped(whole, ' ')}`] : []),
    'End\n',
  ].join('\n');
}
