import { decodeJwt } from 'jose';
import { AclOperationTypes, AclPermissionTypes, AclResourceTypes, ResourcePatternTypes } from 'kafkajs';
import { metric } from '../../support/faults/metrics';
import { eventually, Scene, SCENARIO_MS } from '../../support/faults/scene';
import { PASSWORD, startSecureBroker, USER } from '../../support/faults/secure-broker';
import { CLIENT_SECRET } from '../../support/faults/token-endpoint';
import { monday, oneProduct } from '../../support/lines';
import { eventsOf, Mes } from '../../support/mes';
import { kafkaClient } from '../../support/site';

jest.setTimeout(SCENARIO_MS);

const WRONG_PASSWORD = 'wrong-Pa55word';

let broker: Awaited<ReturnType<typeof startSecureBroker>>;
let scene: Scene;

beforeAll(async () => {
  broker = await startSecureBroker();
});
afterAll(() => broker.stop());

beforeEach(async () => {
  scene = await Scene.open({ kafka: false });
});
afterEach(() => scene.close());

const sasl = (mechanism: string, password = PASSWORD) => ({
  KAFKA_BROKERS: broker.addresses.sasl,
  KAFKA_TLS_CA_FILE: broker.server.certificate,
  KAFKA_SASL_MECHANISM: mechanism,
  KAFKA_SASL_USERNAME: USER,
  KAFKA_SASL_PASSWORD: password,
});

const oauth = (clientId = 'planner-client') => ({
  KAFKA_BROKERS: broker.addresses.sasl,
  KAFKA_TLS_CA_FILE: broker.server.certificate,
  KAFKA_SASL_MECHANISM: 'OAUTHBEARER',
  KAFKA_OAUTH_TOKEN_URL: broker.provider.url,
  KAFKA_OAUTH_CLIENT_ID: clientId,
  KAFKA_OAUTH_CLIENT_SECRET: CLIENT_SECRET,
  KAFKA_OAUTH_SCOPE: 'plans',
  KAFKA_OAUTH_AUDIENCE: 'kafka',
  KAFKA_OAUTH_EXTENSIONS: 'logicalCluster=lkc-1,identityPoolId=pool-1',
});

const grantsTo = (id: string) => broker.provider.grants.filter(({ clientId }) => clientId === id);

const clientCertificate = () => ({
  KAFKA_BROKERS: broker.addresses.mutual,
  KAFKA_TLS_CA_FILE: broker.server.certificate,
  KAFKA_TLS_CERT_FILE: broker.client.certificate,
  KAFKA_TLS_KEY_FILE: broker.client.key,
});

it.each([
  ['SCRAM-SHA-256', () => sasl('scram-sha-256')],
  ['SCRAM-SHA-512', () => sasl('SCRAM-SHA-512')],
  ['a client certificate', clientCertificate],
])('takes demand and publishes plans over TLS with %s', async (_, env) => {
  const service = await scene.start(env(), { LOG_LEVEL: 'debug' }).ready();
  const mes = scene.closing(new Mes(scene.site, kafkaClient(broker.addresses.plain)));
  const line = await service.api.line(oneProduct);
  const published = await mes.listen('plan-ready');
  await mes.sendDemand({ lineId: line.id, date: monday, demand: { A: 70 } });

  const event = await eventually('the plan', () => eventsOf(published, line.id)[0]);
  expect(event.data.plan.totalRunTime).toBe(10);
  expect(service.output).not.toMatch(new RegExp(`${PASSWORD}|PRIVATE KEY`));
});

it.each([
  ['a wrong PLAIN password', () => sasl('plain', WRONG_PASSWORD), /authentication failed.*KAFKA_SASL_PASSWORD/],
  ['a wrong SCRAM password', () => sasl('scram-sha-512', WRONG_PASSWORD), /authentication failed.*KAFKA_SASL_PASSWORD/],
  [
    'a broker that it does not trust',
    () => ({ ...sasl('plain'), KAFKA_TLS_CA_FILE: broker.client.certificate }),
    /self.signed certificate.*KAFKA_TLS_CA_FILE/,
  ],
  [
    'a wrong client secret',
    () => ({ ...oauth(), KAFKA_OAUTH_CLIENT_SECRET: WRONG_PASSWORD }),
    /answered 401 with invalid_client.*KAFKA_OAUTH_CLIENT_SECRET/,
  ],
  [
    'a token that is meant for another service',
    () => ({ ...oauth(), KAFKA_OAUTH_AUDIENCE: 'payroll' }),
    /refused the token.*invalid_token.*KAFKA_OAUTH_AUDIENCE/,
  ],
  ['TLS that was left off', () => ({ ...sasl('plain'), KAFKA_TLS: 'off' }), /KAFKA_TLS/],
])('names the setting to check for %s, and logs no secret', async (_, env, message) => {
  const service = await scene.start(env(), { LOG_LEVEL: 'debug' }).listening();

  await service.logged(new RegExp(`"level":"warn".*${message.source}.*Reaching Kafka failed`));
  await service.logged('The Kafka consumer failed');
  expect((await service.reports({ kafka: 'down', consumer: 'down' })).status).toBe(503);
  expect(service.output).not.toContain('Pa55word');
});

