import { addDays } from '../../../src/input/dates';
import { openingStock, plannedLine, twoAlike, week } from '../../support/ledger/table-line';
import { monday, tuesday } from '../../support/lines';
import { cloudEvent, DAY_CLOSED, Mes } from '../../support/mes';
import { usePlant } from '../../support/plant';
import { until } from '../../support/until';

const plant = usePlant({ kafka: true });
let mes: Mes;
beforeAll(() => void (mes = new Mes(plant.site)));
afterAll(() => mes.close());

const lettersOf = (lineId: string, count = 1) =>
  until(`${count} dead letters of ${lineId}`, async () => {
    const { items } = await plant.get(`/v1/dead-letters?lineId=${lineId}&limit=200`);
    return items.length === count && items;
  });
const metric = async (name: string) =>
  Number((await plant.get('/metrics')).split(`\nbatch_planner_${name} `)[1].split('\n')[0]);

it('makes a dead letter of demand on the reports topic, and closes no day', async () => {
  const line = await plannedLine(plant);
  const update = { lineId: line.id, date: addDays(monday, 9), demand: { A: 5 } };
  await mes.publish('production-reports', [{ key: line.id, value: JSON.stringify(update) }]);

  expect((await lettersOf(line.id))[0].reason).toContain('demand');
  expect((await line.settled()).firstOpenDay).toBe(monday);
});

it('takes an event once, and makes a dead letter of its id with other data', async () => {
  const line = await plant.line(twoAlike);
  const order = (A: number) => cloudEvent({ lineId: line.id, date: monday, demand: { A } }, { id: 'order-4711' });
  await mes.publish('demand-updates', [order(5), order(5), order(6)]);
  await lettersOf(line.id);
  await mes.publish('demand-updates', [order(5), order(7)]);

  expect((await lettersOf(line.id, 2))[0].reason).toContain('with other data');
  expect(await line.demandOn(monday)).toEqual({ A: 5 });
});

it('counts a stale event as stale, not as applied', async () => {
  const line = await plant.line(twoAlike);
  const before = await metric('events_total{outcome="applied"}');
  await mes.sendDemand(
    ...[1, 1_799_000_000_000, 3].map((revision) => ({ lineId: line.id, date: monday, revision, demand: { A: 1 } })),
  );

  await until('the stale event', async () => (await metric('events_total{outcome="stale"}')) === 1);
  expect(await metric('events_total{outcome="applied"}')).toBe(before + 2);
});

it("keeps an archived line's events as dead letters, to replay when it is back", async () => {
  const line = await plant.line(twoAlike);
  await plant.ok('DELETE', line.path);
  await mes.sendDemand({ lineId: line.id, date: monday, demand: { A: 5 } });
  const [{ id, reason }] = await lettersOf(line.id);

  await line.set(twoAlike);
  await plant.ok('POST', `/v1/dead-letters/${id}/replay`);
  expect([reason, await line.demandOn(monday)]).toEqual([expect.stringContaining('archived'), { A: 5 }]);
});

it('plans a closed day first where its demand was sent earlier but read later', async () => {
  const line = await plant.line(twoAlike);
  await mes.publish('production-reports', [cloudEvent({ lineId: line.id, date: monday }, { type: DAY_CLOSED })]);
  await until('the closed day', async () => (await line.settled()).firstOpenDay === tuesday);
  const timestamp = String(Date.now() - 60_000);
  await mes.publish(
    'demand-updates',
    week.map((date) => ({ ...cloudEvent({ lineId: line.id, date, demand: { A: 50 } }), timestamp })),
  );
  await until('the demand', () => line.demandOn(week[4]!));

  expect(await openingStock(line)).toEqual({ A: 50, B: 100 });
});

it("refuses a flood of new product ids in one pass, and still takes a real product's update", async () => {
  const line = await plant.line(twoAlike);
  const merge = (demand: object) => ({ lineId: line.id, date: monday, mode: 'merge', demand });
  await line.sendDemand(merge(Object.fromEntries(Array.from({ length: 19_990 }, (_, at) => [`junk-${at}`, 1]))));
  const { changeCount } = await line.get('/status');

  await mes.sendDemand(...Array.from({ length: 60 }, (_, at) => merge({ [`more-${at}`]: 1 })), merge({ A: 7 }));

  expect((await lettersOf(line.id, 50))[0].reason).toContain('that the line does not have');
  expect((await line.demandOn(monday)).A).toBe(7);
  // Each transaction counts as one change. Halving the batch around each refusal would take several.
  expect((await line.get('/status')).changeCount).toBe(changeCount + 1);
});

it("does the same with a flood of counts, and writes the day's report once for the batch", async () => {
  const line = await plant.line(twoAlike);
  const merge = (stock: object) => ({ lineId: line.id, date: monday, mode: 'merge', stock });
  await line.close(
    merge({ A: 1, ...Object.fromEntries(Array.from({ length: 19_990 }, (_, at) => [`junk-${at}`, 1])) }),
  );
  await plant.site.sql(`
    CREATE SEQUENCE writes;
    CREATE FUNCTION count_write() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM nextval('writes'); RETURN NEW; END $$;
    CREATE TRIGGER counted BEFORE UPDATE ON day_reports FOR EACH ROW EXECUTE FUNCTION count_write()`);

  const reports = [...Array.from({ length: 60 }, (_, at) => merge({ [`more-${at}`]: 1 })), merge({ A: 7, B: 2 })];
  await mes.publish(
    'production-reports',
    reports.map((report) => cloudEvent(report, { type: DAY_CLOSED })),
  );

  expect((await lettersOf(line.id, 50))[0].reason).toContain('that the line does not have');
  expect((await line.get('/closed-days')).items[0].stock).toMatchObject({ A: 7, B: 2, 'more-9': 1 });
  expect(await plant.site.sql('SELECT last_value::int FROM writes')).toEqual([{ last_value: 1 }]);
  const [{ cause }] = await plant.site.sql('SELECT cause FROM causes WHERE line_id = $1 ORDER BY id DESC LIMIT 1', [
    line.id,
  ]);
  expect(JSON.parse(cause).changes).toEqual([
    { field: 'stock', productId: 'A', from: 1, to: 7 },
    { field: 'stock', productId: 'B', from: null, to: 2 },
  ]);
});
