import { readFileSync } from 'node:fs';
import { readSheets } from '../../src/spreadsheets/files/xlsx';
import { example, useCommandLine } from '../support/command';
import { highs } from '../support/solver/plain-milp';

const { run, write, path } = useCommandLine();
const [PROBLEM, LINE, DEMAND, PRODUCTS] = ['problem.json', 'line.json', 'demand.csv', 'products.csv'].map(example);
const problem = JSON.parse(readFileSync(PROBLEM, 'utf8'));

it('prints a table, and with --json only the plan, also from standard input', async () => {
  const table = await run(['solve', PROBLEM]);
  const json = await run(['solve', '-', '--json'], { input: JSON.stringify(problem) });

  expect(table).toMatchObject({ status: 0, stderr: '' });
  expect(table.stdout).toMatch(/^Optimal plan: run time 75, 2,500 delivered, 0 unmet\.\n[^]*Mon 2027-01-04/);
  expect(json).toMatchObject({ status: 0, stderr: '' });
  expect(JSON.parse(json.stdout)).toMatchObject({ status: 'optimal', totalRunTime: 75, totalDelivered: 2500 });
});

it("prints the example shop's runs by machine, and the orders that wait", async () => {
  const { status, stdout } = await run(['solve', example('shop.json')]);

  expect(status).toBe(0);
  expect(stdout).toMatch(/^Optimal plan: .*20,100 delivered, 0 unmet, cost 374\.\n[^]*Backlog/);
  expect(stdout).toMatch(/Press 2 +Crates +13 +yes\n/);
  expect(stdout).toMatch(/Tue 2027-01-05 +CRATE +290 +Press 2 has no hours left/);
});

it('plans a plain problem without loading a package, and prints what the whole command line prints', async () => {
  const listLoaded = "process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));";
  const env = { NODE_OPTIONS: `--require ${path(write('list-loaded.cjs', listLoaded))}` };

  for (const flags of [[], ['--json']]) {
    const quick = await run(['solve', PROBLEM, '--time-limit', '20', ...flags], { env });
    const whole = await run(['solve', PROBLEM, '--time-limit=20', ...flags], { env });

    expect(quick.stderr).not.toContain('node_modules');
    expect(whole.stderr).toContain('commander');
    expect(quick).toMatchObject({ status: 0, stdout: whole.stdout });
  }
});

it.each([
  ["with a shop's field", JSON.stringify({ ...problem, minRunTime: 2 })],
  ['of many megabytes', ' '.repeat(5e6) + JSON.stringify(problem)],
])('loses nothing of standard input %s', async (_, input) => {
  const { status, stdout } = await run(['solve', '-', '--json'], { input });

  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ totalRunTime: 75, totalDelivered: 2500 });
});

it("plans a planner's own file like the clean one, and says what it left out", async () => {
  const rows = readFileSync(DEMAND, 'utf8').trim().split('\n').slice(1);
  const own = ['Pedidos de janeiro', '', 'Data;BAG-30L;BAG-50L;BAG-100L;Tampa'].concat(
    [...rows, '2027-03-31,1,1,1'].map((row) => {
      const [date, ...quantities] = row.split(',');
      const written = [...quantities, 5].map((q) => Number(q).toLocaleString('pt-BR', { minimumFractionDigits: 2 }));
      return [date.split('-').reverse().join('/'), ...written].join(';');
    }),
  );
  write('own.csv', Buffer.from(`\ufeff${own.join('\r\n')}`, 'utf16le'));

  const clean = await run(['solve', LINE, '--demand', DEMAND, '--json']);
  const { status, stdout, stderr } = await run([
    'solve',
    LINE,
    '--demand',
    'own.csv',
    '--products',
    PRODUCTS,
    '--json',
  ]);

  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toEqual(JSON.parse(clean.stdout));
  expect(stderr).toContain('Left out 1 date (2027-03-31) past the horizon of 28 days.');
  expect(stderr).toContain('Left out 1 product that the line does not have: "Tampa".');
});

