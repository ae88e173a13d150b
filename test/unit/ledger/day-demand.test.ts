import fc from 'fast-check';
import { applyUpdate, dayDemandOf, emptyDay, revisionOf } from '../../../src/ledger/facts/day-demand';
import { ProductIds } from '../../../src/ledger/line/product-ids';
import { dayOfRow, rowOfDay } from '../../../src/service/demand/demand.repository';

const ids = new ProductIds([{ id: 'A' }, { id: 'B' }, { id: 'NEW', aliases: ['OLD'] }]);

/** Applies the updates in turn, through the stored form. `receipt` makes one a replay of a message received then. */
function after(...updates: any[]) {
  let day = emptyDay();
  const changed = updates.map(({ receipt, ...update }, index) => {
    const arrival = { replayed: receipt !== undefined, receipt: receipt ?? (index + 1) * 10, sentAt: 0 };
    const effect = applyUpdate(day, { date: '2027-01-04', demand: {}, ...update }, arrival, ids);
    day = dayOfRow(rowOfDay('line', '2027-01-04', day));
    return effect.changed.length > 0;
  });
  const { demand, maxRunTime = null, receipts } = dayDemandOf('2027-01-04', day);
  return { demand, revision: revisionOf(day), maxRunTime, receipts, changed };
}

describe('modes', () => {
  it('replaces the whole date by default', () => {
    expect(after({ demand: { A: 1, B: 2 } }, { demand: { B: 3 } }).demand).toEqual({ B: 3 });
  });

  it('merges only the named products', () => {
    expect(after({ demand: { A: 1, B: 2 } }, { mode: 'merge', demand: { B: 3 } }).demand).toEqual({ A: 1, B: 3 });
  });

  it('rounds to 3 decimals, so that noise is no change', () => {
    expect(after({ demand: { A: 21394 } }, { demand: { A: 21393.99999999999 } }).changed).toEqual([true, false]);
  });

  it('keeps the hours when they are left out, and clears them with null', () => {
    expect(after({ maxRunTime: 8 }, { demand: { A: 1 } }).maxRunTime).toBe(8);
    expect(after({ maxRunTime: 8 }, { maxRunTime: null }).maxRunTime).toBeNull();
  });

  it('refuses ever more unknown products, but never one of the line', () => {
    const demand = Object.fromEntries(Array.from({ length: 20_000 }, (_, i) => [`P${i}`, 1]));
    expect(() => after({ demand }, { mode: 'merge', demand: { more: 1 } })).toThrow('limit of 20,000 products');
    expect(after({ demand }, { mode: 'merge', demand: { A: 7, P1: 2 } }).demand).toMatchObject({ A: 7, P1: 2 });
  });

  it("takes a merge under one of a product's ids for the whole product", () => {
    expect(after({ demand: { OLD: 50, B: 1 } }, { mode: 'merge', demand: { NEW: 60 } }).demand).toEqual({
      NEW: 60,
      B: 1,
    });
  });

  it('keeps the receipts when they are left out', () => {
    expect(after({ receipts: { A: 5 } }, { demand: { A: 1 } }).receipts).toEqual({ A: 5 });
    expect(after({ receipts: { A: 5 } }, { mode: 'merge', receipts: { B: 2 } }).receipts).toEqual({ A: 5, B: 2 });
    expect(after({ receipts: { A: 5 } }, { receipts: {} }).receipts).toBeUndefined();
  });
});

