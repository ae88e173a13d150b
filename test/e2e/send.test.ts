import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { example, useCommandLine } from '../support/command';
import { monday, tuesday, twoProducts } from '../support/lines';
import { usePlant } from '../support/plant';
import { until } from '../support/until';
import { workbook } from '../unit/spreadsheets/files';

const plant = usePlant({ kafka: true, env: { API_KEYS: 'office:planner:a-secret-of-the-office' } });
const { run, write } = useCommandLine();
const send = (args: string[], input?: string) => run(['send', ...args], { input, env: plant.site.env });
const newLine = () => plant.as('a-secret-of-the-office').line(twoProducts);
type Line = Awaited<ReturnType<typeof newLine>>;

/** Waits for a quantity that only the last event sets. */
const demandOnce = (line: Line, date: string, id: string, quantity: number) =>
  until(`${id} to be ${quantity}`, async () => {
    const demand = await line.demandOn(date);
    return demand?.[id] === quantity && demand;
  });

it('changes only the products and dates that a workbook names, unless told to replace', async () => {
  const line = await newLine();
  await line.sendDemand([monday, tuesday].map((date) => ({ date, demand: { P1: 1, P2: 2 } })));
  const rows = [
    ['Date', 'Product', 'Qty'],
    [monday, 'P1', 30],
    [monday, 'P1', 12],
  ];

  const sent = await send([write('orders.xlsx', workbook([{ rows }])), '--line', line.id]);

  expect(sent).toMatchObject({ status: 0, stdout: expect.stringContaining(`Sent 1 update for ${line.id} to the`) });
  expect(await demandOnce(line, monday, 'P1', 42)).toEqual({ P1: 42, P2: 2 });
  expect(await line.demandOn(tuesday)).toEqual({ P1: 1, P2: 2 });

  await send(['-', '--line', line.id, '--mode', 'replace', '--date-order', 'dmy'], 'Data;P1\n04/01/2027;7');
  expect(await demandOnce(line, monday, 'P1', 7)).toEqual({ P1: 7 });
});

it("sends a problem's days, which then give the problem's plan", async () => {
  const line = await newLine();

  expect(await send([example('problem.json'), '--line', line.id])).toMatchObject({ status: 0 });

  await demandOnce(line, tuesday, 'P1', 500);
  const { plan, problem, causes } = await line.planned();
  expect(plan).toMatchObject({ totalRunTime: 75, totalDelivered: 2500 });
  expect(problem.days[1].maxRunTime).toBe(50);
  expect(causes).toContainEqual(expect.objectContaining({ via: 'kafka' }));
});

it('sends a list of updates to their lines, and nothing in a dry run or of a file with a fault', async () => {
  const [first, second] = [await newLine(), await newLine()];
  const update = ({ id }: Line, date: string, P1: number) => ({ lineId: id, date, demand: { P1 } });

  const dry = await send(['-', '--dry-run'], JSON.stringify({ ...update(first, tuesday, 9), mdoe: 'merge' }));
  const faulty = await send(['-'], JSON.stringify([update(first, tuesday, 9), update(first, monday, -1)]));
  await send(['-'], JSON.stringify([update(first, monday, 5), update(second, monday, 6)]));

  expect(dry).toMatchObject({ status: 0, stderr: 'Left out unknown fields: "mdoe".\n' });
  expect(dry.stdout).toMatch(/2027-01-05 +replace +1 +9\n\nWould send 1 update/);
  expect(faulty).toMatchObject({ status: 2, stderr: expect.stringContaining('[1].demand.P1: must not be negative') });
  await demandOnce(first, monday, 'P1', 5);
  await demandOnce(second, monday, 'P1', 6);
  expect(await first.demandOn(tuesday)).toBeUndefined();
});

