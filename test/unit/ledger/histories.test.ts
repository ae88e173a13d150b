import { Books } from '../../../src/ledger/books';
import { lineSettingsSchema } from '../../../src/ledger/line/settings.schema';
import { BEGINNING, history, take } from '../../support/ledger/histories';
import { byProduct, morningOf, Reference } from '../../support/ledger/reference';

const HISTORIES = Number(process.env.HISTORIES ?? 150);
const parse = (settings: unknown) => lineSettingsSchema.parse(settings);
const positive = (quantities: object = {}) =>
  Object.entries(byProduct(quantities))
    .filter(([, quantity]) => quantity > 0)
    .sort();

/** The books must be right whatever is published, so this keeps to pins and hours, and is arbitrary in all else. */
function anyPlanner() {
  let turn = 0;
  return async ({ products, batches, days }: any): Promise<any> => ({
    warnings: [],
    days: days.map(({ date, maxRunTime, fixedRunTime, fixedRuns }: any) => {
      const fit = (runTime: number) => Math.min(runTime, maxRunTime);
      const runs =
        batches &&
        (fixedRuns ?? [{ batchId: batches[++turn % batches.length].id, runTime: turn % 5 }])
          .map((run: any) => ({ ...run, runTime: fit(run.runTime) }))
          .filter(({ runTime }: any) => runTime > 0);
      const runTime = runs?.reduce((sum: number, run: any) => sum + run.runTime, 0) ?? fit(fixedRunTime ?? ++turn % 7);
      return {
        date,
        runTime,
        runs,
        limitedBy: [],
        products: products.map(({ id }: any) => ({ id, toOutlets: ++turn % 3 })),
      };
    }),
  });
}

function expectDaysAsTold({ days, products, batches }: any, reference: Reference, place: number[]) {
  const known = ([id]: [string, unknown]) => id !== 'typo' && (id !== 'C' || products.length === 3);
  const running = (runs: any[] = []) =>
    runs
      .filter(({ batchId, runTime }) => runTime > 0 && batches.some(({ id }: any) => id === batchId))
      .map(({ batchId, runTime }) => [batchId, runTime]);
  for (const day of days) {
    const { demand, receipts } = reference.demandOn(day.date);
    expect([place, day.date, positive(day.demand), positive(day.receipts)]).toEqual([
      place,
      day.date,
      positive(demand).filter(known),
      positive(receipts).filter(known),
    ]);
    const { pin, frozen } = reference.heldOn(day.date, days[0].date);
    if (!batches) expect([place, day.date, day.fixedRunTime]).toEqual([place, day.date, (pin ?? frozen)?.runTime]);
    else if (!pin) expect([place, day.date, running(day.fixedRuns)]).toEqual([place, day.date, running(frozen?.runs)]);
    else expect(running(day.fixedRuns)).toEqual(expect.arrayContaining(running(pin.runs)));
  }
}

it('opens every plan as a reference does that works it all out from the first day', async () => {
  const seen = { versions: 0, owed: 0 };
  for (let seed = 1; seed <= HISTORIES; seed++) {
    const { settings, steps } = history(seed, 90);
    const [books, reference, solve] = [
      new Books(parse(settings), new Date(BEGINNING)),
      new Reference(settings),
      anyPlanner(),
    ];
    for (const [at, step] of steps.entries()) {
      if (take(books, step, parse)) reference.hear(step, books.line.firstOpenDay);
      if (step.act !== 'plan') continue;
      const { firstDay, firstOpenDay } = books.line;
      for (const version of await books.plan(solve)) {
        const date = version.plan.days[0]!.date;
        expect([seed, at, morningOf(version.problem)]).toEqual([
          seed,
          at,
          reference.morning(firstDay, date, firstOpenDay),
        ]);
        expectDaysAsTold(version.problem, reference, [seed, at]);
        seen.versions++;
        if (date === firstOpenDay) continue;
        reference.publishLate(version);
        seen.owed++;
      }
      const expected = reference.morning(firstDay, firstOpenDay, firstOpenDay);
      if (books.standingPlan) expect([seed, at, morningOf(books.standingPlan.problem)]).toEqual([seed, at, expected]);
      reference.publish(firstOpenDay, books.standingPlan);
      expect(firstDay <= BEGINNING.slice(0, 10)).toBe(true);
    }
  }
  expect(seen.versions).toBeGreaterThan(8 * HISTORIES);
  expect(seen.owed).toBeGreaterThan(HISTORIES / 2);
}, 600_000);
