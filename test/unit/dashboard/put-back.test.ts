import { fieldChanges } from '../../../src/ledger/line/field-changes';
import type { Line } from '../../../src/service/lines/line.schema';
import { canPutBack, withPutBack } from '../../../web/src/history/put-back';

const [A, B] = ['A', 'B'].map((id) => ({ id, outletLimit: 0, stockLimit: 10 })) as [
  Line['products'][0],
  Line['products'][0],
];
const holiday = { date: '2027-01-05', maxRunTime: 0 };
const shop: Line = {
  id: 'shop',
  timeZone: 'UTC',
  horizonDays: 28,
  frozenDays: 0,
  maxRunTime: 8,
  calendar: [holiday],
  products: [A, B],
  batches: [{ id: 'mould', machine: 'M1', rates: { A: 1, B: 2 } }],
  machines: [{ id: 'M1', calendar: [holiday] }],
};

it.each<[string, Partial<Line>]>([
  ['a limit that was not set', { stockLimit: 5 }],
  ['a date', { calendar: [{ date: '2027-01-06', outletsOpen: false }] }],
  ['a field of a product', { products: [{ ...A, safetyStock: 3, stockLimit: 20 }, B] }],
  ['a product with its rate', { products: [A], batches: [{ id: 'mould', machine: 'M1', rates: { A: 1 } }] }],
  ['a batch’s machine', { batches: [{ id: 'mould', machine: 'M2', rates: { A: 1, B: 2 } }], machines: undefined }],
  ['a machine’s hours', { machines: [{ id: 'M1', maxRunTime: 4 }] }],
  ['all batches', { batches: undefined, machines: undefined, products: [A, B].map((each) => ({ ...each, rate: 1 })) }],
])('puts back %s, and keeps a later change of something else', (_, change) => {
  const changes = [...fieldChanges(shop, { ...shop, ...change })];
  const now = { ...shop, ...change, name: 'Later' };
  const back = withPutBack(now, changes);

  expect(back).toEqual({ ...shop, name: 'Later' });
  expect(changes.filter((each) => canPutBack(now, each))).toEqual(changes);
  expect(changes.filter((each) => canPutBack(back, each))).toEqual([]);
});

it('takes a rename back, and keeps what was sent under the newer id', () => {
  const renamed = {
    ...shop,
    products: [A, { ...B, id: '0', aliases: ['B'] }],
    batches: [{ id: 'mould', machine: 'M1', rates: { A: 1, 0: 2 } }],
  };
  const changes = [...fieldChanges(shop, renamed)];
  const expected = { ...shop, products: [A, { ...B, aliases: ['0'] }] };

  expect(withPutBack(renamed, changes)).toEqual(expected);
  expect(withPutBack(renamed, [changes.find(({ productId }) => productId === 'B')!])).toEqual(expected);
});

it('clears an opening stock with 0, since the service keeps one that is left out', () => {
  const stocked = { ...shop, products: [{ ...A, openingStock: 5 }, B] };
  expect(withPutBack(stocked, [...fieldChanges(shop, stocked)]).products[0]).toEqual({ ...A, openingStock: 0 });
});
