import { addDays, datesFrom } from '../../../src/input/dates';
import { codes, openingStock, plannedLine, product, twoAlike, warningsOf, week } from '../../support/ledger/table-line';
import { dates, friday, monday, runTimes, thursday, tuesday, wednesday } from '../../support/lines';
import { TestClock, usePlant } from '../../support/plant';

const clock = new TestClock('2027-01-04T12:00:00Z');
const plant = usePlant({ clock });
const sunday = addDays(monday, -1);
const stocked = (openingStock: number) => ({ products: [product('A', { openingStock }), product('B')] });

describe('the first day', () => {
  it('keeps reports and demand from before it, which change nothing', async () => {
    const line = await plannedLine(plant, stocked(100));
    for (const date of datesFrom(addDays(monday, -14), sunday)) await line.close({ date, runTime: 10 });
    const { notes } = await line.sendDemand({ date: sunday, demand: { A: 30 } });

    expect([await openingStock(line), codes(notes)]).toEqual([{ A: 100, B: 0 }, ['past-date']]);
    expect([(await line.get('/closed-days')).items.length, (await line.get('/status')).firstDay]).toEqual([14, monday]);
    expect((await line.planned()).version).toBe(1);
  });

  it('opens with a count of the day before, until that is withdrawn', async () => {
    const line = await plannedLine(plant, stocked(100));
    await line.close({ date: sunday, runTime: 10, stock: { A: 7 } });
    expect(await openingStock(line)).toEqual({ A: 7, B: 0 });

    await plant.ok('DELETE', `${line.path}/closed-days/${sunday}`);
    expect(await openingStock(line)).toEqual({ A: 100, B: 0 });
  });

  it.each([
    ['east', 'Pacific/Kiritimati', tuesday, 150],
    ['west', 'Etc/GMT+12', sunday, 100],
  ])('drops no day when the time zone moves %s, and is as before when it moves back', async (_, timeZone, today, A) => {
    clock.set('2027-01-04T11:00:00Z');
    const settings = { ...twoAlike, ...stocked(100), startDate: null };
    const line = await plannedLine(plant, settings);

    await line.set({ ...settings, timeZone });
    expect([(await line.settled()).firstOpenDay, (await openingStock(line)).A]).toEqual([today, A]);

    await line.set(settings);
    expect([(await line.settled()).firstDay, (await openingStock(line)).A]).toEqual([monday, 100]);
  });

  it('keeps the opening stock of a running line where new settings leave it out', async () => {
    const line = await plannedLine(plant, stocked(300));
    await line.close({ date: tuesday });
    await line.set(twoAlike);
    expect(await openingStock(line)).toEqual({ A: 400, B: 100 });

    await line.set({ ...twoAlike, ...stocked(0) });
    expect(await openingStock(line)).toEqual({ A: 100, B: 100 });
  });
});

describe('a frozen day', () => {
  const settings = { ...twoAlike, frozenDays: 2 };
  const down = { ...settings, calendar: [{ date: tuesday, maxRunTime: 0 }] };

  it('gets its hours back when the downtime is lifted, and is not called pinned', async () => {
    const line = await plannedLine(plant, settings, { A: 80, B: 80 });
    await line.set(down);
    const during = (await line.planned()).plan;
    await line.set(settings);
    const after = await line.planned();

    expect([runTimes(during), runTimes(after.plan)]).toEqual([
      [10, 0, 10, 10, 10],
      [10, 10, 10, 10, 10],
    ]);
    expect(during.warnings).toMatchObject([
      { code: 'pin-reduced', date: tuesday, message: expect.stringContaining('frozen at 10') },
    ]);
    expect([after.pinnedDates, JSON.stringify(after.plan)]).toEqual([[], expect.not.stringContaining('pinned')]);
  });

  it('is planned afresh once when its pin is lifted, and then is frozen at that', async () => {
    const line = await plannedLine(plant, { ...settings, maxRunTime: 4 });
    const lift = () => plant.ok('DELETE', `${line.path}/pins/${tuesday}`);
    await line.set({ ...settings, maxRunTime: 6 });
    await line.settled();
    await lift();
    const afresh = await line.planned();
    await lift();
    const again = await line.planned();
    await line.set({ ...settings, maxRunTime: 9 });

    expect([runTimes(afresh.plan), again.version]).toEqual([[4, 6, 6, 6, 6], afresh.version]);
    expect(runTimes((await line.planned()).plan)).toEqual([4, 6, 9, 9, 9]);
  });
});

