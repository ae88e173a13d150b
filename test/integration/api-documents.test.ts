import SwaggerParser from '@apidevtools/swagger-parser';
import { Parser } from '@asyncapi/parser';
import { faultsAgainst, operationsOf } from '../support/documents';
import { monday, paperDemand, tuesday, twoProducts } from '../support/lines';
import { cloudEvent, DAY_CLOSED, eventsOf, Mes } from '../support/mes';
import { usePlant } from '../support/plant';
import { until } from '../support/until';

const plant = usePlant({ kafka: true });
let openapi: any;
let asyncapi: any;
let mes: Mes;

beforeAll(async () => {
  [openapi, asyncapi] = [await plant.get('/openapi.json'), await plant.get('/asyncapi.json')];
  mes = new Mes(plant.site);
});

afterAll(() => mes.close());

it('serves an OpenAPI document that the standard parser accepts, and its page', async () => {
  const parse = (document: object) => SwaggerParser.validate(JSON.parse(JSON.stringify(document)));

  await expect(parse(openapi)).resolves.toMatchObject({ openapi: '3.1.0' });
  await expect(parse({ ...openapi, components: {} })).rejects.toThrow();
  expect(await plant.get('/docs')).toContain('batch-planner API');
  expect(await plant.get('/docs/swagger-ui-init.js')).toContain('/v1/lines/{id}/demand');
});

it('serves an AsyncAPI document that the standard parser accepts, with the topics in use', async () => {
  const { document, diagnostics } = await new Parser().parse(JSON.stringify(asyncapi));

  expect(diagnostics.filter(({ severity }) => severity <= 1)).toEqual([]);
  expect(document!.channels().map((channel) => channel.address())).toEqual(
    ['demand-updates', 'production-reports', 'plan-ready', 'demand-updates.dlq', 'production-reports.dlq'].map(
      plant.site.topic,
    ),
  );
});

it('reads and writes events as the AsyncAPI document says', async () => {
  const faults = (channel: string, message: string, part: string, value: unknown) =>
    faultsAgainst(asyncapi, asyncapi.channels[channel].messages[message][part], value);
  const line = await plant.line(twoProducts);
  const [plans, deadLetters] = [await mes.listen('plan-ready'), await mes.listen('demand-updates.dlq')];
  const update = cloudEvent({ lineId: line.id, ...paperDemand[0] });
  const badUpdate = cloudEvent({ lineId: line.id, date: monday, demand: { P1: -1 } });
  const report = cloudEvent({ lineId: line.id, date: monday, runTime: 5 }, { type: DAY_CLOSED });

  await mes.publish('demand-updates', [update, badUpdate]);
  const event = await until('a plan', () => eventsOf(plans, line.id)[0]);
  const { headers } = await until('a dead letter', () => deadLetters[0]);
  await mes.publish('production-reports', [report]);
  await until('the report', async () => (await line.get('/closed-days')).items[0]);

  const sent = (channel: string, name: string, { value }: any) => faults(channel, name, 'payload', JSON.parse(value));
  expect(sent('demand-updates', 'demand-structured', update)).toEqual([]);
  expect(sent('demand-updates', 'demand-structured', badUpdate)).toEqual(['/data/demand/P1 must be >= 0']);
  expect(sent('production-reports', 'report-structured', report)).toEqual([]);
  expect(faults('plan-ready', 'plan-ready', 'payload', event)).toEqual([]);
  const texts = Object.fromEntries(Object.entries(headers!).map(([name, value]) => [name, String(value)]));
  expect(faults('demand-updates-dlq', 'demand-dead-letter', 'headers', texts)).toEqual([]);
});