describe('revisions', () => {
  it.each([1, 2])('ignores revision %i after revision 2', (revision) => {
    const day = after(
      { revision: 2, demand: { A: 900 }, maxRunTime: 8 },
      { revision, demand: { A: 100 }, maxRunTime: 1 },
    );
    expect(day).toEqual({ demand: { A: 900 }, revision: 2, maxRunTime: 8, changed: [true, false] });
  });

  it('forgets the revision of a row that was deleted', () => {
    const row = (revision: number, A: number) => ({ mode: 'merge', revision, demand: { A } });
    const deleted = { mode: 'merge', demand: { A: 0 }, withdrawal: true };
    expect(after(row(5, 50), deleted).demand).toEqual({});
    expect(after(row(5, 50), deleted, row(1, 10)).demand).toEqual({ A: 10 });
  });

  it('judges a merge product by product', () => {
    const day = after(
      { revision: 2, demand: { A: 2, B: 2 } },
      { mode: 'merge', revision: 5, demand: { A: 5 } },
      { mode: 'merge', revision: 4, demand: { A: 4, B: 4 } },
      { mode: 'merge', revision: 1, demand: { C: 1 } },
    );
    expect(day).toMatchObject({ demand: { A: 5, B: 4 }, revision: 5 });
    expect(day.demand).not.toHaveProperty('C');
  });

  it('lays an older replace under a newer merge', () => {
    const day = after({ mode: 'merge', revision: 2, demand: { A: 70 } }, { revision: 1, demand: { A: 60, B: 60 } });
    expect(day.demand).toEqual({ A: 70, B: 60 });
  });

  it('keeps the hours of an older merge', () => {
    const day = after({ mode: 'merge', revision: 5, demand: { A: 5 } }, { mode: 'merge', revision: 4, maxRunTime: 6 });
    expect(day.maxRunTime).toBe(6);
  });

  it('lets an update with no revision win, and keeps the stored revision', () => {
    expect(
      after({ revision: 3, demand: { A: 3 } }, { demand: { A: 7 } }, { revision: 3, demand: { A: 3 } }),
    ).toMatchObject({
      demand: { A: 7 },
      revision: 3,
    });
  });

  it('ends as in the order of the revisions, however the updates are shuffled and doubled', () => {
    const quantities = fc.dictionary(fc.constantFrom('A', 'B', 'C', 'NEW', 'OLD'), fc.nat(99));
    const update = fc.record(
      {
        mode: fc.constantFrom('merge', 'replace'),
        demand: quantities,
        receipts: quantities,
        maxRunTime: fc.option(fc.nat(9)),
      },
      { requiredKeys: ['mode', 'demand'] },
    );
    const orders = fc.array(update, { minLength: 1, maxLength: 6 }).chain((list) => {
      const updates = list.map((one, revision) => ({ ...one, revision }));
      return fc.tuple(
        fc.constant(updates),
        fc.shuffledSubarray([...updates, ...updates], { minLength: 2 * list.length }),
      );
    });
    const state = (updates: any[]) => ({ ...after(...updates), changed: undefined });
    fc.assert(
      fc.property(orders, ([inOrder, shuffled]) => expect(state(shuffled)).toEqual(state(inOrder))),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe('replays', () => {
  it('does not overwrite demand that came later', () => {
    expect(after({ demand: { A: 2 } }, { receipt: 5, demand: { A: 1, B: 1 } }).demand).toEqual({ A: 2 });
    expect(after({ demand: { A: 2 } }, { receipt: 5, revision: 9, demand: { A: 1 } }).demand).toEqual({ A: 2 });
  });

  it('wins by a higher revision although it came earlier', () => {
    expect(after({ revision: 1, demand: { A: 2 } }, { receipt: 5, revision: 2, demand: { A: 1 } }).demand).toEqual({
      A: 1,
    });
  });

  it('ends as if the updates had been applied when they were first received', () => {
    const update = fc.record({
      mode: fc.constantFrom('merge', 'replace'),
      demand: fc.dictionary(fc.constantFrom('A', 'B', 'C'), fc.nat(99)),
    });
    const orders = fc.array(update, { minLength: 1, maxLength: 6 }).chain((updates) => {
      const replays = updates.map((one, receipt) => ({ ...one, receipt }));
      return fc.tuple(fc.constant(updates), fc.shuffledSubarray(replays, { minLength: updates.length }));
    });
    fc.assert(
      fc.property(orders, ([inOrder, replayed]) => expect(after(...replayed).demand).toEqual(after(...inOrder).demand)),
      { seed: 2, numRuns: 500 },
    );
  });
});

it('remembers only the newest of ever new ids that come and go, and every removal of a real product', () => {
  const day = emptyDay();
  let receipt = 0;
  const apply = (update: object) =>
    applyUpdate(
      day,
      { date: '2027-01-04', mode: 'merge', demand: {}, ...update },
      { receipt: ++receipt, sentAt: 0, replayed: false },
      ids,
    );
  apply({ demand: { A: 1 }, withdrawal: true });
  for (let round = 0; round < 9; round++) {
    const demand = Object.fromEntries(Array.from({ length: 10_000 }, (_, at) => [`${round}-${at}`, 1]));
    apply({ demand });
    apply({ demand, withdrawal: true });
  }

  expect(day.demand.stamps.size).toBeLessThanOrEqual(40_004);
  expect(['A', '0-0', '8-0'].map((id) => day.demand.stamps.has(id))).toEqual([true, false, true]);
});
