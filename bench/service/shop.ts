import { DEFAULT_TIME_LIMIT_SECONDS } from '../../src/input/limits';
import { eventsOf } from '../../test/support/mes';
import { seeded } from '../../test/support/solver/generators';
import { shop } from '../../test/support/solver/shop-generators';
import { median, secondsOf, type Figure } from './figures';
import { poll, Rig } from './rig';

const SEEDS = [1, 2, 3];
const CHANGES = 10;

/** From a small change of one order to its plan-ready event. */
export function shopReplans(): Promise<Figure[]> {
  return Rig.use(async (rig) => {
    const { api } = await rig.serve();
    const published = await rig.mes.listen('plan-ready');
    const seconds: number[] = [];
    for (const seed of SEEDS) {
      const { days, ...plant } = shop(12, 28, seed);
      const line = await api.line({ ...plant, startDate: days[0]!.date, maxRunTime: 0 });
      await line.sendDemand(days.map(({ date, demand, maxRunTime }) => ({ date, demand, maxRunTime })));
      await poll(10, () => eventsOf(published, line.id).length > 0);

      const draw = seeded(seed);
      for (let change = 1; change <= CHANGES; change++) {
        const [{ date, demand }, { id }] = [days[draw(0, 27)]!, plant.products[draw(0, 11)]!];
        demand[id] = Math.round((demand[id] ?? 0) * 1.1) + 10;
        const trip = async (): Promise<void> => {
          await rig.mes.sendDemand({ lineId: line.id, date, demand });
          await poll(5, () => published.filter(({ key }) => String(key) === line.id).length > change);
        };
        seconds.push(await secondsOf(trip));
      }
    }
    const ratio = median(seconds) / DEFAULT_TIME_LIMIT_SECONDS;
    return [
      {
        work: 'a shop of 12 products, 4 batches and 28 days: one order up by a tenth, to plan-ready, median',
        measured: `${median(seconds).toFixed(2)} s; the longest of ${seconds.length}, ${Math.max(...seconds).toFixed(2)} s`,
        against: `the time limit: ${DEFAULT_TIME_LIMIT_SECONDS} s`,
        ratio,
        target: 'at most 0.1',
        met: ratio <= 0.1,
      },
    ];
  });
}
