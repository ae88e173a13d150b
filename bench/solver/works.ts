import { readFileSync } from 'node:fs';
import { addDays } from '../../src/input/dates';
import { grouped } from '../../src/input/limits';
import { lineProblem } from '../../src/ledger/posing/line-problem';
import { lineSettingsSchema } from '../../src/ledger/line/settings.schema';
import type { Problem } from '../../src/solver';
import { readDemandFile } from '../../src/spreadsheets/demand/demand-file';
import { paper, tight, times } from '../../test/support/solver/generators';

export interface Settings {
  /** The first seed. */
  seed: number;
  /** The seconds after which a baseline is stopped. */
  cap?: number;
  only?: string;
  python: string;
  line?: string;
  shop?: string;
  orders?: string;
  chart: string;
  into?: string;
  shopInto?: string;
}

export interface Work {
  name: string;
  count: number;
  problem(at: number): Problem | Promise<Problem>;
  /** On how many of the first problems the plain MILP runs, and the solvers in Python. */
  baselines: [milp: number, python: number];
  timeLimitSeconds?: number;
  /** Whether each problem is changed on one day and solved again. */
  replans?: boolean;
  /** Whether it counts in the one figure for several days. */
  severalDays?: boolean;
  /** For the chart. */
  products?: number;
}

/** Eight problems in a row have each family, scope and objective, and each has a seed of its own. */
function generated(products: number, days: number, seed: number, at: number): Problem {
  const [family, horizon, demand] = [at % 2 ? paper : tight, (at >> 1) % 2 === 1, (at >> 2) % 2 === 1];
  const problem = family(products, days, seed + at, horizon ? 'horizon' : 'daily');
  return { ...problem, objective: demand ? 'demand' : 'run-time' };
}

export async function realOrders(line: string, orders: string, from: number, horizonDays: number): Promise<Problem> {
  const settings = lineSettingsSchema.parse({ ...JSON.parse(readFileSync(line, 'utf8')), horizonDays });
  const knownProducts = settings.products.map(({ id }) => id);
  const { days, understood } = await readDemandFile(readFileSync(orders), { knownProducts });
  return lineProblem(settings, addDays(understood.firstDate, from), days)!.problem as Problem;
}

export function works({ seed, line, orders }: Settings): Work[] {
  const sized = (products: number, days: number, count: number, baselines: Work['baselines']): Work => ({
    name: `${grouped(products)} × ${days}`,
    count,
    problem: (at) => generated(products, days, seed, at),
    baselines,
    ...(days === 30 && { products }),
  });
  const limited = (work: Work): Work => ({ ...work, name: `${work.name}, limit 3 s`, timeLimitSeconds: 3 });
  const real = (line: string, orders: string): Work[] => [
    {
      name: 'real orders, 28 and 56 days',
      count: 8,
      problem: async (at) => ({
        ...(await realOrders(line, orders, 23 * at, at % 2 ? 56 : 28)),
        objective: at < 4 ? 'run-time' : 'demand',
      }),
      baselines: [8, 1],
    },
    { name: 'real orders, 221 days', count: 1, problem: () => realOrders(line, orders, 0, 221), baselines: [1, 0] },
  ];
  const long = (name: string, days: number[]): Work => ({
    name: `8 to 50 × ${name}`,
    count: 8,
    problem: (at) => generated([20, 8, 50][at % 3]!, days[Math.floor(at / 3 + at) % days.length]!, seed, at),
    baselines: [0, 0],
  });
  return [
    sized(10_000, 1, 4, [4, 1]),
    { ...sized(10, 14, 8, [8, 1]), severalDays: true },
    { ...sized(50, 30, 8, [8, 1]), severalDays: true },
    { ...sized(200, 30, 8, [8, 1]), severalDays: true },
    ...(line && orders ? real(line, orders) : []),
    long('91', [91]),
    long('182 to 366', [182, 273, 366]),
    sized(1000, 30, 4, [0, 0]),
    sized(10_000, 30, 4, [0, 0]),
    sized(200, 366, 4, [0, 0]),
    { ...sized(50, 30, 8, [0, 0]), name: '50 × 30, one day changed', replans: true, products: undefined },
    limited(sized(20_000, 50, 2, [0, 0])),
    limited(sized(2732, 366, 3, [0, 0])),
  ];
}

/** One day's demand, changed by up to a fifth for each product. */
export function withOneDayChanged(problem: Problem, at: number): Problem {
  const day = (3 + 7 * at) % problem.days.length;
  const factors = times(11, (step) => 0.8 + 0.04 * ((7 * step + at) % 11));
  const changed = Object.entries(problem.days[day]!.demand).map(([id, amount], place) => {
    return [id, Math.round(amount * factors[place % factors.length]!)];
  });
  return { ...problem, days: problem.days.with(day, { ...problem.days[day]!, demand: Object.fromEntries(changed) }) };
}