it('shows what it understood in a dry run', async () => {
  const { status, stdout } = await run(['solve', LINE, '--demand', DEMAND, '--dry-run']);

  expect(status).toBe(0);
  expect(stdout).toMatch(/dates down, products across[^]*6 dates \(2027-01-04 to 2027-01-09\)[^]*BAG-30L +8,800/);
  expect(stdout).not.toContain('Optimal');
});

it('takes batches from a sheet, and points out a column in another unit of time', async () => {
  write('moulds.csv', 'Mould,Changeover (min),BAG-30L,BAG-50L,BAG-100L\nsmall,1,120,80,\nlarge,2,,,45\n');

  const { stdout, stderr } = await run(['solve', LINE, '--demand', DEMAND, '--batches', 'moulds.csv', '--dry-run']);

  expect(stdout).toMatch(/small +1 +BAG-30L: 120; BAG-50L: 80\nlarge +2 +BAG-100L: 45/);
  expect(stderr).toContain(`"Changeover (min)" was read as it stands, but the line's timeUnit is "h"`);
});

it('writes the plan in the format that the name of --out gives', async () => {
  for (const name of ['plan.json', 'plan.csv', 'plan.xlsx'])
    expect(await run(['solve', PROBLEM, '--out', name])).toMatchObject({ status: 0, stderr: `Wrote ${name}\n` });

  const [first] = JSON.parse(readFileSync(path('plan.json'), 'utf8')).days;
  expect(readFileSync(path('plan.csv'), 'utf8')).toContain(`\n2027-01-04,${first.runTime},P1,${first.runTime * 60},`);
  const [runTimes] = await readSheets(readFileSync(path('plan.xlsx')));
  const total = [...(await runTimes.read()).rows()].at(-1)!;
  expect([...total.cells.values()].slice(0, 4)).toEqual(['Total', 75, 7500, 2500]);
});

it('exports an LP file on which HiGHS reaches the same totals', async () => {
  const input = `${readFileSync(DEMAND, 'utf8')}2027-01-11,9000.5,100,100`;
  const { stdout } = await run(['solve', LINE, '--demand', '-', '--json', '--export-lp', 'problem.lp'], { input });
  const plan = JSON.parse(stdout);

  const { Status, Columns }: any = (await highs()).solve(readFileSync(path('problem.lp'), 'utf8'), { mip_rel_gap: 0 });

  expect(plan.totalUnmet).toBeGreaterThan(0);
  expect(Status).toBe('Optimal');
  expect(Columns.total_run_time.Primal).toBeCloseTo(plan.totalRunTime, 3);
  expect(Columns.total_delivered.Primal).toBeCloseTo(plan.totalDelivered, 3);
});

it('advises on the limits', async () => {
  const { status, stdout } = await run(['solve', PROBLEM, '--advise']);

  expect(status).toBe(0);
  expect(stdout).toMatch(/\nWhat would help:\n- .* more stock .*: \d+ more run time\n/);
});

it.each<[string, string[], string, RegExp]>([
  ['a missing file', ['none.json'], '', /none\.json: no such file/],
  ['broken JSON', ['-'], '{\n"days": [,]}', /standard input: not valid JSON.*line 2/],
  ['a wrong field', ['-'], JSON.stringify({ ...problem, stockLimit: -1 }), /stockLimit: must not be negative/],
  ['a line with no demand', [LINE], '', /add --demand FILE/],
  ['a negative cell', [LINE, '--demand', '-'], 'Date,BAG-30L\n2027-01-04,-5', /row 2, column B: .* is negative/],
  ['an undecided date', [LINE, '--demand', '-'], 'Date,BAG-30L\n03/04/2027,5', /--date-order dmy or --date-order mdy/],
  ['a wrong flag', [PROBLEM, '--time-limit', 'soon'], '', /--time-limit.*number of seconds/],
  ['an output over its input', [PROBLEM, '--out', PROBLEM], '', /--out: would overwrite/],
])('refuses %s with status 2 and no stack trace', async (_, args, input, message) => {
  const { status, stdout, stderr } = await run(['solve', ...args], { input });

  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});
