import { solve } from '../../src/solver';
import { cloudEvent, DAY_CLOSED, eventsOf, Mes } from '../support/mes';
import { TestClock, usePlant } from '../support/plant';
import { checkPlan } from '../support/solver/check-plan';
import { dateOf, seeded, times } from '../support/solver/generators';
import { until } from '../support/until';

const DAYS = 60;
const HORIZON = 7;
const [HOLIDAY, PINNED, NEW_SETTINGS, UNREPORTED, LATE_REPORT] = [15, 24, 35, 43, 46];

const ids = ['Film', 'Sheet', 'Tube'];
const settings = {
  timeZone: 'America/Recife',
  horizonDays: HORIZON,
  frozenDays: 1,
  maxRunTime: { mon: 20, tue: 20, wed: 20, thu: 20, fri: 20, sat: 10, sun: 0 },
  outletsClosedOn: ['sun'],
  calendar: [{ date: dateOf(HOLIDAY), maxRunTime: 0, outletsOpen: false }],
  outletLimit: 150,
  stockLimit: 2000,
  products: [
    { id: 'Film', rate: 30.5, outletLimit: 90, stockLimit: 1200, openingStock: 100 },
    { id: 'Sheet', rate: 20, outletLimit: 70, stockLimit: 900, openingStock: 0 },
    { id: 'Tube', rate: 12.125, outletLimit: 50, stockLimit: 600, openingStock: 40 },
  ],
};
const laterSettings = {
  ...settings,
  stockLimit: 1500,
  products: settings.products.map((product) => (product.id === 'Sheet' ? { ...product, rate: 22 } : product)),
};

const clock = new TestClock(`${dateOf(0)}T12:00:00Z`);
const plant = usePlant({ clock, kafka: true });
const thousandths = (quantity: number) => Math.round(quantity * 1000);

interface LivedDay {
  rates: number[];
  demand: Record<string, number>;
  planned: { runTime: number; products: { toOutlets: number }[] };
  report?: { runTime: number; stock?: Record<string, number> };
}

/** The stock after the days, by the contract's rule and with none of the service's code. */
function stockAfter(days: LivedDay[]) {
  return settings.products.map(({ id, openingStock }, at) => {
    let stock = thousandths(openingStock);
    for (const { rates, demand, planned, report } of days) {
      const made = thousandths(rates[at]!) * (report ?? planned).runTime;
      const wanted = thousandths(demand[id]!) + thousandths(planned.products[at]!.toOutlets);
      const counted = report?.stock?.[id];
      stock = counted === undefined ? Math.max(0, stock + made - wanted) : thousandths(counted);
    }
    return stock / 1000;
  });
}

it('lives 60 days: every version is valid and published, and stock carries over exactly', async () => {
  const draw = seeded(60);
  const mes = new Mes(plant.site);
  const published = await mes.listen('plan-ready');
  const line = await plant.line(settings);
  const forecasts: Record<string, number>[] = [];
  const lived: LivedDay[] = [];

  const forecast = async (...days: number[]) => {
    for (const day of days)
      forecasts[day] = Object.fromEntries(ids.map((id, at) => [id, draw(0, 600_000 / (at + 1)) / 1000]));
    await mes.sendDemand(...days.map((day) => ({ lineId: line.id, date: dateOf(day), demand: forecasts[day] })));
    const last = days.at(-1)!;
    await until('the forecast', async () => (await line.demandOn(dateOf(last)))?.Tube === forecasts[last]!.Tube);
  };
  const report = async (day: number, counted: boolean) => {
    const runTime = Math.max(0, lived[day]!.planned.runTime + draw(-3, 1));
    lived[day]!.report = { runTime, ...(counted && { stock: { Film: draw(0, 1300) } }) };
    const data = { lineId: line.id, date: dateOf(day), ...lived[day]!.report };
    await mes.publish('production-reports', [cloudEvent(data, { type: DAY_CLOSED })]);
    await until('the report', async () => (await line.get(`/closed-days?from=${data.date}&to=${data.date}`)).items[0]);
  };

  try {
    await forecast(...times(HORIZON, (day) => day));
    for (let day = 0; day < DAYS; day++) {
      if (day === PINNED - 3) await line.pin(dateOf(PINNED), 2);
      if (day === NEW_SETTINGS) await line.set(laterSettings);
      if (day === LATE_REPORT) await report(UNREPORTED, true);
      await forecast(day + draw(0, 3), day + HORIZON);

      const { problem, plan } = await until('the plan of the day', async () => {
        const latest = await line.planned();
        return latest.plan.days[0].date === dateOf(day) && latest;
      });
      expect([day, problem.products.map((product: any) => product.openingStock)]).toEqual([day, stockAfter(lived)]);
      expect(problem.days.map((planned: any) => planned.demand)).toEqual(forecasts.slice(day, day + HORIZON));
      const { products } = day < NEW_SETTINGS ? settings : laterSettings;
      lived.push({ rates: products.map(({ rate }) => rate), demand: forecasts[day]!, planned: plan.days[0] });

      // Every third day no report comes, and midnight alone moves the line on.
      if (day % 3 !== UNREPORTED % 3) await report(day, day % 10 === 0);
      await line.settled();
      clock.set(`${dateOf(day + 1)}T03:00:00Z`);
    }

    expect([lived[HOLIDAY]!.planned.runTime, lived[PINNED]!.planned.runTime]).toEqual([0, 2]);
    const { version: last } = await line.planned();
    const events = await until('every event', () => {
      const all = eventsOf(published, line.id);
      return all.length >= last && all;
    });
    expect(last).toBeGreaterThan(DAYS);
    for (let version = 1; version <= last; version++) {
      const { data } = events[version - 1];
      const problem = await line.get(`/plans/${version}/problem`);
      expect([data.version, data.plan.status, checkPlan(problem, data.plan)]).toEqual([version, 'optimal', []]);
      // The solver takes a frozen day for a pinned one.
      const days = JSON.parse(JSON.stringify(data.plan.days).replaceAll('is frozen at', 'is pinned at'));
      expect((await solve(problem)).days).toEqual(days);
    }
  } finally {
    await mes.close();
  }
}, 240_000);
