import { Clock } from '../../../src/solver/model/clock';
import { partWithin } from '../../../src/solver/model/part';
import { toModel } from '../../../src/solver/model/to-model';
import { oracleFor } from '../../../src/solver/oracle/oracle-for';
import { settlePins } from '../../../src/solver/search/pins';
import { Search } from '../../../src/solver/search/search';
import { tight } from '../../support/solver/generators';

test('twenty weeks in which the shared limits bind get a proven run time, and deliveries near their bound', () => {
  const model = toModel(tight(8, 140, 7));
  let looks = 0;
  const clock = new Clock(40_000, () => looks++);
  const oracle = oracleFor(model, clock.late);
  const { range, start } = settlePins(model, oracle, [], clock.late);
  const none = Array.from({ length: model.days }, () => undefined);

  const { best, bounds } = new Search(model, oracle, range, none, clock, start).run();

  expect([best.runTime, bounds.runTime]).toEqual([5712, 5712]);
  expect(bounds.delivered / best.delivered).toBeLessThan(1.001);
}, 120_000);

test('a part of a plan opens with its stock, and has only the outlets that the other days leave', () => {
  const products = [{ id: 'A', rate: 1, outletLimit: 20, stockLimit: 9 }];
  const days = tight(1, 4, 1).days.map((day, at) => ({ ...day, demand: { A: at } }));
  const model = toModel({ products, days, outletScope: 'horizon', outletLimit: 18 });
  const plan = { stock: Float64Array.of(5, 6, 7, 8), toOutlets: Float64Array.of(1, 2, 4, 8) };

  expect(partWithin(model, { from: 1, end: 3 }, plan)).toMatchObject({
    opening: Float64Array.of(5),
    demand: Float64Array.of(1, 2),
    outletLimit: Float64Array.of(11),
    sharedOutletLimit: 9,
  });
});
