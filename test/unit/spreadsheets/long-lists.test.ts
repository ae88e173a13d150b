import { addDays } from '../../../src/input/dates';
import { readDemandFile } from '../../../src/spreadsheets';
import { refusalOf } from './files';

const DATES = Array.from({ length: 400 }, (_, day) => addDays('2026-01-01', day));

/** Over 4 MiB. */
const list = (rowAt: (at: number) => string, last = '') =>
  Buffer.from(
    [
      'Customer,Due,Item,Qty',
      ...Array.from({ length: 24_000 }, (_, at) => `"Müller, ${'x'.repeat(170)}",${rowAt(at)}`),
      last,
    ].join('\r\n'),
  );

it.each([
  [(at: number) => `2027-01-04,P${at},1`, /more than the limit of 20,000 products/],
  [(at: number) => `${DATES[at % 400]},P1,1`, /more than the limit of 366 days, from 2026-01-01 to 2027-02-04/],
])('refuses a long list that is past a limit without reading it all', async (rowAt, message) => {
  const [date, product] = rowAt(0).split(',');
  expect(await refusalOf(readDemandFile(list(rowAt, `A,${date},${product},"not closed`)))).toMatch(message);
});

it('reads a long list whose history takes it past the limit of days', async () => {
  const { understood } = await readDemandFile(
    list((at) => `${DATES[Math.floor(at / 60)]},P1,1`),
    { firstOpenDay: '2027-02-01' },
  );
  expect(understood).toMatchObject({ dateCount: 4, total: 240 });
});
