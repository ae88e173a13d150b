import { InputError, solve, type Problem, type Progress } from '../../../src/solver';
import { problemDaySchema, problemSchema, productSchema } from '../../../src/model/problem.schema';
import { parseProblem } from '../../../src/solver/problem-kind';
import { toModel } from '../../../src/solver/model/to-model';
import { readProblem } from '../../../src/solver/read-problem';
import { checkPlan } from '../../support/solver/check-plan';
import { dateOf, paper, seasonal, tight } from '../../support/solver/generators';
import { runTimesOf, solveToProof, totalsOf, withCountedClock, withPreferred } from '../../support/solver/properties';

/** One product that makes 10 a unit, with room for 100 in stock and no outlets. */
function line(days: Partial<Problem['days'][number]>[], product = {}, shared = {}): Problem {
  return {
    ...shared,
    products: [{ id: 'A', rate: 10, outletLimit: 0, stockLimit: 100, ...product }],
    days: days.map((day, at) => ({ date: dateOf(at), maxRunTime: 8, demand: {}, ...day })),
  };
}

describe('known optima', () => {
  test.each([
    ['tight 50 × 30', tight(50, 30, 1), 1299, 1919843],
    ['tight 50 × 30, horizon', tight(50, 30, 1, 'horizon'), 1458, 2027276],
    ['tight 200 × 30', tight(200, 30, 1), 1025, 6257497],
    ['paper 200 × 30', paper(200, 30, 1), 2219, 9813652],
  ])('%s', async (_, problem, runTime, delivered) => {
    expect(totalsOf(await solveToProof(problem))).toEqual({ runTime, delivered });
  });
});

test('a run time that misses the next whole number by a thousandth of a unit of output', async () => {
  const products = [
    { id: 'A', rate: 9_000_000.001, outletLimit: 0, stockLimit: 1e9 },
    { id: 'B', rate: 3, outletLimit: 0, stockLimit: 1e9 },
  ];
  const days = [0, 1, 2].map((day) => ({ date: dateOf(day), maxRunTime: 50, demand: {} }));
  const plan = await solveToProof({ stockLimit: 900_000_300.099, products, days });
  expect(runTimesOf(plan)).toEqual([50, 49, 0]);
});

describe('among equally good plans', () => {
  test('the one that runs earliest', async () => {
    expect(runTimesOf(await solveToProof(line([{}, {}, {}])))).toEqual([8, 2, 0]);
  });

  test('the preferred one, also when only some days have a preference', async () => {
    expect(runTimesOf(await solveToProof(withPreferred(line([{}, {}, {}]), [1, 4, 5])))).toEqual([1, 4, 5]);
    expect(runTimesOf(await solveToProof(withPreferred(line([{}, {}, {}]), [undefined, undefined, 7])))).toEqual([
      3, 0, 7,
    ]);
  });

  test('a preference costs no run time', async () => {
    expect(runTimesOf(await solveToProof(withPreferred(line([{}, {}, {}]), [0, 3, 3])))).toEqual([4, 3, 3]);
  });

  test('the same problem gives the same plan', async () => {
    const problem = tight(10, 14, 3, 'horizon', { opening: true, calendar: true });
    expect(await solveToProof(problem)).toEqual(await solveToProof(structuredClone(problem)));
  });
});

describe('pins', () => {
  const reduced = (day: number) => expect.objectContaining({ code: 'pin-reduced', date: dateOf(day) });

  test.each([1, 2])('a pin above maxRunTime is reduced, with %i days', async (days) => {
    const plan = await solveToProof(line([{ fixedRunTime: 9 }, {}].slice(0, days)));
    expect(plan.days[0]!.runTime).toBe(8);
    expect(plan.warnings).toEqual([reduced(0)]);
  });

  test('earlier pins come first', async () => {
    const plan = await solveToProof(line([{ fixedRunTime: 7 }, { fixedRunTime: 7 }, { fixedRunTime: 1 }]));
    expect(runTimesOf(plan)).toEqual([7, 3, 0]);
    expect(plan.warnings).toEqual([reduced(1), reduced(2)]);
  });

  test('pins that fit are kept however short the time limit is', async () => {
    const problem = line([{ fixedRunTime: 2 }, {}, { fixedRunTime: 3 }]);
    const plan = await solve(problem, { timeLimitSeconds: 1e-9 });
    expect(runTimesOf(plan)).toEqual([2, expect.any(Number), 3]);
  });
});

describe('limitedBy', () => {
  const messages = async (problem: Problem) =>
    (await solveToProof(problem)).days.map((day) => day.limitedBy.map(({ message }) => message));

  test("speaks in the plant's words", async () => {
    expect(await messages(line([{}, { outletsOpen: false }], { stockLimit: 85 }))).toEqual([
      ['The day already runs its most, 8', 'A has nowhere to go on 4 Jan: its stock and outlets are full'],
      ['A has nowhere to go on 5 Jan: its stock is full and the outlets are closed'],
    ]);
    expect(await messages(line([{}], { outletLimit: 50 }, { stockLimit: 20, outletLimit: 10 }))).toEqual([
      ['The shared outlet room is full on 4 Jan', 'The shared stock is full on 4 Jan'],
    ]);
  });

  test('names five full products and counts the rest', async () => {
    const problem = line([{ maxRunTime: 20 }]);
    problem.products = [...'ABCDEFG'].map((id) => ({ ...problem.products[0]!, id }));
    expect((await messages(problem))[0]!.slice(4)).toEqual([
      'E has nowhere to go on 4 Jan: its stock and outlets are full',
      '2 more products have nowhere to go',
    ]);
  });
});

