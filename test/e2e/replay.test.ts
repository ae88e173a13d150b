import { useCommandLine } from '../support/command';

const { run, write } = useCommandLine();
const product = { id: 'A', outletLimit: 0, stockLimit: 1000 };
const line = { maxRunTime: 10, objective: 'demand', costs: { stock: 0.001 }, products: [{ ...product, rate: 10 }] };
const orders = 'date,A,other\n2027-01-04,20,1\n2027-01-05,0,1\n2027-01-07,250,1\n';
const replay = (settings: object, ...flags: string[]) =>
  run(['replay', write('line.json', JSON.stringify(settings)), write('orders.csv', orders), ...flags]);
const totals = async (settings: object, ...flags: string[]) =>
  JSON.parse((await replay(settings, '--json', ...flags)).stdout);

it('delivers more the further ahead the orders are known', async () => {
  expect(await totals(line)).toMatchObject({
    days: 4,
    demand: 270,
    delivered: 270,
    onTime: 270,
    runTime: 27,
    changeovers: 0,
  });
  expect(await totals(line, '--known', '2')).toMatchObject({ delivered: 220, runTime: 22 });
  expect(await totals(line, '--known', '1')).toMatchObject({ delivered: 120, runTime: 12 });
});

it('tells late from on time and counts changeovers, from the start date on', async () => {
  const shop = {
    ...line,
    startDate: '2027-01-05',
    products: [{ ...product, maxDelayDays: 1, backlog: [{ date: '2027-01-04', quantity: 30 }] }],
    batches: [{ id: 'a', rates: { A: 10 }, changeoverTime: 1 }],
  };
  expect(await totals(shop)).toMatchObject({ days: 3, demand: 280, delivered: 280, onTime: 250, changeovers: 1 });

  const { stdout, stderr } = await replay(shop);
  expect(stdout).toMatch(/on time +250 +89\.3%\n +late +30 /);
  expect(stderr).toMatch(/Left out 1 date before the startDate[^]*"other"/);
});

it('takes the sheets and the choices of solve, and says what it read', async () => {
  const sheets = [
    '--batches',
    write('b.csv', 'Batch,Changeover,A\na,1,100'),
    '--products',
    write('p.csv', 'Item,Outlet limit,Max stock\nA,0,0'),
  ];

  const { stdout, stderr } = await replay(line, ...sheets, '--to', '2027-01-05', '--skip', 'unknown', '--json');

  expect(JSON.parse(stdout)).toMatchObject({ days: 2, demand: 20, delivered: 0 });
  expect(stderr).toMatch(/1 product[^]*1 batch[^]*date in A \("date"\)[^]*251 in row 4: after 2027-01-05/);
});

it.each([
  [{ ...line, startDate: '2028-01-01' }, [], 'before the line'],
  [{ ...line, products: [{ ...product, id: 'a1', rate: 1 }] }, [], 'none of its products'],
  [{ ...line, maxRunTime: -1 }, [], 'line.json: maxRunTime'],
  [line, ['--known', '0'], 'whole number of days'],
])('names the slip in %j %j', async (settings, flags, reason) => {
  expect(await replay(settings, ...flags)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(reason),
  });
});
