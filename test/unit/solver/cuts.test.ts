import { REACH, type Border } from '../../../src/solver/cuts/blocks';
import { shortfall, type Cut } from '../../../src/solver/cuts/cut';
import { PricedCuts } from '../../../src/solver/cuts/priced-cuts';
import { valueCut } from '../../../src/solver/cuts/value-cut';
import type { Model } from '../../../src/solver/model/model';
import { DailyOracle } from '../../../src/solver/oracle/daily/daily-oracle';
import { zeroPrices, type Prices } from '../../../src/solver/oracle/oracle';
import { toModel } from '../../../src/solver/model/to-model';
import { windows } from '../../../src/solver/search/windows';
import { blockLoss } from '../../support/solver/audit';
import { everyFit } from '../../support/solver/brute-force';
import { mixed, seeded, times, type Draw } from '../../support/solver/generators';
import { runTimesOf, solveToProof, tinyProblem } from '../../support/solver/properties';

function anyPrices(model: Model, draw: Draw): Prices {
  const price = (limit = 0): number => (limit < Infinity && draw(0, 1) ? draw(1, 6) / 4 : 0);
  const outlets = model.longest.map(() => price(model.sharedOutletLimit));
  return {
    worth: draw(0, 1),
    stock: model.sharedStockLimit.map((limit) => price(limit)),
    outlets: model.horizon ? outlets.fill(outlets[0]!) : outlets,
    ownOutlets: model.horizon ? model.rate.map(() => price()) : undefined,
  };
}

test('the worked example of docs/solver.md', async () => {
  const problem = {
    stockLimit: 25,
    products: ['A', 'B'].map((id) => ({ id, rate: 10, outletLimit: 10, stockLimit: 100 })),
    days: [
      { date: '2027-01-04', maxRunTime: 4, demand: {} as Record<string, number> },
      { date: '2027-01-05', maxRunTime: 1, demand: { A: 40, B: 30 } },
    ],
  };
  const [model, runTimes, never] = [toModel(problem), Float64Array.of(2, 1), () => false];
  const { delivered, prices } = new DailyOracle(model, never).evaluate(runTimes);

  expect([...windows(model, model.longest, never).upTo]).toEqual([2, 3]);
  expect([delivered, [...prices!.stock], [...prices!.outlets]]).toEqual([45, [1, 0], [0, 0]]);
  const { slopes, least } = new PricedCuts(model).moveTo(runTimes).cut(prices!);
  expect([[...slopes], least]).toEqual([[0, 20], 45]);
  expect(await solveToProof(problem)).toMatchObject({ totalRunTime: 3, totalDelivered: 45 });
});

test('at a fractional point the cut is the line through the whole points on both sides', () => {
  const model = toModel({
    products: [{ id: 'A', rate: 10, outletLimit: 100, stockLimit: 0 }],
    days: [{ date: '2027-01-04', maxRunTime: 4, demand: { A: 25 } }],
  });
  const { slopes, least } = new PricedCuts(model).moveTo(Float64Array.of(2.5)).cut(zeroPrices(1, 1));
  expect([[...slopes], least]).toEqual([[5], 15]);
});

test('no cut, from any prices at any point, cuts off a plan that brute force finds', () => {
  let touching = 0;
  for (let seed = 1; seed <= 200; seed++) {
    const [problem, draw] = [tinyProblem(seed), seeded(seed)];
    const model = toModel(problem);
    const priced = new PricedCuts(model);
    const cuts = times(10, (): Cut[] => {
      const [prices, point] = [anyPrices(model, draw), model.longest.map((most) => draw(0, 4 * most) / 4)];
      const values = model.demand.map(() => draw(-7, 7) / 7);
      return [priced.moveTo(point).cut(prices), valueCut(model, prices, values)];
    }).flat();
    const depths = everyFit(problem).flatMap(({ runTimes, delivered }) =>
      cuts.map((cut) => shortfall(cut, Float64Array.from(runTimes)) - (cut.loss ? model.totalDemand - delivered : 0)),
    );
    expect(Math.max(...depths)).toBeLessThanOrEqual(0);
    if (depths.includes(0)) touching++;
  }
  expect(touching).toBeGreaterThan(100);
});

test('no cut on a block, with any borders and prices, cuts off a valid plan', async () => {
  let touching = 0;
  for (let seed = 1; seed <= 300; seed++) {
    const draw = seeded(seed);
    const free = mixed(seed, { products: 2, days: 20, size: 4 });
    const problem = { ...free, days: free.days.map((day) => ({ ...day, fixedRunTime: draw(0, day.maxRunTime) })) };
    const [model, plan] = [toModel(problem), await solveToProof(problem)];
    const { products, days } = model;
    const runTimes = Float64Array.from(runTimesOf(plan));
    const borderOn = (day: number): Border => {
      const isInner = day > 0 && day < days;
      const firstDay = Int32Array.from(times(products, () => (isInner ? day + draw(-REACH, REACH - 1) : day)));
      return { day, firstDay, worth: Uint8Array.from(times(products, () => (isInner ? draw(0, 1) : 0))) };
    };
    const borders = [0, ...[2 * REACH, 4 * REACH].filter((day) => day + REACH <= days), days].map(borderOn);
    const priced = new PricedCuts(model);
    for (let trial = 0; trial < 40 && borders.length > 2; trial++) {
      const first = draw(0, borders.length - 2);
      const span = { opens: borders[first]!, closes: borders[draw(first + 1, borders.length - 1)]! };
      const { stock, outlets } = anyPrices(model, draw);
      const rare = (price: number): number => (draw(0, trial) === 0 ? price : 0);
      const prices = { worth: 1, stock: stock.map(rare), outlets: outlets.map(model.horizon ? () => 0 : rare) };
      const point = runTimes.map((runTime) => (trial % 2 ? runTime : Math.max(0, runTime + draw(-4, 4) / 4)));
      const depth = shortfall(priced.moveTo(point).cut(prices, span), runTimes) - blockLoss(model, plan, span);
      expect(depth).toBeLessThanOrEqual(0);
      if (depth === 0) touching++;
    }
  }
  expect(touching).toBeGreaterThan(500);
});
