import { datesFrom } from '../../src/input/dates';
import type { DayDemand } from '../../src/ledger/facts/day-demand';
import { lineProblem } from '../../src/ledger/posing/line-problem';
import { lineSettingsSchema } from '../../src/ledger/line/settings.schema';
import { exampleStory } from '../../src/local/example-line';
import { shopStory } from '../../src/local/example-shop';
import type { ExampleStep } from '../../src/local/example-steps';
import { solve } from '../../src/solver';

const week = datesFrom('2027-01-04', '2027-01-10');

/** The story's last settings and all its demand, planned from today. */
async function planOf(story: ExampleStep[], today: string) {
  const settings = lineSettingsSchema.parse(story.findLast((step) => 'settings' in step)!.settings);
  const demand = new Map<string, DayDemand>();
  for (const { date, demand: more } of story.flatMap((step) => ('demand' in step ? step.demand : []))) {
    demand.set(date, { date, demand: { ...demand.get(date)?.demand, ...more } });
  }
  const { problem } = lineProblem(settings, today, [...demand.values()])!;
  return { problem, plan: await solve(problem, { timeLimitSeconds: 1 }) };
}

it.each(week)('the example line is worth looking at when today is %s', async (today) => {
  const story = exampleStory(today, 'America/Recife');

  const { problem, plan } = await planOf(story, today);

  expect(plan.days.filter(({ runTime }) => runTime > 0 && runTime < 4)).toEqual([]);
  const unmetShare = plan.totalUnmet / (plan.totalUnmet + plan.totalDelivered);
  expect(unmetShare).toBeGreaterThan(0.01);
  expect(unmetShare).toBeLessThan(0.2);
  const hoursLeft = problem.days.flatMap(({ maxRunTime }, day) =>
    maxRunTime > 0 ? maxRunTime - plan.days[day].runTime : [],
  );
  expect(hoursLeft).toContain(0);
  expect(Math.max(...hoursLeft)).toBeGreaterThan(0);
  expect(story.filter((step) => 'close' in step).length).toBeGreaterThanOrEqual(4);
});

it.each(week)('the example shop runs every mould, and some orders wait, when today is %s', async (today) => {
  const { plan } = await planOf(shopStory(today, 'America/Recife'), today);

  const runs = plan.days.flatMap((day) => day.runs!);
  expect(new Set(runs.map(({ batchId }) => batchId)).size).toBe(5);
  expect(Math.min(...runs.map(({ runTime }) => runTime))).toBeGreaterThanOrEqual(4);
  expect(plan.days.some((day) => day.products.some(({ backlog }) => backlog))).toBe(true);
  expect(plan.totalUnmet / plan.totalDelivered).toBeLessThan(0.02);
});
