import { InputError, solve, type Batch, type Progress, type ShopProblem } from '../../../../src/solver';
import { checkShopPlan } from '../../../support/solver/check-shop-plan';
import { dateOf, times } from '../../../support/solver/generators';
import { withCountedClock } from '../../../support/solver/properties';
import { everyday, shop } from '../../../support/solver/shop-generators';
import { solveShopToProof } from '../../../support/solver/shop-properties';

jest.setTimeout(600_000);

const product = (id: string, more = {}) => ({ id, outletLimit: 0, stockLimit: 100, ...more });
const a: Batch = { id: 'a', rates: { A: 10 }, mounted: true };
const b: Batch = { id: 'b', rates: { B: 10 } };

/** Two products with a batch each, on one day of 8 hours. */
function twoBatches(changed: object = {}, day: object = {}): ShopProblem {
  const days = [{ date: dateOf(0), maxRunTime: 8, demand: {}, ...day }];
  return { products: [product('A'), product('B')], batches: [a, b], days, ...changed };
}

test.each<[string, string, ShopProblem]>([
  ['batches[0].rates.C', 'is not one of the products', twoBatches({ batches: [{ id: 'a', rates: { C: 1 } }] })],
  ['batches[0].rates', 'at least one product', twoBatches({ batches: [{ id: 'a', rates: {} }] })],
  ['batches[0].rates.A', 'above 0', twoBatches({ batches: [{ id: 'a', rates: { A: 0.0001 } }] })],
  ['products[0].rate', 'beside batches', twoBatches({ products: [product('A', { rate: 1 }), product('B')] })],
  ['products[0].rate', 'is required', twoBatches({ batches: undefined, products: [product('A')] })],
  ['batches[1].mounted', 'the same machine', twoBatches({ batches: [a, { ...b, mounted: true }] })],
  ['costs.low', 'must not be above late', twoBatches({ costs: { late: 0.1, low: 0.2 } })],
  [
    'batches',
    'limit of 50 machines',
    twoBatches({ batches: times(51, (at) => ({ ...b, id: `${at}`, machine: `${at}` })) }),
  ],
  ['batches', '500', twoBatches({ batches: times(501, (at) => ({ ...b, id: `${at}` })) })],
  [
    'days',
    '100,000 for batches × days',
    twoBatches({
      batches: times(500, (at) => ({ ...b, id: `${at}` })),
      days: times(201, (day) => ({ date: dateOf(day), maxRunTime: 8, demand: {} })),
    }),
  ],
  ['days[0].receipts.C', 'is not one of the products', twoBatches({}, { receipts: { C: 1 } })],
  ['days[0].machineTime.E9', 'is not the machine of any batch', twoBatches({}, { machineTime: { E9: 1 } })],
  ['days[0].fixedRunTime', 'use fixedRuns', twoBatches({}, { fixedRunTime: 1 })],
  [
    'days[0].fixedRuns[0].batchId',
    'not one of the batches',
    twoBatches({}, { fixedRuns: [{ batchId: 'c', runTime: 1 }] }),
  ],
  [
    'products[0].backlog[0].date',
    'must be before the first day',
    twoBatches({ products: [product('A', { backlog: [{ date: dateOf(0), quantity: 1 }] }), product('B')] }),
  ],
])('bad input names %s: %s', async (field, why, problem) => {
  const error: unknown = await solve(problem).catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect((error as Error).message).toContain(`${field}: `);
  expect((error as Error).message).toContain(why);
});

test.each<[string, string, ShopProblem]>([
  ['no-batch', 'No batch makes B', twoBatches({ batches: [a] }, { demand: { B: 5 } })],
  ['no-hours', 'has no hours left', twoBatches({}, { demand: { B: 90 } })],
  ['pin', 'is pinned', twoBatches({}, { demand: { B: 5 }, fixedRuns: [{ batchId: 'a', runTime: 1 }] })],
  [
    'no-room',
    'A, which is made with it, has no room',
    twoBatches({ batches: [{ ...a, rates: { A: 50, B: 10 } }] }, { demand: { B: 50 } }),
  ],
  [
    'changeover',
    'is not worth a changeover',
    twoBatches({ costs: { changeover: 20 }, batches: [a, b] }, { demand: { B: 5 }, maxRunTime: 12 }),
  ],
])('a shortage is put down to %s', async (code, words, problem) => {
  expect((await solveShopToProof(problem)).days[0]!.shortages).toMatchObject([
    { code, productId: 'B', message: expect.stringContaining(words) },
  ]);
});

test.each([
  ['with batches', shop(40, 28, 1, 3)],
  ['with one batch', everyday(80, 28, 1)],
])('a shop %s stops at its time limit, and tells its progress', async (_, problem) => {
  const reports: Progress[] = [];
  const [plan, elapsed] = await withCountedClock(async () => {
    const options = { timeLimitSeconds: 2, onProgress: (progress: Progress) => reports.push(progress) };
    return [await solve(problem, options), performance.now()] as const;
  });
  expect(checkShopPlan(problem, plan)).toEqual([]);
  expect(plan.status).toBe('feasible');
  expect(elapsed).toBeGreaterThan(1800);
  // Each reading of the counted clock takes a millisecond, and each reason reads it once, also when it is late.
  expect(elapsed).toBeLessThan(2400 + (problem.batches?.length ?? 1) * problem.days.length);
  expect(reports.length).toBeGreaterThan(3);
  expect(reports.at(-1)!.cost).toBeGreaterThanOrEqual(reports.at(-1)!.bounds.cost!);
});
