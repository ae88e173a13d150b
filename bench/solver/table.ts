import { grouped } from '../../src/input/limits';
import { isBaseline, SOLVERS, type Result, type Results, type Solver } from './result';

export const HEADER = [
  '| work | solver | proven | cold | warm | cold ratio | least | warm ratio | worst gap | peak MiB |',
  '| --- | --- | --: | --: | --: | --: | --: | --: | --: | --: |',
].join('\n');

export const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);

export const figure = (value: number): string => grouped(Number(value.toPrecision(value < 10 ? 2 : 3)));
export const duration = (milliseconds: number): string =>
  milliseconds < 1000 ? `${figure(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
/** Marks a figure that counts a baseline that was stopped. */
export const over = (list: Result[]): string => (list.some((result) => !result.proven) ? '> ' : '');

/** Each of a solver's times over this solver's on the same problem. */
export const ratios = (list: Result[], own: Result[], when: 'cold' | 'warm'): number[] =>
  list.map((result, at) => result[when] / own[at]![when]);

export function tableRows(work: string, results: Results): string {
  const rows = Object.entries(results).map(([solver, list]) => {
    const mark = (some: Result[]): string => (isBaseline(solver) ? over(some) : '');
    const [cold, warm] = [ratios(list, results.own!, 'cold'), ratios(list, results.own!, 'warm')];
    const least = Math.min(...cold);
    const compared = [
      mark(list) + figure(geometricMean(cold)),
      mark([list[cold.indexOf(least)]!]) + figure(least),
      mark(list) + figure(geometricMean(warm)),
    ];
    const gaps = list.map(({ gap }) => gap ?? Infinity);
    const cells = [
      solver === 'own' ? work : '',
      SOLVERS[solver as Solver],
      `${list.filter((result) => result.proven).length} of ${list.length}`,
      mark(list) + duration(geometricMean(list.map((result) => result.cold))),
      mark(list) + duration(geometricMean(list.map((result) => result.warm))),
      ...compared.map((cell) => (solver === 'own' ? '' : cell)),
      gaps.includes(Infinity) ? 'none found' : `${figure(100 * Math.max(...gaps))}%`,
      figure(Math.max(...list.map((result) => result.peakMiB))),
    ];
    return `| ${cells.join(' | ')} |`;
  });
  return rows.join('\n');
}
