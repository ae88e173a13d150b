import { dates, friday, monday, oneProduct, paperDemand, tuesday, twoProducts, wednesday } from '../support/lines';
import { usePlant } from '../support/plant';
import { checkPlan } from '../support/solver/check-plan';

const plant = usePlant({ env: { REPLAN_INTERVAL_MS: '500' } });

it('answers 202 once demand is stored, and lists it by date', async () => {
  const line = await plant.line(twoProducts);

  const response = await plant.send('POST', `${line.path}/demand`, [
    paperDemand[1],
    { ...paperDemand[0], revision: 4 },
  ]);

  expect([response.status, response.body]).toEqual([
    202,
    { accepted: 2, changedDates: [monday, tuesday], duplicate: false, notes: [] },
  ]);
  expect(await line.get('/demand?limit=1')).toEqual({
    items: [{ ...paperDemand[0], revision: 4 }],
    nextCursor: monday,
  });
  expect(await line.get(`/demand?cursor=${monday}`)).toEqual({
    items: [{ ...paperDemand[1], revision: null }],
    nextCursor: null,
  });
});

it('stores nothing of a list with one bad update', async () => {
  const line = await plant.line(twoProducts);
  const { body } = await plant.send('POST', `${line.path}/demand`, [
    paperDemand[0],
    { date: tuesday, demand: { P1: -1 } },
  ]);
  expect(body.errors).toEqual([{ field: '[1].demand.P1', message: 'must not be negative' }]);
  expect((await line.get('/demand')).items).toEqual([]);
});

it('refuses an update that names another line, and a mistyped dry run', async () => {
  const line = await plant.line(twoProducts);
  expect(
    (await plant.send('POST', `${line.path}/demand`, { ...paperDemand[0], lineId: 'other' })).body.errors[0].field,
  ).toBe('lineId');
  expect((await plant.send('POST', `${line.path}/demand?dryrun=true`, paperDemand)).body.errors[0].field).toBe(
    'dryrun',
  );
});

it('applies a request once for its Idempotency-Key', async () => {
  const line = await plant.line(oneProduct);
  const send = (A: number, key: string) =>
    plant.send('POST', `${line.path}/demand`, { date: monday, demand: { A } }, { 'idempotency-key': key });

  const firsts = await Promise.all([send(1, 'first'), send(1, 'first')]);
  await send(2, 'second');

  expect(firsts.map(({ body }) => body.duplicate).sort()).toEqual([false, true]);
  expect(await send(1, 'first')).toMatchObject({ status: 202, body: { duplicate: true } });
  expect((await send(3, 'first')).status).toBe(422);
  expect(await line.demandOn(monday)).toEqual({ A: 2 });
});

it("takes a timestamp on the line's date", async () => {
  const line = await plant.line({ ...oneProduct, timeZone: 'America/Recife' });
  await line.sendDemand({ date: `${tuesday}T01:00:00Z`, demand: { A: 5 } });
  expect(await line.demandOn(monday)).toEqual({ A: 5 });
});

it('keeps product ids as typed, from the request to the plan', async () => {
  const ids = ['007', '7', '__proto__', 'constructor', 'a\u0000b', "'); DROP TABLE lines; --", '\ud800'];
  const line = await plant.line({ ...oneProduct, products: ids.map((id) => ({ ...oneProduct.products[0], id })) });
  const demand = Object.fromEntries(ids.map((id, index) => [id, index + 1]));

  await line.sendDemand({ date: monday, demand });

  const { plan, problem } = await line.planned();
  expect(plan.days[0].products.map(({ id, delivered }: any) => [id, delivered])).toEqual(
    ids.map((id, index) => [id, index + 1]),
  );
  expect(new Map(Object.entries(await line.demandOn(monday)))).toEqual(new Map(Object.entries(demand)));
  expect(checkPlan(problem, plan)).toEqual([]);
  await line.close({ date: monday });
  await line.sendDemand({ date: tuesday, demand: {} });
  expect((await line.planned()).problem.products.map(({ openingStock }: any) => openingStock)).toEqual([
    99, 98, 97, 96, 95, 94, 93,
  ]);
});

it('plans every date up to the last update within the horizon', async () => {
  const line = await plant.line({ ...oneProduct, horizonDays: 4 });
  await line.sendDemand(['2027-01-01', wednesday, friday].map((date) => ({ date, demand: { A: 5 } })));
  const { plan, causes } = await line.planned();
  expect([dates(plan), plan.totalDelivered]).toEqual([[monday, tuesday, wednesday], 5]);
  expect(causes.map(({ date }: any) => date)).not.toContain(friday);

  await line.close({ date: monday });

  const next = await line.planned();
  expect(dates(next.plan).at(-1)).toBe(friday);
  expect(next.causes).toMatchObject([
    { type: 'demand', date: friday },
    { type: 'day-closed', date: monday },
  ]);
});

it('warns of demand for an unknown product until it is withdrawn or the product is added', async () => {
  const line = await plant.line(oneProduct);
  await line.sendDemand({ date: monday, demand: { A: 1, B: 2, C: 3 } });
  expect((await line.planned()).plan.warnings).toMatchObject([
    { code: 'unknown-product', productId: 'B', date: monday },
    { code: 'unknown-product', productId: 'C' },
  ]);

  await line.sendDemand({ date: monday, mode: 'merge', demand: { C: 0 } });
  expect(await line.planned()).toMatchObject({ version: 2, plan: { warnings: [{ productId: 'B' }] } });

  await line.set({ ...oneProduct, products: [...oneProduct.products, { ...oneProduct.products[0], id: 'B' }] });
  expect((await line.planned()).plan).toMatchObject({ warnings: [], totalDelivered: 3 });
});

it('plans a burst in few versions, and loses no update', async () => {
  const line = await plant.line(oneProduct);
  const started = Date.now();

  for (let A = 1; A <= 80; A++) await line.sendDemand({ date: monday, demand: { A } });

  const { plan, version } = await line.planned();
  expect(plan.totalDelivered).toBe(80);
  // Three at once, then one for each interval, however slow this machine is.
  expect(version).toBeLessThanOrEqual(3 + (Date.now() - started) / 500);
  const { items } = await line.get('/plans');
  expect(items.flatMap(({ causes }: any) => causes).filter(({ type }: any) => type === 'demand')).toHaveLength(80);
});
