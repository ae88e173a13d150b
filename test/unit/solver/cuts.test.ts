import { shortfall, type Cut } from '../../../src/solver/cuts/cut';
import { PricedCuts } from '../../../src/solver/cuts/priced-cuts';
import { valueCut } from '../../../src/solver/cuts/value-cut';
import type { Model } from '../../../src/solver/model/model';
import type { Prices } from '../../../src/solver/oracle/oracle';
import { toModel } from '../../../src/solver/model/to-model';
import { everyFit } from '../../support/solver/brute-force';
import { seeded, times, type Draw } from '../../support/solver/generators';
import { tinyProblem } from '../../support/solver/properties';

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

test('no cut, from any prices at any point, cuts off a plan that brute force finds', () => {
  let touching = 0;
  for (let seed = 1; seed <= 200; seed++) {
    const [problem, draw] = [tinyProblem(seed), seeded(seed)];
    const model = toModel(problem);
    const priced = new PricedCuts(model);
    const cuts = times(10, (): Cut[] => {
      const [prices, point] = [anyPrices(model, draw), model.longest.map((most) => draw(0, 4 * most) / 4)];
      const values = model.demand.map(() => draw(-7, 7) / 7);
      return [priced.moveTo(point).cut(prices), ...(model.horizon ? [valueCut(model, prices, values)] : [])];
    }).flat();
    const depths = everyFit(problem).flatMap(({ runTimes, delivered }) =>
      cuts.map((cut) => shortfall(cut, Float64Array.from(runTimes)) - (cut.loss ? model.totalDemand - delivered : 0)),
    );
    expect(Math.max(...depths)).toBeLessThanOrEqual(0);
    if (depths.includes(0)) touching++;
  }
  expect(touching).toBeGreaterThan(100);
});
