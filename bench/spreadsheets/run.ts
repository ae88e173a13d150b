// Whether time and memory grow in step with a file: each job runs at a quarter of its size and at all of it.
// Build first, then: npx tsx bench/spreadsheets/run.ts [WORD]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { textTable } from '../../src/cli/text-table';
import { addDays } from '../../src/input/dates';
import { LIMITS } from '../../src/input/limits';
import { workbook } from '../../test/unit/spreadsheets/files';

const GROWTH = 4;
/** Above this, four times the file costs clearly more than four times as much. */
const MOST_RATIO = 6;
/** What a thread of the service has by default. */
const THREAD_HEAP = '--max-old-space-size=1024';

type Task = 'read' | 'csv' | 'xlsx';
type Rows = (string | number)[][];

const times = <Item>(count: number, item: (at: number) => Item): Item[] =>
  Array.from({ length: count }, (_, at) => item(at));
const DATES = times(50, (day) => addDays('2027-01-04', day));
const ids = (count: number): string[] => times(count, (at) => `P${at}`);
const quantity = (product: number, day: number): number => ((product * 37 + day * 101) % 9000) / 4;
const csv = (rows: Rows): string => rows.map((row) => row.join(',')).join('\n');

const list = (products: number): Rows => [
  ['Date', 'Product', 'Quantity'],
  ...DATES.flatMap((date, day) => ids(products).map((id, at) => [date, id, quantity(at, day)])),
];
const datesDown = (products: number): Rows => [
  ['Date', ...ids(products)],
  ...DATES.map((date, day) => [date, ...times(products, (at) => quantity(at, day))]),
];
const datesAcross = (products: number): Rows => [
  ['Product', ...DATES],
  ...ids(products).map((id, at) => [id, ...DATES.map((_, day) => quantity(at, day))]),
];
const plan = (count: number): string =>
  JSON.stringify({
    status: 'optimal',
    bounds: { runTime: DATES.length, delivered: 0 },
    ...{ totalRunTime: DATES.length, totalDelivered: 0, totalUnmet: 0, warnings: [] },
    days: DATES.map((date, day) => ({
      ...{ date, runTime: 1, limitedBy: [] },
      products: ids(count).map((id, at) => {
        const made = quantity(at, day);
        return { id, produced: made, delivered: made, unmet: 0, toOutlets: at % 7, stock: day };
      }),
    })),
  });

const JOBS: [name: string, task: Task, products: number, make: (products: number) => string | Buffer][] = [
  ['Read CSV, list', 'read', 20_000, (count) => csv(list(count))],
  ['Read CSV, dates down', 'read', 20_000, (count) => csv(datesDown(count))],
  ['Read CSV, dates across', 'read', 20_000, (count) => csv(datesAcross(count))],
  ['Read xlsx, dates across', 'read', 16_000, (count) => workbook([{ rows: datesAcross(count) }])],
  ['Write CSV', 'csv', 20_000, plan],
  ['Write xlsx', 'xlsx', 20_000, plan],
];
const REFUSALS: [name: string, make: () => string | Buffer][] = [
  ['Zip bomb, 256 MiB unpacked', () => workbook([{ rows: [], after: ' '.repeat(8 * LIMITS.bytes) }])],
  ['File of 33 MiB', () => Buffer.alloc(LIMITS.bytes + 2 ** 20, 'a,')],
  ['One row of 32 MiB', () => Buffer.alloc(LIMITS.bytes, '1,')],
  ['25,000 products', () => csv(datesAcross(25_000))],
  ['25,000 products, list', () => csv(list(25_000))],
  ['25,000 products, dates down', () => csv(datesDown(25_000))],
  ['25,000 products, xlsx', () => workbook([{ rows: datesAcross(25_000).map((row) => row.slice(0, 29)) }])],
  [
    '400 dates, list',
    () => csv([...list(1), ...times(800_000, (at) => [addDays(DATES[0]!, Math.floor(at / 2000)), `P${at % 2000}`, 1])]),
  ],
];

// A process of its own for each, as only that gives a peak of memory. Processor time, as others may share the machine.
const MEASURE = `
  const { readDemandFile, planToCsv, planToWorkbook } = require('./dist/spreadsheets');
  const [task, file] = process.argv.slice(1);
  const [cpu, rss] = [process.cpuUsage(), process.memoryUsage.rss()];
  const bytes = require('node:fs').readFileSync(file);
  const work = async () =>
    task === 'read' ? readDemandFile(bytes) : (task === 'csv' ? planToCsv : planToWorkbook)(JSON.parse(bytes));
  work().then(() => undefined, (error) => error.message).then((refusal) => {
    const { user, system } = process.cpuUsage(cpu);
    const megabytes = process.resourceUsage().maxRSS / 1024 - rss / 2 ** 20;
    console.log(JSON.stringify({ seconds: (user + system) / 1e6, megabytes, refusal }));
  });`;

const folder = mkdtempSync(join(tmpdir(), 'batch-planner-bench-'));

function measure(task: Task, content: string | Buffer): { seconds: number; megabytes: number; refusal?: string } {
  const file = join(folder, 'input');
  writeFileSync(file, content);
  // Through a shell, because on Linux a child starts with its parent's peak of memory.
  const args = ['-c', '"$@"; exit', 'sh', process.execPath, THREAD_HEAP, '-e', MEASURE, task, file];
  const output = execFileSync('sh', args, { cwd: join(__dirname, '..', '..'), encoding: 'utf8' });
  return JSON.parse(output) as ReturnType<typeof measure>;
}

try {
  const wanted = ([name]: [string, ...unknown[]]): boolean => name.includes(process.argv[2] ?? '');
  const rows = [['Job', 'Products × days', 'CPU s', 'MiB', `CPU ×${GROWTH}`, `MiB ×${GROWTH}`, '']];
  for (const [name, task, products, make] of JOBS.filter(wanted)) {
    const [small, full] = [measure(task, make(products / GROWTH)), measure(task, make(products))];
    const ratios = [full.seconds / small.seconds, full.megabytes / small.megabytes];
    const fault = full.refusal ?? (Math.max(...ratios) > MOST_RATIO ? 'grows faster than the file' : '');
    if (fault) process.exitCode = 1;
    const cost = [full.seconds.toFixed(1), full.megabytes.toFixed(0)];
    rows.push([name, String(products * DATES.length), ...cost, ...ratios.map((ratio) => ratio.toFixed(1)), fault]);
  }
  for (const [name, make] of REFUSALS.filter(wanted)) {
    const { seconds, megabytes, refusal } = measure('read', make());
    if (refusal === undefined) process.exitCode = 1;
    rows.push([name, '', seconds.toFixed(2), megabytes.toFixed(0), '', '', refusal ?? 'NOT REFUSED']);
  }
  console.log(textTable(rows, 'lrrrrrl'));
} finally {
  rmSync(folder, { recursive: true });
}
