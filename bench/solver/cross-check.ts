import { parseArgs } from 'node:util';
import { PROPERTIES } from '../../test/support/solver/properties';
import { SHOP_PROPERTIES } from '../../test/support/solver/shop-properties';

const { values } = parseArgs({
  options: {
    count: { type: 'string', default: '2000' },
    from: { type: 'string', default: '1' },
    only: { type: 'string', default: '' },
  },
});
const [count, from] = [Number(values.count), Number(values.from)];

/** Tries the solver's properties on more seeds than the tests have time for. */
async function crossCheck(): Promise<void> {
  if (![count, from].every((value) => Number.isInteger(value) && value > 0))
    throw new Error('--count and --from must be whole numbers above 0');
  for (const [name, holdsFor] of Object.entries({ ...PROPERTIES, ...SHOP_PROPERTIES })) {
    if (!name.includes(values.only)) continue;
    let failed = 0;
    for (let seed = from; seed < from + count; seed++) {
      await holdsFor(seed).catch((error: Error) => {
        console.log(`seed ${seed}: ${error.message.replace(/\s+/g, ' ').slice(0, 200)}`);
        failed++;
        process.exitCode = 1;
      });
    }
    console.log(`${count - failed} of ${count}: ${name}`);
  }
}

void crossCheck();
