import { grouped } from '../../src/input/limits';
import { SOLVERS, type Results, type Solver } from './result';

const COLOURS: Partial<Record<Solver, string>> = {
  own: '#0b6e4f',
  milp: '#b3261e',
  highspy: '#b26a00',
  cpsat: '#4054b2',
};
const TIMES = ['10 ms', '100 ms', '1 s', '10 s', '100 s'];

const x = (products: number): string => (90 + 190 * Math.log10(products / 40)).toFixed(1);
const y = (milliseconds: number): string => (320 - 62 * Math.log10(Math.max(5, milliseconds) / 10)).toFixed(1);
const text = (left: string | number, top: string | number, words: string, more = ''): string =>
  `<text x="${left}" y="${top}" ${more}>${words}</text>`;

/** Time against products, both on log scales, for the first problem of each size. */
export function chart(sizes: { products: number; results: Results }[]): string {
  const grid = TIMES.flatMap((label, power) => {
    const top = y(10 ** (power + 1));
    return [`<path d="M80 ${top}H570" stroke="#ddd"/>`, text(72, top, label, 'text-anchor="end" dy="4"')];
  });
  const lines = Object.entries(COLOURS).flatMap(([solver, colour], place) => {
    const points = sizes.flatMap(({ products, results }) => {
      const result = results[solver as Solver]?.[0];
      return result ? [{ left: x(products), top: y(result.warm), fill: result.proven ? colour : '#fff' }] : [];
    });
    if (points.length === 0) return [];
    return [
      `<polyline points="${points.map(({ left, top }) => `${left},${top}`).join(' ')}" fill="none" stroke="${colour}" stroke-width="2"/>`,
      ...points.map(
        ({ left, top, fill }) =>
          `<circle cx="${left}" cy="${top}" r="4.5" fill="${fill}" stroke="${colour}" stroke-width="2"/>`,
      ),
      text(590, 90 + 22 * place, SOLVERS[solver as Solver], `fill="${colour}" font-weight="bold"`),
    ];
  });
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 400" font-family="sans-serif" font-size="13" fill="#222">',
    '<rect width="720" height="400" fill="#fff"/>',
    text(20, 26, 'Warm time to a proven optimum: the tight family, 30 days', 'font-size="16" font-weight="bold"'),
    text(20, 46, 'A hollow point was stopped without a proof.'),
    ...grid,
    ...sizes.map(({ products }) => text(x(products), 362, grouped(products), 'text-anchor="middle"')),
    text(325, 386, 'products', 'text-anchor="middle"'),
    ...lines,
    '</svg>\n',
  ].join('\n');
}