describe('a report', () => {
  it('merges only what it names, and says in its cause what changed', async () => {
    const line = await plannedLine(plant);
    await line.close({ date: monday, runTime: 6 });
    await line.settled();
    await line.close({ date: monday, mode: 'merge', stock: { A: 3 } });

    expect(await openingStock(line)).toEqual({ A: 3, B: 10 });
    expect((await line.get('/closed-days')).items).toMatchObject([{ runTime: 6, stock: { A: 3 } }]);
    expect((await line.planned()).causes).toMatchObject([
      { changes: [{ field: 'stock', productId: 'A', from: null, to: 3 }] },
    ]);
  });

  it('loses to a higher revision, and says so', async () => {
    const line = await plannedLine(plant);
    await line.close({ date: monday, revision: 2, runTime: 8 });
    const answer = await line.close({ date: monday, revision: 1, runTime: 6 });
    expect([await openingStock(line), answer.stale, codes(answer.notes)]).toEqual([{ A: 30, B: 30 }, 1, ['stale']]);
  });

  it('gives the good output in place of rate × run time', async () => {
    const line = await plannedLine(plant);
    await line.close({ date: monday, runTime: 8, produced: { A: 71.5 } });
    expect(await openingStock(line)).toEqual({ A: 21.5, B: 30 });
  });

  it('is warned of where it counts an unknown product or runs past the hours, until it is corrected', async () => {
    const line = await plannedLine(plant);
    const { notes } = await line.close({ date: monday, runTime: 1200, stock: { a: 5 } });
    const doubts = ['unknown-product', 'run-time-over-hours'];
    expect([codes(notes), await warningsOf(line)]).toEqual([doubts, expect.arrayContaining(doubts)]);

    expect((await line.close({ date: monday, runTime: 10, stock: { A: 5 } })).notes).toEqual([]);
    expect(await warningsOf(line)).toEqual([]);
  });

  it('is refused where it holds demand, and tells of the days that it skips', async () => {
    const line = await plannedLine(plant);
    const refused = await plant.send('POST', `${line.path}/closed-days`, { date: friday, demand: { A: 1 } });
    expect([refused.status, (await line.settled()).firstOpenDay]).toEqual([400, monday]);
    expect(codes((await line.close({ date: thursday })).notes)).toEqual(['days-skipped']);
  });
});

describe('demand', () => {
  it('ends as in the order of its revisions', async () => {
    const line = await plant.line(twoAlike);
    await line.sendDemand({ date: monday, mode: 'merge', revision: 2, demand: { A: 70 } });
    const { notes } = await line.sendDemand({ date: monday, revision: 1, demand: { A: 60, B: 60 } });
    await line.sendDemand({ date: tuesday, mode: 'merge', revision: 5, demand: { A: 1 } });
    await line.sendDemand({ date: tuesday, mode: 'merge', revision: 4, demand: {}, maxRunTime: 3 });

    expect(codes(notes)).toEqual(['outranked']);
    expect((await line.get('/demand')).items).toMatchObject([{ demand: { A: 70, B: 60 } }, { maxRunTime: 3 }]);
  });

  it('says that it is stale behind a mistyped revision, and is taken once the date is forgotten', async () => {
    const line = await plant.line(twoAlike);
    const send = (revision: number) => line.sendDemand({ date: monday, revision, demand: { A: revision % 100 } });
    const staleCount = async () =>
      Number(/^batch_planner_stale_updates_total (\d+)/m.exec(await plant.get('/metrics'))![1]);
    await send(1);
    await send(1_799_000_000_042);
    const before = await staleCount();

    expect(await send(3)).toMatchObject({ changedDates: [], stale: 1, notes: [{ code: 'stale', date: monday }] });
    expect(await staleCount()).toBe(before + 1);
    await plant.ok('DELETE', `${line.path}/demand/${monday}`);
    await send(3);
    expect((await line.get('/demand')).items).toEqual([{ date: monday, demand: { A: 3 }, revision: 3 }]);
  });

  it('corrects the stock of a past day that had no reported run time, with a note', async () => {
    const line = await plannedLine(plant);
    await line.close({ date: monday });
    const update = { date: monday, mode: 'merge', demand: { A: 100 } };
    const dryRun = await plant.ok('POST', `${line.path}/demand?dryRun`, update);
    const { notes } = await line.sendDemand(update);
    expect([await openingStock(line), codes(notes), dryRun.notes]).toEqual([{ A: 0, B: 50 }, ['past-date'], notes]);
  });

  it('no longer stretches the plan once a mistyped date is forgotten', async () => {
    const line = await plannedLine(plant);
    await line.sendDemand({ date: '2027-01-29', demand: { A: 50 } });
    expect(dates((await line.planned()).plan)).toHaveLength(26);

    await plant.ok('DELETE', `${line.path}/demand/2027-01-29`);
    const { plan, causes } = await line.planned();
    expect([dates(plan), causes]).toMatchObject([week, [{ type: 'demand-forgotten', date: '2027-01-29' }]]);
  });

  it('is warned of where midnight UTC fell on another date, and taken as written where the line says so', async () => {
    const settings = { ...twoAlike, timeZone: 'America/Recife' };
    const [byInstant, byDate] = [await plant.line(settings), await plant.line({ ...settings, timestamps: 'date' })];
    const update = { date: `${tuesday}T00:00:00.000Z`, demand: { A: 5 } };

    expect(await byInstant.sendDemand(update)).toMatchObject({
      changedDates: [monday],
      notes: [{ code: 'midnight-utc' }],
    });
    expect(await byDate.sendDemand(update)).toMatchObject({ changedDates: [tuesday], notes: [] });
    expect([await warningsOf(byInstant), await warningsOf(byDate)]).toEqual([['midnight-utc'], []]);
    await byInstant.sendDemand({ date: monday, demand: { A: 5 } });
    expect(await warningsOf(byInstant)).toEqual([]);
  });
});

