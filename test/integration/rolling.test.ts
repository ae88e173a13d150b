import { dates, monday, oneProduct, runTimes, thursday, tuesday, wednesday } from '../support/lines';
import { TestClock, usePlant } from '../support/plant';
import { until } from '../support/until';

const clock = new TestClock('2027-01-04T12:00:00Z');
const plant = usePlant({ clock });
const demandOf = (A: number, ...days: string[]) => days.map((date) => ({ date, demand: { A } }));
const week = demandOf(30, monday, tuesday, wednesday, thursday);
const opening = ({ problem }: any) => [
  problem.days[0].date,
  ...problem.products.map((product: any) => product.openingStock),
];

async function plannedLine(settings: object = oneProduct, demand = week) {
  const line = await plant.line(settings);
  await line.sendDemand(demand);
  await line.settled();
  return line;
}

describe('closing a day', () => {
  it.each([
    ['as last planned', {}, 70],
    ['worked out from the run time', { runTime: 5 }, 20],
    ['short of the demand', { runTime: 1 }, 0],
    ['as counted', { runTime: 5, stock: { A: 12.5 } }, 12.5],
    ['above its limit', { runTime: 2000 }, 19_970],
  ])('opens the next with its stock %s', async (_, report, stock) => {
    const line = await plannedLine();
    await line.close({ date: monday, ...report });
    expect(opening(await line.planned())).toEqual([tuesday, stock]);
  });

  it('sends to the outlets no more than was planned', async () => {
    const line = await plannedLine({
      ...oneProduct,
      products: [{ id: 'A', rate: 10, outletLimit: 20, stockLimit: 1000 }],
    });
    await line.close({ date: monday, runTime: 12 });
    expect(opening(await line.planned())).toEqual([tuesday, 120 - 30 - 20]);
  });

  it('carries a late report and its correction forward', async () => {
    const line = await plannedLine();
    await line.close({ date: tuesday });
    expect(opening(await line.planned())).toEqual([wednesday, 140]);

    await line.close({ date: monday, runTime: 4 });
    expect(opening(await line.planned())).toEqual([wednesday, 80]);

    await line.close({ date: monday, stock: { A: 1 } });
    expect(opening(await line.planned())).toEqual([wednesday, 71]);
  });

  it('serves corrected demand, whether or not the day has a reported run time', async () => {
    const line = await plannedLine();
    await line.close({ date: monday, runTime: 10 });
    await line.close({ date: tuesday });
    await line.settled();

    await line.sendDemand(demandOf(40, monday, tuesday));

    expect(opening(await line.planned())).toEqual([wednesday, 120]);
  });

  it('plans the day again once its report is withdrawn', async () => {
    const line = await plannedLine();
    await line.close({ date: monday, runTime: 1 });
    await line.settled();

    expect((await plant.send('DELETE', `${line.path}/closed-days/${monday}`)).status).toBe(204);

    expect(opening(await line.planned())).toEqual([monday, 0]);
    expect([(await line.get('/past-days')).items, (await line.get('/closed-days')).items]).toEqual([[], []]);
  });

  it('takes a day that no plan covered to have run 0', async () => {
    const line = await plant.line({ ...oneProduct, products: [{ ...oneProduct.products[0], openingStock: 50 }] });
    await line.close({ date: monday });
    await line.sendDemand(week);
    expect(opening(await line.planned())).toEqual([tuesday, 20]);
  });

  it('refuses a date past the horizon, or after today on a line with no start date', async () => {
    const [replay, live] = [await plant.line(oneProduct), await plant.line({ ...oneProduct, startDate: null })];
    expect((await plant.send('POST', `${replay.path}/closed-days`, { date: '2027-02-01' })).body.detail).toContain(
      'ends on 2027-01-31',
    );
    expect((await plant.send('POST', `${live.path}/closed-days`, { date: tuesday })).body.detail).toContain(
      'after today',
    );
  });

  it('shows planned against actual', async () => {
    const line = await plannedLine();
    await line.close({ date: tuesday, runTime: 2, stock: { A: 55 } });
    await line.settled();

    expect((await line.get('/past-days')).items).toMatchObject([
      {
        date: tuesday,
        closed: true,
        version: 1,
        planned: { runTime: 10, produced: 100, stock: 140 },
        actual: { runTime: 2, produced: 20, delivered: 30, stock: 55 },
        products: [{ id: 'A', counted: true }],
      },
      { date: monday, closed: false, runTimeReported: false, actual: { runTime: 10, stock: 70 } },
    ]);
  });
});

