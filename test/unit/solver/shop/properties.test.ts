import fc from 'fast-check';
import { SHOP_PROPERTIES } from '../../../support/solver/shop-properties';

const BUSY_MACHINE_MS = 600_000;

test.each(Object.entries(SHOP_PROPERTIES))(
  '%s',
  (name, holdsFor) =>
    fc.assert(fc.asyncProperty(fc.noShrink(fc.integer({ min: 1, max: 2 ** 31 - 2 })), holdsFor), {
      seed: 4,
      numRuns: name.includes('brute force') ? 100 : 30,
    }),
  BUSY_MACHINE_MS,
);
