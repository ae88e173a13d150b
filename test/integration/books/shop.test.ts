import { codes, plannedLine, warningsOf } from '../../support/ledger/table-line';
import { dates, monday, thursday, tuesday, wednesday } from '../../support/lines';
import { usePlant } from '../../support/plant';

const plant = usePlant();
const [A, B] = [
  { id: 'A', outletLimit: 0, stockLimit: 0, maxDelayDays: 2 },
  { id: 'B', outletLimit: 0, stockLimit: 0 },
];
const [a, b] = [
  { id: 'a', machine: 'M1', rates: { A: 10 }, changeoverTime: 2, mounted: true },
  { id: 'b', machine: 'M2', rates: { B: 10 }, changeoverTime: 2 },
];
const shop = { startDate: monday, maxRunTime: 10, products: [A, B], batches: [a, b] };
const shopLine = (more = {}, demand = { A: 50, B: 50 }) =>
  plannedLine(plant, { ...shop, ...more }, demand, [monday, tuesday]);
const runsOf = ({ runs }: any) => runs.map(({ batchId, runTime }: any) => `${batchId} ${runTime}`).sort();
const faultOf = async (method: string, path: string, body: object) =>
  (await plant.send(method, path, body)).body.errors?.[0]?.field;

it('plans past the last order by the longest delay, and puts deliveries first', async () => {
  const { plan, problem } = await (await shopLine()).planned();
  expect([dates(plan), problem.objective, runsOf(plan.days[0])]).toEqual([
    [monday, tuesday, wednesday, thursday],
    'demand',
    ['a 5', 'b 5'],
  ]);
});

it('carries waiting orders and the mounted batch through a corrected report, and tells late from on time', async () => {
  const line = await shopLine();
  const morning = async () => {
    const { products, batches } = (await line.planned()).problem;
    return [products[0].backlog, batches[1].mounted];
  };
  await line.close({ date: monday, runs: [{ batchId: 'a', runTime: 2 }] });
  expect(await morning()).toEqual([[{ date: monday, quantity: 30 }], undefined]);

  await line.close({
    date: monday,
    mode: 'merge',
    runs: [
      { batchId: 'a', runTime: 2 },
      { batchId: 'b', runTime: 5 },
    ],
    backlog: { A: 10 },
  });
  expect(await morning()).toEqual([[{ date: monday, quantity: 10 }], true]);

  await line.close({ date: tuesday });
  await line.settled();
  expect((await line.get('/past-days')).items[0].actual).toMatchObject({
    delivered: 110,
    late: 10,
    runs: expect.any(Array),
  });
});

it('goes on planning while orders wait, though no open day has demand', async () => {
  const line = await shopLine();
  await line.close({ date: tuesday, runTime: 0 });
  const { plan } = await line.planned();
  expect([dates(plan), plan.totalDelivered]).toEqual([[wednesday, thursday], 50]);
});

it('takes a bare run time only for a day that had one planned run', async () => {
  const [two, one] = [await shopLine(), await shopLine({}, { A: 50, B: 0 })];
  expect(await faultOf('POST', `${two.path}/closed-days`, { date: monday, runTime: 4 })).toBe('runTime');
  expect(await faultOf('POST', `${two.path}/closed-days`, { date: monday, runs: [{ batchId: 'A', runTime: 4 }] })).toBe(
    'runs[0].batchId',
  );
  await one.close({ date: monday, runTime: 4 });
  expect((await one.get('/closed-days')).items[0].runs).toEqual([{ batchId: 'a', runTime: 4 }]);
});

it('pins the machines that a pin names, and keeps the others frozen', async () => {
  const line = await shopLine({ frozenDays: 1 });
  expect(await faultOf('PUT', `${line.path}/pins/${monday}`, { runTime: 4 })).toBe('runTime');
  await plant.ok('PUT', `${line.path}/pins/${monday}`, { runs: [{ batchId: 'a', runTime: 1 }] });
  await line.sendDemand({ date: monday, demand: { A: 50, B: 80 } });
  const { plan, version } = await line.planned();
  expect(runsOf(plan.days[0])).toEqual(['a 1', 'b 5']);
  expect((await line.get(`/plans/${version}/diff?from=1`)).days[0]).toMatchObject({
    backlog: { from: 0, to: 40 },
    runs: { to: plan.days[0].runs },
  });
});

it("gives a machine its own week and exceptions, under the line's holidays", async () => {
  const machines = [{ id: 'M2', maxRunTime: 6, calendar: [{ date: wednesday, maxRunTime: 3 }] }];
  const line = await shopLine({ machines, calendar: [tuesday, wednesday].map((date) => ({ date, maxRunTime: 0 })) });
  const { days } = (await line.planned()).problem;
  expect(days.map(({ maxRunTime, machineTime }: any) => [maxRunTime, machineTime?.M2 ?? maxRunTime])).toEqual([
    [10, 6],
    [0, 0],
    [0, 3],
    [10, 6],
  ]);
  expect(await faultOf('PUT', line.path, { ...shop, machines: [{ id: 'm2' }] })).toBe('machines[0].id');
});

it('uses receipts, keeps them when an update leaves them out, and warns of those for unknown products', async () => {
  const line = await shopLine();
  await line.sendDemand({ date: monday, demand: { B: 50 }, receipts: { B: 30, X: 1 } });
  await line.sendDemand({ date: monday, demand: { B: 60 } });
  const { plan } = await line.planned();
  expect([runsOf(plan.days[0]), codes(plan.warnings)]).toEqual([['b 3'], ['unknown-product']]);
});

it('loses nothing when a batch and its product are removed and put back, and says what they leave', async () => {
  const settings = { ...shop, machines: [{ id: 'M1', maxRunTime: 9 }] };
  const line = await shopLine(settings);
  await line.close({ date: monday, runs: [{ batchId: 'a', runTime: 1 }] });
  await plant.ok('PUT', `${line.path}/pins/${tuesday}`, { runs: [{ batchId: 'a', runTime: 3 }] });
  const before = await line.planned();

  await line.set({ ...settings, products: [B], batches: [b] });
  expect(await warningsOf(line)).toEqual(['unknown-product', 'orphaned-stock', 'unknown-batch']);
  await line.close({ date: monday, runs: [{ batchId: 'a', runTime: 1 }] });

  await line.set(settings);
  const after = await line.planned();
  expect([after.problem.products, runsOf(after.plan.days[0])]).toEqual([
    before.problem.products,
    runsOf(before.plan.days[0]),
  ]);
});

it('keeps its stock and its past when a line with one batch becomes a shop', async () => {
  const line = await plannedLine(plant, { frozenDays: 1 });
  await line.pin(wednesday, 4);
  await line.close({ date: monday });
  await line.settled();
  await line.set({ ...shop, frozenDays: 1, products: [A, B].map((product) => ({ ...product, stockLimit: 1000 })) });
  await line.close({ date: monday, runTime: 8 });

  const { problem, plan } = await line.planned();
  expect([problem.products.map(({ openingStock }: any) => openingStock), codes(plan.warnings)]).toEqual([
    [30, 30],
    ['unknown-batch'],
  ]);
});

it('finds the machine whose hours cure a shortage', async () => {
  const line = await shopLine({ timeUnit: 'h' }, { A: 0, B: 100 });
  const { cause, cures } = await line.get(`/advice/shortage?productId=B&date=${monday}`);
  expect([cause.code, cures[0]]).toMatchObject([
    'no-hours',
    { message: `Allow 2 h more run time on "M2" on ${monday}`, shortLeft: 0 },
  ]);
});
