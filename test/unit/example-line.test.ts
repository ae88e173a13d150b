import { datesFrom } from '../../src/input/dates';
import { lineProblem, type DayDemand } from '../../src/ledger/posing/line-problem';
import { lineSettingsSchema } from '../../src/ledger/line/settings.schema';
import { exampleStory } from '../../src/local/example-line';
import { solve } from '../../src/solver';

it.each(datesFrom('2027-01-04', '2027-01-10'))('the example is worth looking at when today is %s', async (today) => {
  const story = exampleStory(today, 'America/Recife');
  const settings = lineSettingsSchema.parse(story.findLast((step) => 'settings' in step)!.settings);
  const demand = new Map<string, DayDemand>();
  for (const { date, demand: more } of story.flatMap((step) => ('demand' in step ? step.demand : []))) {
    demand.set(date, { date, demand: { ...demand.get(date)?.demand, ...more } });
  }
  const { problem } = lineProblem(settings, today, [...demand.values()])!;

  const plan = await solve(problem);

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
