import { branchAndBound } from '../../../src/solver/milp/branch-and-bound';
import { dive } from '../../../src/solver/milp/dive';
import { addGomoryCuts } from '../../../src/solver/milp/gomory';
import { Rows } from '../../../src/solver/milp/rows';
import { Simplex } from '../../../src/solver/milp/simplex';
import { seeded, times, type Draw } from '../../support/solver/generators';
import { highs } from '../../support/solver/plain-milp';

interface Row {
  terms: number[];
  low: number;
  high: number;
}

/** Maximize objective·x. All numbers are whole. */
interface Program {
  objective: number[];
  low: number[];
  high: number[];
  rows: Row[];
}

const dot = (terms: number[], x: ArrayLike<number>): number => terms.reduce((sum, term, at) => sum + term * x[at]!, 0);

/** One-sided, a range or an equation, which mostly holds at `point`. Small terms make for ties and degenerate bases. */
function randomRow(draw: Draw, point: number[], largest: number): Row {
  const [from, to] = times(2, () => draw(0, point.length - 1)).sort((a, b) => a - b);
  const isSum = draw(0, 3) === 0;
  const terms = point.map((_, at) => (isSum ? +(at >= from! && at <= to!) : draw(0, 2) && draw(-largest, largest)));
  const near = dot(terms, point) + (draw(0, 11) ? 0 : draw(-3 * largest, 3 * largest));
  const [low, high] = [near - draw(0, largest), near + draw(0, largest)];
  const [least, most] = [
    [-Infinity, high],
    [low, Infinity],
    [-Infinity, high],
    [low, high],
    [near, near],
  ][draw(0, 4)]!;
  return { terms, low: least!, high: most! };
}

function randomProgram(draw: Draw, variables: number, largest: number): Program & { point: number[] } {
  const point = times(draw(1, variables), () => draw(-5, 20));
  return {
    point,
    objective: point.map(() => draw(0, 4) && draw(-largest, largest)),
    low: point.map((value) => value - draw(0, 6)),
    high: point.map((value) => value + draw(0, 6)),
    rows: times(draw(1, 3 + point.length), () => randomRow(draw, point, largest)),
  };
}

function addRow(rows: Rows, { terms, low, high }: Row): void {
  const [from, to] = [terms.indexOf(1), terms.lastIndexOf(1)];
  if (from >= 0 && terms.every((term, at) => term === +(at >= from && at <= to))) rows.addSum(from, to, low, high);
  else rows.add(terms, low, high, true);
}

function simplexFor({ objective, low, high, rows: given }: Program): Simplex {
  const rows = new Rows(objective.length);
  objective.forEach((_, variable) => rows.limit(variable, low[variable]!, high[variable]!));
  for (const row of given) addRow(rows, row);
  const lp = new Simplex(rows, () => false);
  lp.objective.set(objective);
  lp.restart();
  return lp;
}

/** Undefined if there is no solution. */
async function byHighs(program: Program, whole: boolean): Promise<{ value: number; x: Float64Array } | undefined> {
  const library = await highs();
  const { objective, rows } = program;
  const [numCols, numRows] = [objective.length, rows.length];
  const model = library.createModel({
    numCols,
    numRows,
    sense: library.constants.objectiveSense.maximize,
    colCost: objective,
    colLower: program.low,
    colUpper: program.high,
    rowLower: rows.map(({ low }) => Math.max(-1e30, low)),
    rowUpper: rows.map(({ high }) => Math.min(1e30, high)),
    matrix: {
      format: 'csr',
      numRows,
      numCols,
      starts: times(numRows + 1, (row) => row * numCols),
      indices: rows.flatMap(() => [...objective.keys()]),
      values: rows.flatMap(({ terms }) => terms),
    },
    integrality: new Int32Array(numCols).fill(+whole),
  });
  try {
    model.options.set({ output_flag: false, mip_rel_gap: 0, presolve: 'off' });
    const { modelStatus } = model.run();
    if (modelStatus === library.constants.modelStatus.infeasible) return undefined;
    expect(modelStatus).toBe(library.constants.modelStatus.optimal);
    return { value: model.getObjectiveValue(), x: model.getSolution().colValue };
  } finally {
    model.dispose();
  }
}

