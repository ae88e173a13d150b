import { inflowOf } from '../../../../src/model/check';
import { productCost } from '../../../../src/model/cost';
import type { Schedule, Shop } from '../../../../src/model/shop';
import { Clock } from '../../../../src/solver/model/clock';
import { AloneCosts } from '../../../../src/solver/shop/alone-costs';
import { flowsOf } from '../../../../src/solver/shop/flows';
import { Moves } from '../../../../src/solver/shop/moves';
import { Random } from '../../../../src/solver/shop/random';
import { readShop } from '../../../../src/solver/shop/read-shop';
import { changeoversOn, fitsMachines, Timetable } from '../../../../src/solver/shop/timetable';
import { toolsFor } from '../../../../src/solver/shop/tools';
import { times } from '../../../support/solver/generators';
import { mixedShop } from '../../../support/solver/shop-generators';

const MOVES = 60;

/** Walks at random through the schedules of many shops, and keeps each move. */
function* walks(withSharedLimits: boolean) {
  for (let seed = 1; seed <= 60; seed++) {
    const problem = mixedShop(seed, { products: 6, days: 10, batches: 4, size: 12, rate: 20 });
    const read = readShop(withSharedLimits ? problem : { ...problem, outletLimit: null, stockLimit: null });
    const [tools, none] = [toolsFor(read, new Clock(Infinity)), read.pins.map(() => undefined)];
    const table = new Timetable(
      read.shop,
      times(none.length, () => []),
      none,
    );
    const [moves, alone] = [
      new Moves(read.shop, none, none, table, new Random()),
      new AloneCosts(read.shop, tools.appraiser, table),
    ];
    for (let move = 0; move < MOVES && moves.free.length > 0; move++) {
      // Overflow is dear enough here for many of the schedules to fit.
      if (!moves.make() || !alone.tryMove(move % 10 ? 1e9 : Infinity, 1, 1e9)) table.undo();
      else {
        alone.keepMove();
        table.keep();
        yield { ...tools, table, alone, none };
      }
    }
  }
}

function costByTheModel(shop: Shop, schedule: Schedule, sales: Float64Array): number {
  const { unmet, backlog, stock } = flowsOf(shop, schedule, sales);
  return shop.value.reduce((total, value, product) => {
    const cells = times(shop.days, (day) => product * shop.days + day);
    const days = cells.map((cell) => ({ unmet: unmet[cell]!, backlog: backlog[cell]!, stock: stock[cell]! }));
    return total + productCost(shop.costs, { value, safetyStock: shop.safetyStock[product]! }, days);
  }, 0);
}

test("moves keep the machines' rules, and the running totals are those worked out anew", () => {
  for (const { shop, appraiser, table, alone, none } of walks(false)) {
    expect(fitsMachines(shop, none, table.slots)).toBe(true);
    expect(table.changeovers).toBe(shop.machines.reduce((all, _, at) => all + changeoversOn(shop, table.slots, at), 0));
    expect(alone.inflow).toEqual(inflowOf(shop, table.slots));
    expect(alone.cost).toBeCloseTo(new AloneCosts(shop, appraiser, table).cost, 5);
  }
});

test("sales that are said to fit do, at the model's cost", () => {
  let fitting = 0;
  for (const { shop, appraiser, fitter, table, alone } of walks(true)) {
    const cost = appraiser.together.cost(alone.inflow);
    if (appraiser.together.overflow > 0) continue;
    const { sales } = fitter.fitWith(table.slots, appraiser.together.levels.sales)!;
    expect(cost).toBeCloseTo(costByTheModel(shop, table.slots, sales), 5);
    fitting++;
  }
  expect(fitting).toBeGreaterThan(300);
});

test('without shared limits, products alone fit and cost as they do together', () => {
  for (const { appraiser, alone } of walks(false)) {
    const cost = appraiser.together.cost(alone.inflow);
    expect(appraiser.together.overflow > 0).toBe(alone.overflow > 0);
    if (alone.overflow === 0) expect(alone.cost).toBeCloseTo(cost, 5);
  }
});
