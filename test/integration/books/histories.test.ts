import { Books } from '../../../src/ledger/books';
import { lineSettingsSchema } from '../../../src/ledger/line/settings.schema';
import { solve } from '../../../src/solver';
import { BEGINNING, history, take, type Step } from '../../support/ledger/histories';
import { TestClock, usePlant } from '../../support/plant';
import { until } from '../../support/until';

const clock = new TestClock(BEGINNING);
const plant = usePlant({ clock });
const parse = (settings: unknown) => lineSettingsSchema.parse(settings);
const plain = (value: unknown) => JSON.parse(JSON.stringify(value));
const seeds = Array.from({ length: Number(process.env.HISTORIES ?? 4) }, (_, at) => at + 1);

function requestOf({ act, update, report, settings, date, pin }: Step): [string, string, unknown?] | undefined {
  const requests: Record<string, [string, string, unknown?]> = {
    demand: ['POST', '/demand', update],
    report: ['POST', '/closed-days', report],
    settings: ['PUT', '', settings],
    forget: ['DELETE', `/demand/${date}`],
    withdraw: ['DELETE', `/closed-days/${date}`],
    pin: ['PUT', `/pins/${date}`, pin],
    lift: ['DELETE', `/pins/${date}`],
  };
  return requests[act];
}

it.each(seeds)(
  'stores what the ledger works out in memory, through history %i',
  async (seed) => {
    clock.set(BEGINNING);
    const { settings, steps } = history(seed, 70);
    const [line, books] = [await plant.line(settings), new Books(parse(settings), clock.now())];
    // The planner is held back between the history's own plans, so that both are behind by the same changes.
    const planFrom = (when: string) => plant.site.sql(`UPDATE lines SET not_before = ${when} WHERE id = '${line.id}'`);
    let compared = 0;

    for (const [at, step] of [{ act: 'plan' } as Step, ...steps].entries()) {
      const [taken, request] = [take(books, step, parse), requestOf(step)];
      if (request)
        expect([at, (await plant.send(request[0], line.path + request[1], request[2])).status < 300]).toEqual([
          at,
          taken,
        ]);
      if (step.act === 'wait') {
        clock.set(step.now.toISOString());
        const due = `SELECT FROM lines WHERE rolls_at <= '${step.now.toISOString()}' AND id = '${line.id}'`;
        await until('midnight', async () => (await plant.site.sql(due)).length === 0);
      }
      if (step.act !== 'plan') continue;

      await planFrom('now()');
      await books.plan((problem) => solve(problem));
      const { state, firstDay, firstOpenDay } = await line.settled();
      await planFrom(`now() + interval '1 hour'`);
      expect([at, firstDay, firstOpenDay, state]).toEqual([
        at,
        books.line.firstDay,
        books.line.firstOpenDay,
        books.standingPlan ? 'planned' : 'no-demand',
      ]);
      const stored = await plant.site.sql(
        `SELECT date, outcome::json, position::json FROM past_days WHERE line_id = '${line.id}' ORDER BY date`,
      );
      expect([at, stored]).toEqual([
        at,
        plain(books.pastDays.map(({ date, outcome, position }) => ({ date, outcome, position }))),
      ]);
      if (!books.standingPlan) continue;
      const { plan } = await line.get('/plans/latest');
      const quantities = ({ days, warnings }: any) => [
        warnings,
        days.map(({ date, runTime, runs, products }: any) => [date, runTime, runs, products]),
      ];
      expect([at, plain(quantities(plan))]).toEqual([at, plain(quantities(books.standingPlan.plan))]);
      compared++;
    }
    await plant.ok('DELETE', line.path);
    expect(compared).toBeGreaterThan(3);
  },
  180_000,
);