function holds({ low, high, rows }: Program, x: Float64Array, tolerance = 0): boolean {
  const within = (value: number, least: number, most: number): boolean =>
    value >= least - tolerance && value <= most + tolerance;
  return (
    x.every((value, at) => within(value, low[at]!, high[at]!)) &&
    rows.every((row) => within(dot(row.terms, x), row.low, row.high))
  );
}

test('the dual simplex method agrees with HiGHS, also from the last basis after rows are added and bounds moved', async () => {
  const outcomes = { solved: 0, empty: 0 };
  for (let seed = 1; seed <= 200; seed++) {
    const draw = seeded(seed);
    const largest = [1, 9, 1000][seed % 3]!;
    const program = randomProgram(draw, 40, largest);
    const lp = simplexFor(program);
    for (let change = 0; change < 4; change++) {
      const best = await byHighs(program, false);
      const outcome = best ? 'solved' : 'empty';
      outcomes[outcome]++;
      expect({ seed, outcome: lp.solve() }).toEqual({ seed, outcome });
      if (best) {
        expect({ seed, holds: holds(program, lp.x, 1e-5) }).toEqual({ seed, holds: true });
        expect(lp.value).toBeCloseTo(best.value, 4);
        expect(lp.bound).toBeCloseTo(best.value, 4);
        expect(lp.solve(best.value + 0.01)).toBe('below');
      }
      program.rows.push(randomRow(draw, program.point, largest));
      addRow(lp.rows, program.rows.at(-1)!);
      const variable = draw(0, program.point.length - 1);
      program.high[variable] = program.point[variable]! + draw(0, 9);
      lp.rows.high[variable] = program.high[variable];
    }
  }
  expect(outcomes.solved).toBeGreaterThan(400);
  expect(outcomes.empty).toBeGreaterThan(50);
});

test('a solve that runs out of pivots still gives a true bound', async () => {
  let stopped = 0;
  for (let seed = 1; seed <= 100; seed++) {
    const program = randomProgram(seeded(seed), 30, 9);
    const [lp, best] = [simplexFor(program), await byHighs(program, false)];
    if (lp.solve(-Infinity, 3) === 'stopped' && best) stopped++;
    expect(lp.bound).toBeGreaterThanOrEqual((best?.value ?? -Infinity) - 1e-7);
  }
  expect(stopped).toBeGreaterThan(30);
});

test('branch and bound agrees with HiGHS, with and without Gomory cuts and a dive', async () => {
  const seen = { solutions: 0, none: 0, cuts: 0, dives: 0 };
  for (let seed = 1; seed <= 200; seed++) {
    const program = randomProgram(seeded(seed), 9, seed % 4 < 2 ? 4 : 30);
    const [lp, best] = [simplexFor(program), await byHighs(program, true)];
    const { rows } = lp;
    const wholeRows = [...program.objective.keys()];
    let reached = -1e6;
    const consider = (): void => {
      const x = lp.x.map(Math.round);
      expect({ seed, holds: holds(program, x) }).toEqual({ seed, holds: true });
      reached = Math.max(reached, dot(program.objective, x));
    };

    if (seed % 2) {
      const firstCut = rows.count;
      for (let round = 0; round < 4 && lp.solve() === 'solved' && addGomoryCuts(lp, wholeRows, 5);) round++;
      for (let cut = firstCut; best && cut < rows.count; cut++, seen.cuts++)
        expect(rows.activity(cut, best.x.map(Math.round))).toBeLessThanOrEqual(rows.high[cut]! + 1e-12);
      const limits = [rows.low.slice(), rows.high.slice()];
      dive(lp, { wholeRows, visit: () => (consider(), seen.dives++, false), stop: () => false });
      expect([rows.low, rows.high]).toEqual(limits);
    }
    const { bound } = branchAndBound(lp, {
      wholeRows,
      cutoff: () => reached + 1,
      stop: () => false,
      visit: (whole) => (whole ? (consider(), 'settled') : 'open'),
    });

    seen[best ? 'solutions' : 'none']++;
    expect({ seed, reached }).toEqual({ seed, reached: best ? Math.round(best.value) + 0 : -1e6 });
    expect(bound).toBeLessThan(reached + 1);
  }
  expect(seen.solutions).toBeGreaterThan(120);
  expect(seen.none).toBeGreaterThan(10);
  expect(seen.cuts).toBeGreaterThan(100);
  expect(seen.dives).toBeGreaterThan(30);
});