it('sends to the service with --url, where a dry run shows what would be overwritten', async () => {
  const line = await newLine();
  await line.sendDemand({ date: monday, demand: { P1: 1, P2: 2 } });
  const args = ['send', write('orders.csv', `Date,P1,P9\n${monday},40,3`), '--line', line.id, '--url', plant.url];
  const env = { BATCH_PLANNER_KEY: 'a-secret-of-the-office' };

  const [dry, keyless] = [await run([...args, '--dry-run'], { env }), await run(args)];

  expect(dry.stdout).toMatch(/P9 +3 +not a product of the line[^]*overwrite:[^]*2027-01-04 +P1 +1 +40\n/);
  expect(keyless).toMatchObject({ status: 1, stderr: expect.stringContaining('set BATCH_PLANNER_KEY') });
  expect(await line.demandOn(monday)).toEqual({ P1: 1, P2: 2 });

  const sent = await run(args, { env });
  expect(sent).toMatchObject({ status: 0, stderr: expect.stringContaining('stored but not planned: "P9"') });
  expect(await line.demandOn(monday)).toEqual({ P1: 40, P2: 2, P9: 3 });
});

it("shows in a dry run the old date of an order that has moved, and clears it with the plant's filters as a snapshot", async () => {
  const line = await newLine();
  await line.sendDemand({ date: monday, demand: { P1: 500 } });
  const rows = [
    `${tuesday},P1,500,North,PC`,
    `${tuesday},P1,9,South,PC`,
    `${tuesday},P1,2,North,PAL`,
    ',P2,40,North,PC',
  ];
  const file = write('moved.csv', ['Due date,Item,Qty,Plant,Unit', ...rows].join('\n'));
  const choices = ['--where', 'Plant=North', '--where', 'Unit=PC', '--skip', 'undated,negative'];
  const args = ['send', file, '--line', line.id, '--url', plant.url, ...choices];
  const env = { BATCH_PLANNER_KEY: 'a-secret-of-the-office' };

  const dry = await run([...args, '--dry-run'], { env });
  const sent = await run([...args, '--mode', 'snapshot'], { env });

  expect(dry.stdout).toMatch(/demand of 500 that the file does not name[^]*2027-01-04 +P1 +500\n.*--mode snapshot/);
  expect(sent.stderr).toMatch(/Columns: date in A \("Due date"\)[^]*9 in row 3[^]*2 in row 4[^]*40 in row 5: no date/);
  expect([await line.demandOn(monday), await line.demandOn(tuesday)]).toEqual([{}, { P1: 500 }]);
});

it.each<[string[], string, string]>([
  [['--line', 'a', '--mode', 'snapshot'], `Date,P1\n${monday},1`, 'snapshot needs --url'],
  [['--dry-run', '--skip', 'returns'], '', '--skip: must be undated or negative or unknown'],
  [
    ['--dry-run', '--where', 'Plant=1'],
    `{"lineId":"b","date":"${monday}","demand":{}}`,
    '--where: is only for demand in a CSV',
  ],
  [['--dry-run'], `Date,P1\n${monday},1`, 'names no line; add --line ID'],
  [['--dry-run', '--line', 'a'], `{"lineId":"b","date":"${monday}","demand":{}}`, 'is "b", but --line says "a"'],
  [['--line', 'a'], `Date,P1\n${monday},1`, 'name the Kafka brokers with --brokers or KAFKA_BROKERS'],
])('refuses %j with status 2', async (args, input, message) => {
  expect(await run(['send', '-', ...args], { input })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

it('says so when no broker answers', async () => {
  const silent = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  await once(silent, 'listening');
  const brokers = `127.0.0.1:${(silent.address() as AddressInfo).port}`;

  const { status, stderr } = await send([example('demand.csv'), '--line', 'a', '--brokers', brokers]).finally(() =>
    silent.close(),
  );

  expect(status).toBe(1);
  expect(stderr).toContain(`batch-planner: no Kafka broker answers at ${brokers}`);
  expect(stderr).not.toMatch(/^\s+at /m);
});
