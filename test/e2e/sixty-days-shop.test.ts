import { cloudEvent, DAY_CLOSED, eventsOf, Mes } from '../support/mes';
import { TestClock, usePlant } from '../support/plant';
import { checkShopPlan } from '../support/solver/check-shop-plan';
import { dateOf, seeded, times } from '../support/solver/generators';
import { until } from '../support/until';

const DAYS = 60;
const HORIZON = 5;
const [BREAKDOWN, OTHER_RUN, SCRAP, RECEIPT, PINNED, UNREPORTED, LATE_REPORT] = [9, 16, 22, 29, 37, 44, 47];

const products = [
  { id: 'Cap', outletLimit: 20, stockLimit: 900, openingStock: 100, maxDelayDays: 2, safetyStock: 100 },
  { id: 'Lid', outletLimit: 0, stockLimit: 700, maxDelayDays: 1, backlog: [{ date: dateOf(-1), quantity: 60 }] },
  { id: 'Tub', outletLimit: 10, stockLimit: 400, value: 3 },
];
const batches = [
  { id: 'caps', machine: 'IM1', rates: { Cap: 40 }, changeoverTime: 2, mounted: true },
  { id: 'family', machine: 'IM1', rates: { Cap: 15, Lid: 25 }, changeoverTime: 1 },
  { id: 'tubs', machine: 'IM2', rates: { Tub: 12 }, changeoverTime: 2 },
  { id: 'lids', machine: 'IM2', rates: { Lid: 30 }, changeoverTime: 2 },
];
const settings = {
  horizonDays: HORIZON,
  frozenDays: 1,
  maxRunTime: { mon: 16, tue: 16, wed: 16, thu: 16, fri: 16, sat: 8, sun: 0 },
  minRunTime: 3,
  costs: { changeover: 20 },
  products,
  batches,
  machines: [{ id: 'IM2', maxRunTime: 12 }],
};

const clock = new TestClock(`${dateOf(0)}T12:00:00Z`);
const plant = usePlant({ clock, kafka: true, env: { TIME_LIMIT_SECONDS: '0.25' } });
const batchOf = (id: string) => batches.find((batch) => batch.id === id)!;
const bare = (runs: any[]) => runs.map(({ batchId, runTime }) => ({ batchId, runTime }));

/** The morning after the days, by the contract's rules and with none of the service's code. */
function morningAfter(days: any[]) {
  const mounted: Record<string, string> = { IM1: 'caps' };
  for (const { planned, report } of days)
    for (const { batchId } of report?.runs ?? planned.runs) mounted[batchOf(batchId).machine] = batchId;
  const carried = products.map(({ id, openingStock = 0, maxDelayDays = 0, backlog = [] }, at) => {
    let [stock, orders] = [openingStock, backlog];
    days.forEach(({ update, planned, report }, day) => {
      const runs: any[] = report?.runs ?? planned.runs;
      const made = runs.reduce((sum, run) => sum + ((batchOf(run.batchId).rates as any)[id] ?? 0) * run.runTime, 0);
      stock += (report?.produced?.[id] ?? made) + (update.receipts?.[id] ?? 0);
      orders = [...orders, { date: dateOf(day), quantity: update.demand[id] }]
        .map(({ date, quantity }) => {
          const given = Math.min(stock, quantity);
          stock -= given;
          return { date, quantity: quantity - given };
        })
        .filter(({ date, quantity }) => quantity > 0 && date > dateOf(day - maxDelayDays));
      stock = Math.max(0, stock - planned.products[at].toOutlets);
    });
    return [stock, orders];
  });
  return { carried, mounted: Object.values(mounted).sort() };
}

const morningOf = ({ products, batches }: any) => ({
  carried: products.map(({ openingStock, backlog = [] }: any) => [openingStock, backlog]),
  mounted: batches.flatMap(({ id, mounted }: any) => (mounted ? [id] : [])).sort(),
});

it('lives 60 days on a shop: every version is valid, and stock, backlog and moulds carry over exactly', async () => {
  const draw = seeded(61);
  const mes = new Mes(plant.site);
  const published = await mes.listen('plan-ready');
  const line = await plant.line(settings);
  const [updates, lived]: [any[], any[]] = [[], []];

  const forecast = async (day: number) => {
    const demand = { Cap: draw(0, 600), Lid: draw(0, 450), Tub: draw(0, 150) };
    updates[day] = { demand, ...(day === RECEIPT && { receipts: { Lid: 200 } }) };
    await mes.sendDemand({ lineId: line.id, date: dateOf(day), ...updates[day] });
    await until('the forecast', () => line.demandOn(dateOf(day)));
  };
  const report = async (day: number, said: object) => {
    lived[day].report = said;
    await mes.publish('production-reports', [
      cloudEvent({ lineId: line.id, date: dateOf(day), ...said }, { type: DAY_CLOSED }),
    ]);
    await until(
      'the report',
      async () => (await line.get(`/closed-days?from=${dateOf(day)}&to=${dateOf(day)}`)).items[0],
    );
  };
  const changeover = [
    { batchId: 'lids', runTime: 2 },
    { batchId: 'tubs', runTime: 4 },
  ];

  try {
    for (const day of times(HORIZON - 1, (at) => at)) await forecast(day);
    for (let day = 0; day < DAYS; day++) {
      const date = dateOf(day);
      if (day === BREAKDOWN)
        await line.set({
          ...settings,
          machines: [...settings.machines, { id: 'IM1', calendar: [{ date, maxRunTime: 0 }] }],
        });
      if (day === PINNED - 2) await plant.ok('PUT', `${line.path}/pins/${dateOf(PINNED)}`, { runs: changeover });
      if (day === LATE_REPORT) await report(UNREPORTED, { runs: [{ batchId: 'family', runTime: 3 }] });
      await forecast(day + HORIZON - 1);

      const { problem, plan } = await until('the plan of the day', async () => {
        const latest = await line.planned();
        return latest.firstDate === date && latest;
      });
      expect([day, morningOf(problem)]).toEqual([day, morningAfter(lived)]);
      lived.push({ update: updates[day], planned: plan.days[0] });

      if (day === OTHER_RUN) await report(day, { runs: [{ batchId: 'tubs', runTime: 11 }] });
      else if (day === SCRAP) await report(day, { produced: { Cap: 5, Lid: 0 } });
      else if (day % 3 !== UNREPORTED % 3) await report(day, { runs: bare(plan.days[0].runs) });
      clock.set(`${dateOf(day + 1)}T01:00:00Z`);
    }

    const runsOn = (day: number, machine: string) =>
      lived[day].planned.runs.filter((run: any) => batchOf(run.batchId).machine === machine);
    expect([runsOn(BREAKDOWN, 'IM1'), bare(runsOn(PINNED, 'IM2'))]).toEqual([[], changeover]);
    expect(lived.filter(({ planned }) => planned.products.some(({ backlog }: any) => backlog)).length).toBeGreaterThan(
      5,
    );
    const { version: last } = await line.planned();
    const events = await until('every event', () => {
      const all = eventsOf(published, line.id);
      return all.length >= last && all;
    });
    for (let version = 1; version <= last; version++) {
      const { data } = events[version - 1];
      expect([data.version, checkShopPlan(await line.get(`/plans/${version}/problem`), data.plan)]).toEqual([
        version,
        [],
      ]);
    }
  } finally {
    await mes.close();
  }
}, 400_000);
