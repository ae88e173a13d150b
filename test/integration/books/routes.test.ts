import { codes, openingStock, plannedLine, product, twoAlike } from '../../support/ledger/table-line';
import { friday, monday, runTimes, thursday, tuesday, wednesday } from '../../support/lines';
import { usePlant } from '../../support/plant';

const plant = usePlant();
const statusOf = async (...request: Parameters<typeof plant.send>) => (await plant.send(...request)).status;
const listed = async (query = '') => (await plant.get(`/v1/lines?limit=200${query}`)).items.map(({ id }: any) => id);

describe('a line that is archived', () => {
  it('is not listed and takes no input, keeps its history, and comes back as it was', async () => {
    const line = await plannedLine(plant);
    await line.close({ date: monday });
    const { version } = await line.planned();

    expect([await statusOf('DELETE', line.path), await statusOf('DELETE', line.path)]).toEqual([204, 204]);
    expect([(await listed()).includes(line.id), await listed('&archived=true')]).toEqual([false, [line.id]]);
    expect(await statusOf('POST', `${line.path}/demand`, { date: friday, demand: {} })).toBe(409);
    expect(await line.get('/status')).toMatchObject({ archived: true, state: 'planned', latest: { version } });

    expect(await statusOf('PUT', line.path, twoAlike)).toBe(200);
    expect([await openingStock(line), (await line.planned()).version]).toEqual([{ A: 50, B: 50 }, version]);
    expect(await listed()).toContain(line.id);
  });

  it('can be purged, and a new line of its id starts empty with later version numbers', async () => {
    const line = await plannedLine(plant);
    const send = () =>
      plant.ok('POST', `${line.path}/demand`, { date: monday, demand: { A: 1 } }, { 'idempotency-key': 'k' });
    await send();
    await line.pin(friday, 1);
    await line.close({ date: monday });
    await plant.ok('PUT', `${line.path}/upload-choices`, { decimal: 'comma' });
    const { version } = await line.planned();

    expect(await statusOf('DELETE', `${line.path}?purge=true`)).toBe(409);
    await plant.ok('DELETE', line.path);
    expect(await statusOf('DELETE', `${line.path}?prge=true`)).toBe(400);
    await plant.ok('DELETE', `${line.path}?purge=true`);
    expect(await statusOf('GET', line.path)).toBe(404);
    const tables = await plant.site.sql(
      `SELECT table_name FROM information_schema.columns WHERE column_name = 'line_id'`,
    );
    const kept = [];
    for (const { table_name } of tables)
      if ((await plant.site.sql(`SELECT FROM ${table_name} WHERE line_id = '${line.id}'`)).length > 0)
        kept.push(table_name);
    expect(kept).toEqual(['version_floors']);

    await line.set(twoAlike);
    expect([(await send()).duplicate, (await line.planned()).version]).toEqual([false, version + 1]);
    expect(await statusOf('GET', `${line.path}/plans/${version}`)).toBe(410);
  });
});

describe('changes', () => {
  const whatIf = {
    settings: { maxRunTime: 8 },
    demand: [{ date: tuesday, mode: 'merge', demand: { A: 90 } }],
    pins: { [wednesday]: 2 },
  };

  it("give the what-if's plan in one version, with what changed in its causes", async () => {
    const line = await plannedLine(plant);
    const supposed = await plant.ok('POST', `${line.path}/what-if`, whatIf);
    const answer = await plant.ok('POST', `${line.path}/changes?ifChangeCount=${supposed.changeCount}`, whatIf);

    const { version, plan, causes } = await line.planned();
    expect([version, plan, answer.changeCount]).toEqual([2, supposed.plan, (await line.get('/status')).changeCount]);
    expect(causes).toMatchObject([
      { type: 'settings', changes: [{ field: 'maxRunTime', from: 10, to: 8 }] },
      { type: 'demand', date: tuesday },
      { type: 'pin', changes: [{ field: 'runTime', from: null, to: 2 }] },
    ]);
  });

  it('store nothing where one part is refused', async () => {
    const line = await plannedLine(plant);
    const before = await line.get('/status');
    expect(await statusOf('POST', `${line.path}/changes`, { ...whatIf, pins: { '2027-01-01': 2 } })).toBe(400);
    expect(await statusOf('POST', `${line.path}/changes`, {})).toBe(400);
    expect([await line.get('/status'), (await line.get()).maxRunTime]).toEqual([before, 10]);
  });

  it('tell of the stock that a removed product leaves', async () => {
    const line = await plannedLine(plant);
    await line.close({ date: monday });
    await line.settled();
    const { notes } = await plant.ok('POST', `${line.path}/changes`, { settings: { products: [product('A')] } });
    expect(notes).toMatchObject([{ code: 'orphaned-stock', productId: 'B' }]);
  });
});

