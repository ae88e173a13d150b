import { grouped } from '../../../src/input/limits';
import type { ShopProblem } from '../../../src/solver';
import { everyday, shop } from '../../../test/support/solver/shop-generators';
import type { Solver } from './result';
import { realOrders, type Settings } from '../works';

export type ShopSettings = Settings & { cap: number };

export interface Work {
  name: string;
  group: keyof typeof GROUPS;
  problem(): ShopProblem | Promise<ShopProblem>;
  solvers: Solver[];
}

/** The solvers of each kind of work. Those in Python run on some only, to keep the whole run to a quarter of an hour. */
const GROUPS = {
  small: ['own', 'milp'],
  range: ['quick', 'own', 'milp'],
  large: ['own', 'dayByDay'],
  replan: ['own', 'replan'],
} satisfies Record<string, Solver[]>;

type Posed = Pick<Work, 'name' | 'problem'>;

export function works({ seed: firstSeed, shop: line, orders }: ShopSettings): Work[] {
  const ofShop = (products: number, days: number, at: number, machines = 1): Posed => ({
    name: `shop ${grouped(products)} × ${days}${machines > 1 ? `, ${machines} machines` : ''}, seed ${firstSeed + at}`,
    problem: () => shop(products, days, firstSeed + at, machines),
  });
  const ofEveryday = (products: number, days: number, at: number, other?: 'horizon' | 'demand'): Posed => ({
    name: `everyday ${grouped(products)} × ${days}${other ? `, ${other}` : ''}, seed ${firstSeed + at}`,
    problem: () => ({
      ...everyday(products, days, firstSeed + at, other === 'horizon' ? other : 'daily'),
      ...(other === 'demand' && { objective: other }),
    }),
  });
  const ofOrders = (from: number, days: number): Posed => ({
    name: `real orders, days ${from + 1} to ${from + days}`,
    problem: () => realOrders(line!, orders!, from, days),
  });
  const work = (group: Work['group'], posed: Posed, inPython = false): Work => ({
    ...posed,
    group,
    solvers: inPython ? [...GROUPS[group], 'highspy', 'cpsat'] : GROUPS[group],
  });
  return [
    work('small', ofShop(8, 3, 0)),
    work('small', ofShop(16, 3, 1, 2), true),
    work('small', ofEveryday(10, 14, 0), true),
    work('small', ofEveryday(10, 14, 1, 'horizon')),
    work('small', ofEveryday(10, 14, 2, 'demand')),
    work('range', ofShop(8, 14, 0), true),
    work('range', ofShop(8, 28, 1), true),
    work('range', ofShop(24, 28, 2, 3), true),
    work('range', ofShop(100, 28, 3, 5), true),
    work('range', ofShop(150, 28, 4, 6)),
    work('range', ofEveryday(20, 28, 0), true),
    work('range', ofEveryday(50, 28, 1, 'demand')),
    work('range', ofEveryday(200, 28, 2), true),
    ...(line && orders ? [work('range', ofOrders(30, 14), true), work('range', ofOrders(120, 28))] : []),
    work('large', ofShop(1000, 28, 0, 20)),
    work('large', ofEveryday(5000, 28, 0)),
    work('replan', ofShop(12, 28, 0)),
    work('replan', ofShop(12, 28, 1)),
  ];
}