describe('a change of settings', () => {
  const [A] = oneProduct.products;

  it('does not rewrite the past with a new rate, even when a late report reworks it', async () => {
    const line = await plannedLine();
    await line.close({ date: monday });
    await line.set({ ...oneProduct, products: [{ ...A, rate: 50 }] });
    await line.close({ date: monday, runTime: 5 });
    expect(opening(await line.planned())).toEqual([tuesday, 20]);
  });

  it('starts a new product at its opening stock, and gives a returning one its stock and demand back', async () => {
    const line = await plannedLine();
    await line.close({ date: monday });
    await line.set({ ...oneProduct, products: [{ ...A, id: 'B', openingStock: 5 }] });
    expect(opening(await line.planned())).toEqual([tuesday, 5]);

    await line.close({ date: tuesday });
    await line.set({ ...oneProduct, products: [A, { ...A, id: 'B', openingStock: 5 }] });

    const latest = await line.planned();
    expect([opening(latest), latest.plan.totalDelivered]).toEqual([[wednesday, 70, 105], 60]);
  });

  it('carries a corrected opening stock forward', async () => {
    const line = await plannedLine();
    await line.close({ date: monday });
    await line.settled();
    await line.set({ ...oneProduct, products: [{ ...A, openingStock: 8 }] });
    expect(opening(await line.planned())).toEqual([tuesday, 78]);
  });

  it('moves the opening stock with the start date while no day has passed', async () => {
    const line = await plannedLine();
    await line.set({ ...oneProduct, startDate: wednesday });
    expect(opening(await line.planned())).toEqual([wednesday, 0]);
  });
});

it("takes a day's hours from the calendar, else from the update, else from the weekday", async () => {
  const line = await plannedLine(
    {
      ...oneProduct,
      maxRunTime: { mon: 1, tue: 2, wed: 3, thu: 4, fri: 5, sat: 6, sun: 7 },
      outletsClosedOn: ['mon', 'tue'],
      calendar: [
        { date: tuesday, maxRunTime: 0, outletsOpen: true },
        { date: thursday, outletsOpen: false },
      ],
    },
    week.map((update) => ({ ...update, ...([tuesday, wednesday].includes(update.date) && { maxRunTime: 9 }) })),
  );
  const { plan, problem } = await line.planned();
  expect(runTimes(plan)).toEqual([1, 0, 9, 4]);
  expect(problem.days.map((day: any) => day.outletsOpen ?? true)).toEqual([false, true, true, false]);
});

it('fills the outlets up under horizon scope, until a report gives the room left', async () => {
  const settings = {
    ...oneProduct,
    outletScope: 'horizon',
    outletLimit: 500,
    products: [{ id: 'A', rate: 10, outletLimit: 400, stockLimit: 0 }],
  };
  const room = async () => {
    const { problem } = await line.planned();
    return [problem.outletLimit, problem.products[0].outletLimit];
  };
  const line = await plannedLine(settings);

  await line.close({ date: monday });
  expect(await room()).toEqual([430, 330]);

  await line.close({ date: tuesday, outletRoom: { products: { A: 390 } } });
  expect(await room()).toEqual([360, 390]);

  await line.close({ date: wednesday, outletRoom: { total: 100 } });
  await line.set({ ...settings, outletLimit: 600 });
  expect(await room()).toEqual([200, 320]);
});

describe('at midnight', () => {
  const march = ['26', '27', '28', '29', '30', '31'].map((day) => `2027-03-${day}`);

  it('moves on once with two replicas, across summer time and after days of downtime', async () => {
    clock.set('2027-03-27T12:00:00Z');
    await plant.addReplica();
    const line = await plannedLine(
      { ...oneProduct, startDate: null, timeZone: 'Europe/Berlin' },
      demandOf(30, ...march),
    );
    const rolledTo = (date: string) =>
      until(`the plan to start on ${date}`, async () => dates((await line.get('/plans/latest')).plan)[0] === date);
    expect(opening(await line.planned())).toEqual(['2027-03-27', 0]);

    clock.set('2027-03-27T23:00:00Z');
    await rolledTo('2027-03-28');
    clock.set('2027-03-28T21:59:59Z');
    expect((await line.settled()).firstOpenDay).toBe('2027-03-28');
    clock.set('2027-03-28T22:00:00Z');
    await rolledTo('2027-03-29');

    await plant.stop();
    clock.set('2027-03-31T08:00:00Z');
    await plant.start();
    await rolledTo('2027-03-31');

    expect(opening(await line.planned())).toEqual(['2027-03-31', 280]);
    expect(
      (await line.get('/plans')).items.slice(0, -1).map(({ version, causes }: any) => [version, causes]),
    ).toMatchObject([
      [4, [{ type: 'new-day', date: '2027-03-31', via: 'clock' }]],
      [3, [{ type: 'new-day', date: '2027-03-29' }]],
      [2, [{ type: 'new-day', date: '2027-03-28' }]],
    ]);
  });
});
