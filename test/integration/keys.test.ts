import { generateKeyPair, UnsecuredJWT } from 'jose';
import { operationsOf } from '../support/documents';
import { AUDIENCE, startIssuer, type Issuer } from '../support/issuer';
import { monday, oneProduct } from '../support/lines';
import { recordedLog } from '../support/log';
import { Plant } from '../support/plant';

const secrets = { viewer: 'wall-5ecret', publisher: 'mes:5ecret', planner: 'office-5ecret' };
const API_KEYS = `wall:viewer:${secrets.viewer},mes:publisher:${secrets.publisher},office:planner:${secrets.planner}`;
const { log, text: logged } = recordedLog();

let issuer: Issuer;
let plant: Plant;
let routes: { method: string; path: string }[];

beforeAll(async () => {
  issuer = await startIssuer();
  plant = new Plant({ log, env: { API_KEYS, JWT_ISSUER: issuer.url, JWT_AUDIENCE: AUDIENCE } });
  await plant.start();
  routes = operationsOf(await plant.get('/openapi.json')).filter(({ path }) => path.startsWith('/v1/'));
});

afterAll(async () => {
  await plant.remove();
  issuer.stop();
});

/** The routes that answer with `status`. The input is bad, so a route that lets the caller in does nothing. */
async function routesAnswering(status: number, secret?: string) {
  const answering = [];
  for (const { method, path } of routes) {
    const api = secret === undefined ? plant : plant.as(secret);
    const response = await api.send(method, `${path.replace(/\{\w+\}/g, '1')}?lineId=`);
    if (response.status === status) answering.push(`${method} ${path}`);
  }
  return answering.sort();
}

it('wants a key on every route under /v1, and on no other', async () => {
  expect(routes.length).toBeGreaterThan(20);
  expect(await routesAnswering(401)).toHaveLength(routes.length);
  expect(await routesAnswering(401, `${secrets.planner}x`)).toHaveLength(routes.length);
  expect((await plant.send('GET', '/%761/lines')).status).toBe(401);
  expect((await plant.send('GET', '/v1/lines')).headers.get('www-authenticate')).toBe('Bearer');
  for (const path of ['/health/live', '/metrics', '/docs']) expect((await plant.send('GET', path)).status).toBe(200);
});

it('lets a viewer read, a publisher also send demand and reports, and a planner do all', async () => {
  const ofPlanners = [
    'DELETE /v1/dead-letters/{id}',
    'DELETE /v1/lines/{id}',
    'DELETE /v1/lines/{id}/pins/{date}',
    'POST /v1/dead-letters/dismiss',
    'POST /v1/dead-letters/replay',
    'POST /v1/dead-letters/{id}/replay',
    'POST /v1/lines/{id}/changes',
    'POST /v1/lines/{id}/replan',
    'PUT /v1/lines/{id}',
    'PUT /v1/lines/{id}/pins/{date}',
  ];
  const ofPublishers = [
    'DELETE /v1/lines/{id}/closed-days/{date}',
    'DELETE /v1/lines/{id}/demand/{date}',
    'POST /v1/lines/{id}/closed-days',
    'POST /v1/lines/{id}/demand',
    'PUT /v1/lines/{id}/upload-choices',
  ];

  expect(await routesAnswering(403, secrets.viewer)).toEqual([...ofPlanners, ...ofPublishers].sort());
  expect(await routesAnswering(403, secrets.publisher)).toEqual(ofPlanners);
  expect(await routesAnswering(403, secrets.planner)).toEqual([]);
});

it('answers 503, not 401, while the keys of the issuer cannot be fetched', async () => {
  const replica = (await plant.addReplica()).as(await issuer.token({ roles: ['viewer'] }));

  issuer.down = true;
  const during = await replica.send('GET', '/v1/me');
  issuer.down = false;

  expect(during.status).toBe(503);
  expect(await replica.get('/v1/me')).toEqual({ name: 'shift-lead', role: 'viewer', authenticated: true });
});

it.each([
  ['has expired', () => issuer.token({ roles: ['planner'], exp: 1 }), 401],
  ['never expires', () => issuer.token({ roles: ['planner'], exp: undefined }), 401],
  ['is for another service', () => issuer.token({ roles: ['planner'], aud: 'payroll' }), 401],
  ['is from another issuer', () => issuer.token({ roles: ['planner'], iss: 'someone' }), 401],
  [
    'is signed with another key',
    async () => issuer.token({ roles: ['planner'] }, (await generateKeyPair('ES256')).privateKey),
    401,
  ],
  [
    'is not signed',
    () => new UnsecuredJWT({ iss: issuer.url, aud: AUDIENCE, sub: 'x', exp: 2 ** 32, roles: ['planner'] }).encode(),
    401,
  ],
  ['grants no role', () => issuer.token({ roles: ['accountant'] }), 403],
])('refuses a token that %s', async (_, token, status) => {
  expect((await plant.as(await token()).send('GET', '/v1/lines')).status).toBe(status);
});

it('says who made each change, and logs no secret', async () => {
  const token = await issuer.token({ roles: 'viewer planner' });
  const line = await plant.as(secrets.planner).line(oneProduct);
  await plant.as(token).ok('PUT', `${line.path}/pins/${monday}`, { runTime: 3 });
  await plant.as(secrets.publisher).ok('POST', `${line.path}/demand`, { date: monday, demand: { A: 10 } });
  await plant.send('GET', `/v1/lines?key=${secrets.viewer}`);

  expect((await line.planned()).causes).toMatchObject([
    { type: 'settings', by: 'office' },
    { type: 'pin', by: 'shift-lead' },
    { type: 'demand', by: 'mes' },
  ]);
  expect(logged()).toContain('"by":"office"');
  for (const secret of ['5ecret', token]) expect(logged()).not.toContain(secret);
  expect(logged()).not.toContain(plant.site.env.DATABASE_URL);
});
