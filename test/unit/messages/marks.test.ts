import { fingerprintOf } from '../../../src/messages/fingerprint';
import { validTraceparent } from '../../../src/platform/observability/traceparent';

describe('a fingerprint', () => {
  it('ignores the order of keys, and stays what is stored', () => {
    const written = [
      { date: '2027-01-04', demand: { A: 1, B: 2.5 }, runs: [null, true] },
      { runs: [null, true], mode: undefined, demand: { B: 2.5, A: 1 }, date: '2027-01-04' },
    ];

    expect(written.map(fingerprintOf)).toEqual(['2n946cf.v15ao2', '2n946cf.v15ao2']);
  });

  it('tells apart demand that differs little, or only in which product has what', () => {
    const days: unknown[] = [{}, [], { A: null }, { A: '1' }, { A: {} }, [{ A: 1 }, { B: 1 }], [{ B: 1 }, { A: 1 }]];
    for (let a = 0; a < 40; a++)
      for (let b = 0; b < 40; b++) for (let c = 0; c < 40; c++) days.push({ P1: a, P2: b, P3: c / 1000 });

    expect(new Set(days.map(fingerprintOf)).size).toBe(days.length);
  });
});

describe('a traceparent', () => {
  const [trace, parent] = ['ab'.repeat(16), 'cd'.repeat(8)];

  it.each([
    `00-${'0'.repeat(32)}-${parent}-01`,
    `00-${trace}-${'0'.repeat(16)}-01`,
    `ff-${trace}-${parent}-01`,
    `00-${trace.toUpperCase()}-${parent}-01`,
    `00-${trace}-${parent}-01-more`,
    `01-${trace}-${parent}-01more`,
  ])('is dropped where it is %s', (header) => {
    expect(validTraceparent(header)).toBeUndefined();
  });

  it('goes on without the fields of a later version', () => {
    expect(validTraceparent(`01-${trace}-${parent}-00-more`)).toBe(`00-${trace}-${parent}-00`);
  });
});
