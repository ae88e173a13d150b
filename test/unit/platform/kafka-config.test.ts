import { loadKafkaConfig } from '../../../src/platform/config/kafka-config';

const oauth = {
  KAFKA_BROKERS: 'a:1',
  KAFKA_SASL_MECHANISM: 'oauthbearer',
  KAFKA_OAUTH_TOKEN_URL: 'https://login.example/token',
  KAFKA_OAUTH_CLIENT_ID: 'planner',
  KAFKA_OAUTH_CLIENT_SECRET: 'hunter2',
};

it.each([
  [{ KAFKA_OAUTH_TOKEN_URL: '' }, 'KAFKA_OAUTH_TOKEN_URL: is required'],
  [{ KAFKA_OAUTH_TOKEN_URL: 'login.example' }, 'must be an http or https address'],
  [{ KAFKA_OAUTH_CLIENT_SECRET: '' }, 'KAFKA_OAUTH_CLIENT_SECRET: is required'],
  [{ KAFKA_SASL_MECHANISM: '' }, 'is used only with KAFKA_SASL_MECHANISM=oauthbearer'],
  [{ KAFKA_SASL_PASSWORD: 'hunter2' }, 'KAFKA_SASL_PASSWORD: is not used with oauthbearer'],
  [{ KAFKA_OAUTH_EXTENSIONS: 'logicalCluster' }, 'must be written name=value'],
])('refuses an OAuth login with %o, without repeating the secret', (change, message) => {
  expect(() => loadKafkaConfig({ ...oauth, ...change })).toThrow(message);
  expect(() => loadKafkaConfig({ ...oauth, ...change })).not.toThrow('hunter2');
});