describe('at the time limit', () => {
  test.each([
    ['daily', 'run-time'],
    ['daily', 'demand'],
    ['horizon', 'run-time'],
    ['horizon', 'demand'],
  ] as const)(
    'a long horizon has a valid plan and bounds that hold for a longer search: %s, %s',
    async (scope, objective) => {
      const problem = { ...tight(6, 91, 5, scope, { opening: true, calendar: true }), objective };
      const progress: Progress[] = [];
      const within = (timeLimitSeconds: number) =>
        withCountedClock(() => solve(problem, { timeLimitSeconds, onProgress: (step) => progress.push(step) }));
      const [early, late] = [await within(0.1), await within(1.5)];
      expect([...checkPlan(problem, early), ...checkPlan(problem, late)]).toEqual([]);
      expect(early.status).toBe('feasible');
      expect(late.totalRunTime).toBeGreaterThan(0.98 * late.bounds.runTime);
      expect(late.totalDelivered).toBeGreaterThan(0.98 * late.bounds.delivered);
      expect(progress.length).toBeGreaterThan(2);
      for (const { bounds } of [early, ...progress]) {
        if (objective === 'demand') expect(bounds.delivered).toBeGreaterThanOrEqual(late.totalDelivered);
        else expect(bounds.runTime).toBeGreaterThanOrEqual(late.totalRunTime);
      }
    },
  );

  test('a plan that could run longer says so', async () => {
    const plan = await withCountedClock(() => solve(seasonal(5, 20, 1), { timeLimitSeconds: 0.001 }));
    expect(plan.days[0]!.limitedBy.map(({ code }) => code)).toContain('time-limit');
  });
});

describe('input', () => {
  test('ids stay as typed', async () => {
    const problem = line([{ demand: JSON.parse('{"__proto__":30}') }, {}], { id: '__proto__' });
    expect((await solveToProof(problem)).days[0]!.products[0]).toMatchObject({ id: '__proto__', delivered: 30 });
  });

  test('a rounded rate and opening stock above its limit give warnings', async () => {
    const { warnings } = await solveToProof(line([{}, {}], { rate: 0.0014, openingStock: 150 }));
    expect(warnings.map(({ code }) => code)).toEqual(['rate-rounded', 'opening-stock-over-limit']);
  });

  test.each([
    ['days', line([])],
    ['days[1].date', line([{}, { date: dateOf(0) }])],
    ['days[0].demand.B', line([{ demand: { B: 1 } }])],
    ['days[1].demand.A', line([{}, { demand: { A: -1 } }])],
    ['days[0].demand.A', line([{ demand: { A: '5' as never } }])],
    ['days[0].demand', line([{ demand: [] as never }])],
    ['days[0].demand', line([{ demand: undefined }])],
    ['products[0].rate', line([{}], { rate: 0 })],
    ['products[0].colour', line([{}], { colour: 'red' })],
  ])('a fault in %s is named', async (field, problem) => {
    const error = await solve(problem).catch((error: unknown) => error);
    expect(error).toBeInstanceOf(InputError);
    expect((error as InputError).errors.map((fault) => fault.field)).toEqual([field]);
  });

  test('the quick way of reading accepts and refuses just what the schema does', () => {
    const outcome = (read: () => unknown) => {
      try {
        return read();
      } catch (error) {
        return (error as InputError).errors;
      }
    };
    const odd = [undefined, null, -1, 0, 0.0004, 0.0005, 1e9, 1e9 + 1, NaN, '', 'A', 'x'.repeat(257), [], {}, true];
    odd.push('horizon', 'demand', '2027-02-30', '2028-01-01');
    const { products, days } = line([{}, {}]);
    const problems: unknown[] = odd.flatMap((value) => [
      value,
      { products: value, days },
      { products, days: value },
      { products: [...products, value], days },
      { products, days: [...days, value] },
      line([{ demand: { A: value as never } }]),
      ...[...Object.keys(productSchema.shape), 'other'].map((field) => ({
        products: [...products, { ...products[0], id: 'B', [field]: value }],
        days,
      })),
      ...[...Object.keys(problemSchema.shape), 'other'].map((field) => ({ products, days, [field]: value })),
      ...[...Object.keys(problemDaySchema.shape), 'other'].map((field) => ({
        products,
        days: [days[0], { ...days[1], [field]: value }],
      })),
    ]);
    problems.push(
      { products, days: days.toReversed() },
      { products, days: [days[0], days[0]] },
      { products: [...products, ...products], days: [{ ...days[0], demand: { A: 1 } }] },
    );
    for (const problem of problems)
      expect(outcome(() => readProblem(problem).model)).toEqual(
        outcome(() => toModel(parseProblem(problem) as Problem)),
      );
  });

  test('a time limit must be above 0', () =>
    expect(solve(line([{}]), { timeLimitSeconds: 0 })).rejects.toThrow('timeLimitSeconds'));
});
