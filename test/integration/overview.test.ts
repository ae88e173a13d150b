import { monday, tuesday, wednesday } from '../support/lines';
import { TestClock, usePlant } from '../support/plant';

const clock = new TestClock(`${monday}T08:00:00Z`);
const plant = usePlant({ clock });

/** It makes at most 100 a day, and keeps nothing. */
const press = { maxRunTime: 10, products: [{ id: 'A', rate: 10, outletLimit: 0, stockLimit: 0 }] };

async function lineWith(id: string, quantities: number[], settings: object = press) {
  const line = await plant.line(settings, id);
  const dates = [monday, tuesday, wednesday];
  await line.sendDemand(quantities.map((A, day) => ({ date: dates[day], demand: { A } })));
  await line.settled();
  return line;
}

const overview = (query: string) => plant.get(`/v1/overview?${query}`);
const ids = async (query: string) => (await overview(query)).items.map(({ id }: { id: string }) => id);

beforeEach(() => clock.set(`${monday}T08:00:00Z`));

it('puts the worst line first, adds up the plant, and follows a change', async () => {
  await lineWith('a-10', [100, 100, 100]);
  await lineWith('a-2', [100, 100, 100]);
  await lineWith('a-3', [100, 100, 150]);
  await lineWith('a-4', [100]);
  const worst = await lineWith('a-5', [100, 400, 100]);

  const { totals, items } = await overview('search=A-');
  expect(items.map(({ id, concerns, plan }: any) => [id, concerns, plan.firstShortage])).toEqual([
    ['a-5', ['short'], tuesday],
    ['a-3', ['short'], wednesday],
    ['a-4', ['demand-ends'], null],
    ['a-2', [], null],
    ['a-10', [], null],
  ]);
  expect(totals).toEqual({ lines: 5, needAttention: 3, short: 2, delivered: 1300, unmet: 350, firstShortage: tuesday });
  expect(await ids('search=a-&sort=firstShortage&descending')).toEqual(['a-3', 'a-5', 'a-2', 'a-4', 'a-10']);
  expect(await overview('search=a-&sort=name&limit=2&cursor=2')).toMatchObject({
    totals,
    items: [{ id: 'a-4' }, { id: 'a-5' }],
    nextCursor: '4',
  });

  await worst.sendDemand({ date: tuesday, demand: { A: 100 } });
  await worst.settled();
  expect(await ids('search=a-&only=short')).toEqual(['a-3']);

  await plant.ok('DELETE', '/v1/lines/a-3');
  expect(await ids('search=a-&only=attention')).toEqual(['a-4']);
  expect(await ids('search=a-&archived')).toEqual(['a-3']);
});

it('flags a line whose days are not being closed, but not over a weekend', async () => {
  const line = await lineWith('b', [100, 100, 100], { ...press, startDate: monday });
  clock.set('2027-01-07T08:00:00Z');
  expect(await ids('search=b&only=not-closed')).toEqual([]);
  clock.set('2027-01-08T08:00:00Z');
  expect(await ids('search=b&only=not-closed')).toEqual(['b']);
  await line.close({ date: monday });
  expect(await ids('search=b&only=not-closed')).toEqual([]);
});

it("counts the hours of all a shop's machines", async () => {
  await lineWith('c', [100], {
    maxRunTime: 10,
    products: [{ id: 'A', outletLimit: 0, stockLimit: 0 }],
    batches: ['M1', 'M2'].map((machine) => ({ id: machine, machine, rates: { A: 10 } })),
    machines: [{ id: 'M2', maxRunTime: 4 }],
  });
  expect((await overview('search=c')).items[0].plan).toMatchObject({ runTime: 10, availableTime: 14 });
});

it('finds the first shortage of a version whose days are not marked', async () => {
  await lineWith('d', [100, 200]);
  await plant.site.sql(
    `UPDATE plan_versions SET days = regexp_replace(days, '"short"', '"other"', 'g') WHERE line_id = 'd'`,
  );
  expect((await overview('search=d')).items[0].plan.firstShortage).toBe(tuesday);
});

it('exports names as text, and refuses a mistyped filter', async () => {
  await lineWith('e', [150], { ...press, name: '=1+1, "e"' });
  const csv = await (await fetch(`${plant.url}/v1/overview?search=1%2B1&format=csv`)).text();
  expect(csv.split('\r\n')[1]).toContain(`e,"'=1+1, ""e""",planned,short demand-ends,${monday},100,50,10,10,`);
  expect((await plant.send('GET', '/v1/overview?onyl=short')).status).toBe(400);
});
