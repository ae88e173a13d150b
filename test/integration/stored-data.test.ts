import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { monday, thursday, wednesday } from '../support/lines';
import { Line } from '../support/api';
import { Plant } from '../support/plant';
import { createSite } from '../support/site';
import { checkPlan } from '../support/solver/check-plan';
import { checkShopPlan } from '../support/solver/check-shop-plan';

const DUMPS = join(__dirname, '..', 'promises', 'dumps');
// Each dump's plans shared the outlets out in another of the equally good ways.
const STOCK_OF_P2: Record<string, number> = { 1: 1000, 2: 600 };

describe.each(readdirSync(DUMPS))('a database of format %s, once migrated,', (format) => {
  const read = (file: string) => readFileSync(join(DUMPS, format, file), 'utf8');
  const answers = read('answers.jsonl').trim().split('\n');
  const plant = new Plant();

  beforeAll(async () => {
    plant.site = await createSite();
    await plant.site.sql(read('dump.sql'));
    await plant.start();
  });

  afterAll(() => plant.remove());

  it('answers as it did, with every version whole and valid', async () => {
    for (const [path, answer] of answers.map((line) => JSON.parse(line))) {
      expect({ [path]: await plant.get(path) }).toMatchObject({ [path]: answer });
      if (!answer.plan) continue;
      const problem = await plant.get(`${path}/problem`);
      expect((problem.batches ? checkShopPlan : checkPlan)(problem, answer.plan)).toEqual([]);
    }
    const [{ count }] = await plant.site.sql('SELECT count(*)::int FROM public.plan_versions');
    expect(count).toBeGreaterThanOrEqual(8);
    expect(answers.filter((line) => line.includes('/problem"'))).toHaveLength(count);
  });

  it('makes no new version of a line that has not changed, even when its past is worked out again', async () => {
    const { items } = await plant.get('/v1/lines');
    expect(items.length).toBeGreaterThanOrEqual(2);
    for (const line of items.map(({ id }: any) => new Line(plant, id))) {
      const before = [await line.planned(), await line.get('/past-days')];
      await plant.ok('POST', `${line.path}/replan`);
      expect([await line.planned(), await line.get('/past-days')]).toEqual(before);
    }
  });

  it('goes on from where it was', async () => {
    const line = new Line(plant, 'extruder');

    await line.sendDemand({ date: thursday, mode: 'merge', revision: 6, demand: { P1: 800, P2: 1 } });
    const next = await line.planned();
    await line.close({ date: monday, runTime: 40 });

    expect(next).toMatchObject({ version: 7, frozenDates: [wednesday], pinnedDates: [thursday] });
    expect(await line.demandOn(thursday)).toEqual({ P1: 800, P2: 300 });
    expect(next.problem.products.map(({ openingStock }: any) => openingStock)).toEqual([100, STOCK_OF_P2[format]]);
    expect((await line.planned()).problem.products.map(({ openingStock }: any) => openingStock)).toEqual([
      100,
      STOCK_OF_P2[format] - 400,
    ]);
  });
});

describe('a line of format 1 whose first days passed with no demand and no plan', () => {
  const plant = new Plant();

  afterAll(() => plant.remove());

  it('gets no plans for them after the fact', async () => {
    plant.site = await createSite();
    await plant.site.sql(readFileSync(join(DUMPS, '1', 'dump.sql'), 'utf8'));
    await plant.site.sql(`UPDATE public.lines SET first_day = '2026-12-30' WHERE id = 'press'`);
    await plant.start();
    const line = new Line(plant, 'press');
    const before = await line.planned();

    await plant.ok('POST', `${line.path}/replan`);

    expect(await line.planned()).toEqual(before);
    expect(before.version).toBe(2);
  });
});
