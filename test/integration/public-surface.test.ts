import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { topicsOf } from '../../src/platform/config/kafka-config';
import { asyncApiDocument } from '../../src/service/asyncapi';
import { apiFacts, brokenPromises } from '../promises/api-facts';
import { exportFacts, flagFacts, settingFacts } from '../promises/package-facts';
import { usePlant } from '../support/plant';

const SURFACE = join(__dirname, '..', 'promises', 'surface.txt');
const promised = () => readFileSync(SURFACE, 'utf8').split(/\r?\n/).filter(Boolean);
const missingFrom = (list: string[], wanted: string[]) => wanted.filter((fact) => !list.includes(fact));

const plant = usePlant({ kafka: true });
const asyncapi = asyncApiDocument(topicsOf());
let facts: string[];

beforeAll(async () => {
  const metrics: string[] = (await plant.get('/metrics')).match(/(?<=^# TYPE )batch_planner_.*/gm);
  facts = [
    ...exportFacts(),
    ...(await flagFacts()),
    ...settingFacts(),
    ...apiFacts(await plant.get('/openapi.json'), asyncapi),
    ...metrics.map((metric) => `metric ${metric}`),
  ];
  // This only adds. A promise that was released is never taken out.
  if (process.env.RECORD_SURFACE)
    writeFileSync(SURFACE, `${[...new Set([...promised(), ...facts])].sort().join('\n')}\n`);
}, 120_000);

it('keeps every export, flag, setting, route, event and metric that a release has promised', () => {
  expect(brokenPromises(facts, promised())).toEqual([]);
});

it('has its additions on record: RECORD_SURFACE=1 writes them', () => {
  expect(missingFrom(promised(), facts)).toEqual([]);
});

it('tells a change that breaks a client from one that adds', async () => {
  const before = apiFacts(await plant.get('/openapi.json'), asyncapi);
  const brokenBy = async (change: (schemas: any) => unknown) => {
    const openapi = await plant.get('/openapi.json');
    change(openapi.components.schemas);
    return brokenPromises(apiFacts(openapi, asyncapi), before);
  };

  expect(await brokenBy(({ Problem }) => (Problem.properties.note = { type: 'string' }))).toEqual([]);
  expect(await brokenBy(({ LineSettings }) => LineSettings.required.pop())).toEqual([]);
  expect(await brokenBy(({ Problem }) => Problem.required.push('objective'))).toEqual([
    'takes Problem: needs only [products,days]',
  ]);
  expect(await brokenBy(({ Plan }) => (Plan.properties.totalRunTime.type = 'string'))).toEqual([
    'gives Plan .totalRunTime: integer',
  ]);
});

it('has every setting and metric in the manual', () => {
  const manual = ['settings', 'operations']
    .map((page) => readFileSync(join(__dirname, '../../docs', `${page}.md`)))
    .join();
  const names = facts.flatMap((fact) => /^(?:setting |metric batch_planner_)(\w+)/.exec(fact)?.[1] ?? []);

  expect(names.filter((name) => !manual.includes(`\`${name}`))).toEqual([]);
});