describe('a product that is renamed', () => {
  it('leaves its stock behind with a warning, and has it back through an alias', async () => {
    const line = await plannedLine(plant, stocked(100));
    await line.close({ date: monday });
    await line.set({ ...twoAlike, products: [product('A2'), product('B')] });
    expect([(await openingStock(line)).A2, await warningsOf(line)]).toEqual([0, ['unknown-product', 'orphaned-stock']]);

    await line.set({ ...twoAlike, products: [product('A2', { aliases: ['A'], openingStock: 100 }), product('B')] });
    const { problem, plan } = await line.planned();
    expect([problem.products[0].openingStock, problem.days[0].demand, plan.warnings]).toEqual([
      150,
      { A2: 50, B: 50 },
      [],
    ]);
  });

  it('takes a late count and a merge under either id, and keeps its stock when the alias is dropped', async () => {
    const line = await plannedLine(plant);
    await line.close({ date: monday });
    await line.set({ ...twoAlike, products: [product('A2', { aliases: ['A'] }), product('B')] });
    await line.close({ date: monday, stock: { A2: 9 } });
    await line.sendDemand({ date: tuesday, mode: 'merge', demand: { A2: 60 } });
    expect((await line.planned()).problem.days[0].demand.A2).toBe(60);

    await line.close({ date: monday, stock: { A: 9 } });
    await line.close({ date: tuesday });
    await line.settled();
    await line.set({ ...twoAlike, products: [product('A2'), product('B')] });
    expect((await openingStock(line)).A2).toBe(49);
  });

  it("cannot take another product's id", async () => {
    const { body } = await plant.send('PUT', '/v1/lines/x', {
      ...twoAlike,
      products: [product('A', { aliases: ['B'] }), product('B')],
    });
    expect(body.errors).toEqual([{ field: 'products[0].aliases[0]', message: 'already means "B"' }]);
  });
});

describe('a day with no plan', () => {
  it('ran 0 where a shorter horizon had dropped it', async () => {
    const line = await plannedLine(plant, {}, { A: 50, B: 50 }, [monday, friday]);
    await line.set({ ...twoAlike, horizonDays: 2 });
    await line.settled();
    await line.close({ date: tuesday });
    await line.set({ ...twoAlike, horizonDays: 3 });

    expect(await openingStock(line)).toEqual({ A: 50, B: 50 });
    expect((await line.get('/past-days')).items[0]).toMatchObject({
      date: tuesday,
      planned: null,
      actual: { runTime: 0 },
    });
  });

  it('is planned first where it was closed while the planner was behind', async () => {
    const line = await plant.line({ ...twoAlike, horizonDays: 2 });
    await line.settled();
    await plant.site.sql(`UPDATE lines SET not_before = now() + interval '1 hour' WHERE id = '${line.id}'`);
    await line.sendDemand(week.map((date) => ({ date, demand: { A: 50, B: 50 } })));
    for (const date of [monday, wednesday, thursday]) await line.close({ date });
    await plant.site.sql(`UPDATE lines SET not_before = now() WHERE id = '${line.id}'`);

    expect(await openingStock(line)).toEqual({ A: 200, B: 200 });
    expect((await line.get('/plans')).items.map(({ firstDate }: any) => firstDate)).toEqual([
      friday,
      wednesday,
      monday,
    ]);
  });

  it('is planned first where its midnight passed in an outage, but not where its demand came afterwards', async () => {
    clock.set('2027-01-04T12:00:00Z');
    const settings = { ...twoAlike, startDate: null, horizonDays: 1 };
    const [inTime, afterwards] = [await plannedLine(plant, settings), await plant.line(settings)];
    await plant.stop();
    clock.set('2027-01-07T12:00:00Z');
    await plant.start();
    await afterwards.sendDemand(week.map((date) => ({ date, demand: { A: 50, B: 50 } })));
    await inTime.sendDemand({ date: thursday, demand: {} });

    expect([await openingStock(inTime), await openingStock(afterwards)]).toEqual([
      { A: 150, B: 150 },
      { A: 0, B: 0 },
    ]);
  });
});