it('logs in with OAUTHBEARER, and again with a new token before the broker ends the session', async () => {
  const service = await scene.start(oauth('short-lived'), { LOG_LEVEL: 'debug' }).ready();
  const mes = scene.closing(new Mes(scene.site, kafkaClient(broker.addresses.plain)));
  const line = await service.api.line(oneProduct);
  const published = await mes.listen('plan-ready');
  const [first] = grantsTo('short-lived');
  expect(first.form).toEqual({ grant_type: 'client_credentials', scope: 'plans', audience: 'kafka' });

  await eventually('the first token to expire', () => Date.now() > decodeJwt(first.token).exp! * 1000);
  await mes.sendDemand({ lineId: line.id, date: monday, demand: { A: 70 } });
  await eventually('the plan', () => eventsOf(published, line.id)[0]);
  expect(service.output).not.toMatch(/failed and keeps trying|Pa55word/);
  expect(service.output).not.toContain(first.token);
});

it('needs no more than the rights that the manual lists', async () => {
  const { TOPIC, GROUP, CLUSTER } = AclResourceTypes;
  const { READ, WRITE, CREATE, ALL } = AclOperationTypes;
  const { topic, env } = scene.site;
  const allow = (resourceType: AclResourceTypes, resourceName: string, operation: AclOperationTypes) => ({
    resourceType,
    resourceName,
    operation,
    resourcePatternType: ResourcePatternTypes.LITERAL,
    principal: 'User:least',
    host: '*',
    permissionType: AclPermissionTypes.ALLOW,
  });
  const [read, written] = [
    ['demand-updates', 'production-reports'],
    ['plan-ready', 'demand-updates.dlq', 'production-reports.dlq'],
  ].map((names) => names.map(topic));
  // On this broker, whatever has a rule is closed to all who have none.
  const closed = [
    allow(CLUSTER, 'kafka-cluster', ALL),
    ...[TOPIC, GROUP].map((type) => ({
      ...allow(type, env.KAFKA_GROUP_ID, ALL),
      resourcePatternType: ResourcePatternTypes.PREFIXED,
    })),
  ].map((rule) => ({ ...rule, principal: 'User:someone-else' }));
  const admin = kafkaClient(broker.addresses.plain).admin();
  scene.closing({ close: () => admin.disconnect() });
  await admin.connect();
  await admin.createAcls({
    acl: [
      ...closed,
      allow(GROUP, env.KAFKA_GROUP_ID, READ),
      ...read.map((name) => allow(TOPIC, name, READ)),
      ...written.map((name) => allow(TOPIC, name, WRITE)),
      ...[...read, ...written].map((name) => allow(TOPIC, name, CREATE)),
    ],
  });

  const service = await scene.start(oauth('least')).ready();
  const mes = scene.closing(new Mes(scene.site, kafkaClient(broker.addresses.plain)));
  const line = await service.api.line(oneProduct);
  await mes.sendDemand({ lineId: line.id, date: monday, demand: { A: 70 } });
  for (const name of ['demand-updates', 'production-reports']) await mes.publish(name, [{ value: 'not JSON' }]);
  for (const name of ['plan-ready', 'demand-updates.dlq', 'production-reports.dlq']) {
    const messages = await mes.listen(name);
    await eventually(`a message on ${name}`, () => messages[0]);
  }
  await eventually('the offsets to be committed', async () => (await metric(service.api, 'consumer_lag')) === 0);
  expect(grantsTo('least')).toHaveLength(1);
});

it('plans and publishes over SASL PLAIN with no right to a dead-letter topic, and says that it cannot create it', async () => {
  const admin = kafkaClient(broker.addresses.plain).admin();
  scene.closing({ close: () => admin.disconnect() });
  await admin.connect();
  const denied = (resourceType: AclResourceTypes, resourceName: string) => ({
    resourceType,
    resourceName,
    resourcePatternType: ResourcePatternTypes.LITERAL,
    principal: `User:${USER}`,
    host: '*',
    operation: AclOperationTypes.ALL,
    permissionType: AclPermissionTypes.DENY,
  });
  const topic = scene.site.topic('demand-updates.dlq');
  await admin.createAcls({
    acl: [denied(AclResourceTypes.CLUSTER, 'kafka-cluster'), denied(AclResourceTypes.TOPIC, topic)],
  });

  const service = await scene.start(sasl('plain'), { LOG_LEVEL: 'debug' }).ready();
  const mes = scene.closing(new Mes(scene.site, kafkaClient(broker.addresses.plain)));
  const line = await service.api.line(oneProduct);
  await mes.publish('demand-updates', [{ value: 'not JSON' }]);
  await service.logged(new RegExp(`cannot create ${topic}: Not authorized.*Publishing dead letters failed`));
  await mes.sendDemand({ lineId: line.id, date: monday, demand: { A: 70 } });

  const published = await mes.listen('plan-ready');
  await eventually('the plan', () => eventsOf(published, line.id)[0]);
  expect((await service.api.get('/v1/dead-letters')).items).toHaveLength(1);
  expect(service.output).not.toContain(PASSWORD);
});
