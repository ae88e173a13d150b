import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { assertTotals, solveShopToProof } from '../../../support/solver/shop-properties';

const BUSY_MACHINE_MS = 600_000;

const read = (name: string) => JSON.parse(readFileSync(join(__dirname, '../../../cases/shop', `${name}.json`), 'utf8'));

test.each(Object.entries<{ totalRunTime: number; totalCost: number }>(read('expected')))(
  'the case %s',
  async (name, { totalRunTime: runTime, totalCost: cost }) =>
    assertTotals(await solveShopToProof(read(name)), { runTime, cost }),
  BUSY_MACHINE_MS,
);