describe('ifChangeCount', () => {
  const merge = (date: string, demand: object) => ({ date, mode: 'merge', demand });
  type Write = [method: string, path: string, body?: object];

  it.each<[string, Write, Write, number]>([
    [
      'the same quantity',
      ['POST', '/demand', merge(tuesday, { A: 1 })],
      ['POST', '/demand', merge(tuesday, { A: 2 })],
      412,
    ],
    [
      'another product',
      ['POST', '/demand', merge(tuesday, { A: 1 })],
      ['POST', '/demand', merge(tuesday, { B: 2 })],
      202,
    ],
    ['another date', ['POST', '/demand', merge(tuesday, { A: 1 })], ['POST', '/demand', merge(friday, { A: 2 })], 202],
    [
      'a new order, by a replace',
      ['POST', '/demand', merge(tuesday, { C: 1 })],
      ['POST', '/demand', { date: tuesday, demand: { A: 50, B: 50 } }],
      412,
    ],
    ['a date that is forgotten', ['POST', '/demand', merge(tuesday, { A: 1 })], ['DELETE', `/demand/${tuesday}`], 412],
    ['a pin', ['PUT', `/pins/${friday}`, { runTime: 1 }], ['PUT', `/pins/${friday}`, { runTime: 2 }], 412],
    ['a pin that is lifted', ['PUT', `/pins/${friday}`, { runTime: 1 }], ['DELETE', `/pins/${friday}`], 412],
    [
      'a report',
      ['POST', '/closed-days', { date: monday, runTime: 1 }],
      ['POST', '/closed-days', { date: monday, runTime: 2 }],
      412,
    ],
    [
      'a report that is withdrawn',
      ['POST', '/closed-days', { date: monday }],
      ['DELETE', `/closed-days/${monday}`],
      412,
    ],
    [
      'a setting, by the old settings',
      ['PUT', '', { ...twoAlike, frozenDays: 1 }],
      ['PUT', '', { ...twoAlike, name: 'x' }],
      412,
    ],
    [
      'another setting',
      ['PUT', '', { ...twoAlike, frozenDays: 1 }],
      ['POST', '/changes', { settings: { name: 'x' } }],
      202,
    ],
    ['anything, by archiving', ['PUT', `/pins/${friday}`, { runTime: 1 }], ['DELETE', ''], 412],
  ])('judges a write that meets %s', async (_, theirs, [method, path, body], status) => {
    const line = await plannedLine(plant);
    const { changeCount } = await line.get('/status');
    await plant.ok(theirs[0], line.path + theirs[1], theirs[2]);

    expect(await statusOf(method, `${line.path}${path}?ifChangeCount=${changeCount}`, body)).toBe(status);
    expect((await line.get('/status')).changeCount).toBe(changeCount + (status === 412 ? 1 : 2));
  });
});

