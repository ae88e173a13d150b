import { z } from 'zod';
import { wholeNumberText } from '../../input/paging';
import { list, onOff, text, webAddress } from './setting-forms';

const topicName = text.regex(/^[\w.-]{1,200}$/, 'may hold only letters, digits, dots, dashes and underscores');
const broker = text.regex(/^[^\s/]+:\d{1,5}$/, 'must be written host:port');
const extension = text.regex(
  /^(?!auth=)[A-Za-z]+=[ -~]+$/,
  'must be written name=value, with only letters in the name',
);

export const kafkaSettings = z.object({
  KAFKA_BROKERS: list.pipe(z.array(broker)).default([]),
  KAFKA_GROUP_ID: text.default('batch-planner'),
  KAFKA_TOPIC_PREFIX: topicName.default(''),
  KAFKA_DEMAND_TOPIC: topicName.default('demand-updates'),
  KAFKA_REPORTS_TOPIC: topicName.default('production-reports'),
  KAFKA_PLANS_TOPIC: topicName.default('plan-ready'),
  KAFKA_PARTITIONS: wholeNumberText(1, 10_000).default(6),
  KAFKA_REPLICATION_FACTOR: wholeNumberText(1, 100).optional(),
  KAFKA_TLS: onOff.optional(),
  KAFKA_TLS_CA_FILE: text.optional(),
  KAFKA_TLS_CERT_FILE: text.optional(),
  KAFKA_TLS_KEY_FILE: text.optional(),
  KAFKA_SASL_MECHANISM: text
    .toLowerCase()
    .pipe(z.enum(['plain', 'scram-sha-256', 'scram-sha-512', 'oauthbearer']))
    .default('plain'),
  KAFKA_SASL_USERNAME: text.optional(),
  KAFKA_SASL_PASSWORD: text.optional(),
  KAFKA_OAUTH_TOKEN_URL: webAddress.optional(),
  KAFKA_OAUTH_CLIENT_ID: text.optional(),
  KAFKA_OAUTH_CLIENT_SECRET: text.optional(),
  KAFKA_OAUTH_SCOPE: text.optional(),
  KAFKA_OAUTH_AUDIENCE: text.optional(),
  KAFKA_OAUTH_EXTENSIONS: list.pipe(z.array(extension)).optional(),
});
