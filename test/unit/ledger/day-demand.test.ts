import fc from 'fast-check';
import { applyUpdate, emptyDay, revisionOf } from '../../../src/ledger/facts/day-demand';
import { dayOfRow, rowOfDay } from '../../../src/service/demand/demand.repository';

/** Applies the updates in turn, through the stored form. `receipt` makes one a replay of a message received then. */
function after(...updates: any[]) {
  let day = emptyDay();
  const changed = updates.map(({ receipt, ...update }, index) => {
    const origin = {
      via: receipt === undefined ? ('kafka' as const) : ('replay' as const),
      receipt: receipt ?? (index + 1) * 10,
    };
    const result = applyUpdate(day, { date: '2027-01-04', demand: {}, ...update }, origin);
    day = dayOfRow(rowOfDay('line', '2027-01-04', day));
    return result;
  });
  return { demand: Object.fromEntries(day.demand), revision: revisionOf(day), maxRunTime: day.maxRunTime, changed };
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

  it('refuses merges that add up to more products than the limit', () => {
    const demand = Object.fromEntries(Array.from({ length: 20_000 }, (_, i) => [`P${i}`, 1]));
    expect(() => after({ demand }, { mode: 'merge', demand: { more: 1 } })).toThrow('limit of 20,000 products');
  });
});

describe('revisions', () => {
  it.each([1, 2])('ignores revision %i after revision 2', (revision) => {
    expect(after({ revision: 2, demand: { A: 900 } }, { revision, demand: { A: 100 }, maxRunTime: 1 })).toEqual({
      demand: { A: 900 },
      revision: 2,
      maxRunTime: null,
      changed: [true, false],
    });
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

  it('ignores a replace that is older than a merge', () => {
    expect(after({ mode: 'merge', revision: 5, demand: { A: 5 } }, { revision: 4, demand: { B: 4 } }).demand).toEqual({
      A: 5,
    });
  });

  it('lets an update with no revision win, and keeps the stored revision', () => {
    expect(
      after({ revision: 3, demand: { A: 3 } }, { demand: { A: 7 } }, { revision: 3, demand: { A: 3 } }),
    ).toMatchObject({
      demand: { A: 7 },
      revision: 3,
    });
  });

  it('ends the same in whatever order revised merges arrive', () => {
    const demands = fc.array(fc.dictionary(fc.constantFrom('A', 'B', 'C'), fc.nat(99)), { minLength: 1, maxLength: 6 });
    const orders = demands.chain((list) => {
      const updates = list.map((demand, revision) => ({ mode: 'merge', revision, demand }));
      return fc.tuple(fc.constant(list), fc.shuffledSubarray(updates, { minLength: updates.length }));
    });
    fc.assert(
      fc.property(orders, ([list, shuffled]) => expect(after(...shuffled).demand).toEqual(Object.assign({}, ...list))),
      { seed: 1 },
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