it('answers on every route as the OpenAPI document says', async () => {
  const called = new Set<string>();
  async function call(route: string, body?: unknown, values: Record<string, string | number> = {}) {
    const [method, path, query = ''] = route.split(/ |(?=\?)/) as [string, string, string?];
    const address = path.replace(/\{(\w+)\}/g, (_, name) =>
      String({ id: 'late', version: 2, ...values }[name as 'id']),
    );
    const response = await plant.send(method, address + query, body);
    const { requestBody, responses } = openapi.paths[path][method.toLowerCase()];
    const { content } = responses[response.status] ?? responses.default;
    const type = response.headers.get('content-type')?.split(';')[0];
    expect([route, content && Object.keys(content)]).toEqual([route, type && expect.arrayContaining([type])]);
    if (type?.includes('json'))
      expect([route, faultsAgainst(openapi, content[type].schema, response.body)]).toEqual([route, []]);
    if (response.status >= 300) return response.body;
    if (typeof body === 'object')
      expect([route, faultsAgainst(openapi, requestBody.content['application/json'].schema, body)]).toEqual([
        route,
        [],
      ]);
    called.add(`${method} ${path}`);
    return response.body;
  }
  const settled = () => until('a plan', async () => (await call('GET /v1/lines/{id}/status')).state === 'planned');

  await mes.sendDemand(...paperDemand.map((update) => ({ lineId: 'late', ...update })));
  const letters = await until('the dead letters', async () => {
    const items = (await call('GET /v1/dead-letters')).items.filter(({ reason }: any) => reason.includes('"late"'));
    return items.length === 2 && items;
  });
  expect((await call('GET /v1/lines/{id}')).status).toBe(404);
  expect((await call('PUT /v1/lines/{id}', { products: [] })).errors).not.toEqual([]);
  await call('PUT /v1/lines/{id}', twoProducts);
  await call('POST /v1/dead-letters/{id}/replay', undefined, { id: letters[0].id });
  await call('DELETE /v1/dead-letters/{id}', undefined, { id: letters[1].id });
  await call('POST /v1/lines/{id}/demand', paperDemand);
  await call('POST /v1/lines/{id}/demand?dryRun=true', `date,product,quantity\n${monday},P9,5\n${monday},P1,5`);
  await settled();
  await call('PUT /v1/lines/{id}/pins/{date}', { runTime: 99 }, { date: tuesday });
  await call('POST /v1/lines/{id}/closed-days', { date: monday, runTime: 50, stock: { P1: 9000 } });
  await settled();
  for (const { method, path } of operationsOf(openapi))
    if (method === 'GET' && path !== '/v1/plan-events') await call(`GET ${path}`);
  await call(`GET /v1/lines/{id}/advice/shortage?productId=P1&date=${tuesday}`);
  for (const format of ['csv', 'xlsx']) await call(`GET /v1/lines/{id}/plans/{version}?format=${format}`);
  await call('GET /v1/overview?format=csv');
  const problem = await call('GET /v1/lines/{id}/plans/{version}/problem');
  await call('POST /v1/solve', problem);
  await call('POST /v1/advise', problem);
  await call('POST /v1/lines/{id}/what-if', { settings: { stockLimit: 9000 }, pins: { [tuesday]: null } });
  await call('POST /v1/products/read', 'id,rate,outletLimit,stockLimit\nP1,1,2,3');
  await call('POST /v1/batches/read', 'batch,P1,P2\nB1,1,2');
  await call('POST /v1/demand/read', `date,product,quantity\n${monday},P1,5`);
  await call('DELETE /v1/lines/{id}/pins/{date}', undefined, { date: tuesday });
  await call('DELETE /v1/lines/{id}/closed-days/{date}', undefined, { date: monday });
  await call('POST /v1/lines/{id}/changes', {
    settings: { stockLimit: 9000 },
    demand: [{ date: monday, demand: { P9: 1 } }],
  });
  await call('POST /v1/lines/{id}/replan');
  await call('PUT /v1/lines/{id}/upload-choices', {});
  await call('POST /v1/dead-letters/replay?all');
  await call('POST /v1/dead-letters/dismiss?all');
  await call('DELETE /v1/lines/{id}/demand/{date}', undefined, { date: monday });
  await call('DELETE /v1/lines/{id}');

  const routes = operationsOf(openapi).map(({ method, path }) => `${method} ${path}`);
  expect(routes.filter((route) => !called.has(route))).toEqual(['GET /v1/plan-events']);
});