describe('a snapshot', () => {
  it('clears the open dates that it does not name, which a dry run of a merge lists', async () => {
    const line = await plannedLine(plant, {}, { A: 50, B: 5 }, [monday, tuesday, wednesday]);
    await line.close({ date: monday });
    const file = `date,product,quantity\n${wednesday},A,50\n${thursday},A,50`;

    const dryRun = await plant.ok('POST', `${line.path}/demand?dryRun`, file);
    await plant.ok('POST', `${line.path}/demand?mode=snapshot`, file);

    expect([dryRun.unnamedCount, dryRun.unnamedQuantity]).toEqual([3, 60]);
    expect((await line.get('/demand')).items.map(({ demand }: any) => demand)).toEqual([
      { A: 50, B: 5 },
      {},
      { A: 50 },
      { A: 50 },
    ]);
  });
});

describe('replan', () => {
  const worsen = (id: string) =>
    plant.site.sql(
      `UPDATE plan_versions SET summary = replace(replace(summary, 'optimal', 'feasible'), '"totalRunTime":50', '"totalRunTime":49') WHERE line_id = '${id}'`,
    );

  it('makes a new version only where it finds a better plan', async () => {
    const line = await plannedLine(plant);
    await plant.ok('POST', `${line.path}/replan`);
    expect((await line.planned()).version).toBe(1);

    await worsen(line.id);
    await plant.ok('POST', `${line.path}/replan`);
    expect(await line.planned()).toMatchObject({ version: 2, causes: [{ type: 'replan' }] });
  });
});

describe('a shortage', () => {
  const cure = (line: any, productId: string, date: string) =>
    line.get(`/advice/shortage?productId=${productId}&date=${date}`);
  const unmetOfA = ({ days }: any) => days.reduce((sum: number, day: any) => sum + day.products[0].unmet, 0);

  it('is cured by the fewest hours that do it, and the cure can be applied as it is', async () => {
    const line = await plannedLine(plant, { timeUnit: 'h' }, { A: 135, B: 0 }, [monday]);
    const advice = await cure(line, 'A', monday);
    expect(advice).toMatchObject({ quantity: 35, cause: { code: 'max-run-time' }, verdict: 'It can be cured.' });
    expect(advice.cures).toMatchObject([
      { message: `Allow 4 h more run time on ${monday}`, shortLeft: 0, deliveredGain: 35 },
    ]);

    await plant.ok('POST', `${line.path}/changes?ifChangeCount=${advice.changeCount}`, advice.cures[0].whatIf);
    const { plan } = await line.planned();
    expect([runTimes(plan), unmetOfA(plan), (await cure(line, 'A', monday)).cures]).toEqual([[14], 0, []]);
  });

  it('needs two changes where two things stand in its way', async () => {
    const line = await plannedLine(plant, { products: [product('A'), product('B', { stockLimit: 60 })] }, { A: 80 }, [
      monday,
    ]);
    await line.pin(monday, 6);
    const { cures } = await cure(line, 'A', monday);
    expect(cures).toMatchObject([
      { message: expect.stringMatching(/^Lift the pin on .*, and allow 20 more stock/), shortLeft: 0 },
    ]);
    expect(unmetOfA((await plant.ok('POST', `${line.path}/what-if`, cures[0].whatIf)).plan)).toBe(0);
  });

  it('is never cured by a day longer than 24 hours, and says that nothing can', async () => {
    const line = await plannedLine(plant, { timeUnit: 'hours', maxRunTime: 20 }, { A: 300 }, [monday]);
    const { cures, verdict } = await cure(line, 'A', monday);
    expect(cures).toMatchObject([{ whatIf: { settings: { calendar: [{ maxRunTime: 24 }] } }, shortLeft: 60 }]);
    expect(verdict).toContain('No change of hours, limits or pins cures it');
  });

  it('names a product or a date that the plan does not have', async () => {
    const line = await plannedLine(plant);
    const faultOf = async (query: string) =>
      (await plant.send('GET', `${line.path}/advice/shortage?${query}`)).body.errors[0].field;
    expect([await faultOf(`productId=a&date=${monday}`), await faultOf('productId=A&date=2028-01-04')]).toEqual([
      'productId',
      'date',
    ]);
    expect(codes([(await cure(line, 'A', monday)).cause])).toEqual(['none']);
  });
});
