import { sum, toQuantity, type Model, type Range } from './model/model';
import type { Problem } from '../model/problem.schema';

const TERMS_IN_A_LINE = 8;
const ID_SHOWN = 60;

/** Rules 1 to 5 in CPLEX LP format. Names are made of positions, so that no id can break the file. */
export function writeLp(problem: Problem, model: Model, { least, most }: Range): string {
  const quantity = (steps: number): number => toQuantity(model, steps);
  const products = problem.products.map((_, product) => product + 1);
  const days = problem.days.map((_, day) => day + 1);
  const everyCell = (name: string): string[] => days.flatMap((d) => products.map((p) => `${name}_${p}_${d}`));
  const rows: string[] = [];
  const bounds: string[] = [];
  const limit = (name: string, terms: string[], steps: number): void => {
    if (steps < Infinity) rows.push(` ${name}: ${wrapped(terms, ' + ')} <= ${quantity(steps)}`);
  };

  for (const d of days) {
    const ofDay = (name: string): string[] => products.map((p) => `${name}_${p}_${d}`);
    bounds.push(` ${least[d - 1]} <= run_${d} <= ${most[d - 1]}`);
    for (const p of products) {
      const [at, cell] = [`${p}_${d}`, (d - 1) * model.products + p - 1];
      const before = d > 1 ? `- stock_${p}_${d - 1} = 0` : `= ${quantity(model.opening[p - 1]!)}`;
      const made = `${quantity(model.rate[p - 1]!)} run_${d}`;
      rows.push(` balance_${at}: delivered_${at} + outlets_${at} + stock_${at} - ${made} ${before}`);
      bounds.push(
        ` delivered_${at} <= ${quantity(model.demand[cell]!)}`,
        ` outlets_${at} <= ${model.outletsOpen[d - 1] ? quantity(model.outletLimit[p - 1]!) : 0}`,
        ` stock_${at} <= ${quantity(model.stockLimit[cell]!)}`,
      );
    }
    limit(`shared_stock_${d}`, ofDay('stock'), model.sharedStockLimit[d - 1]!);
    if (!model.horizon) limit(`shared_outlets_${d}`, ofDay('outlets'), model.sharedOutletLimit);
  }
  if (model.horizon) {
    for (const p of products) {
      const sales = days.map((d) => `outlets_${p}_${d}`);
      limit(`own_outlets_${p}`, sales, model.outletLimit[p - 1]!);
    }
    limit('shared_outlets', everyCell('outlets'), model.sharedOutletLimit);
  }

  const runs = days.map((d) => `run_${d}`);
  // The smallest gain in the first total outweighs all of the second.
  const [first, second, weight] = model.demandFirst
    ? ['total_delivered', 'total_run_time', ((sum(most) + 1) * 1000) / model.step]
    : ['total_run_time', 'total_delivered', Math.ceil(quantity(model.totalDemand)) + 1];
  return [
    '\\ Solve with a MIP gap of 0, and read total_run_time and total_delivered.',
    `\\ The weight puts ${first} first. To do without it, maximize ${first}`,
    `\\ alone, fix it at that value under Bounds, and then maximize ${second}.`,
    '\\ Names end in _product_day, or in _day:',
    ...problem.products.map(({ id }, product) => `\\ product ${product + 1}: ${asComment(id)}`),
    ...problem.days.map(({ date }, day) => `\\ day ${day + 1}: ${date}`),
    'Maximize',
    ` best: ${weight} ${first} + ${second}`,
    'Subject To',
    ` sum_of_runs: ${wrapped(runs, ' + ')} - total_run_time = 0`,
    ` sum_of_deliveries: ${wrapped(everyCell('delivered'), ' + ')} - total_delivered = 0`,
    ...rows,
    'Bounds',
    ...bounds,
    'General',
    ` ${wrapped(runs, ' ')}`,
    'End\n',
  ].join('\n');
}

/** Some readers refuse long lines. */
export function wrapped(terms: string[], separator: string): string {
  return terms.map((term, at) => (at % TERMS_IN_A_LINE === TERMS_IN_A_LINE - 1 ? `${term}\n` : term)).join(separator);
}

/** Short printable ASCII with no backslash, which some readers take for the end of a comment. */
export function asComment(id: string): string {
  const plain = id.replace(/[^ -[\]-~]/gu, (character) => `<U+${character.codePointAt(0)!.toString(16)}>`);
  return plain.length > ID_SHOWN ? `${plain.slice(0, ID_SHOWN)}...` : plain;
}
