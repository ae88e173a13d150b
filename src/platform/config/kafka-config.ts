import { readFileSync } from 'node:fs';
import type { ConnectionOptions } from 'node:tls';
import type { z } from 'zod';
import { InputError } from '../../input/input-error';
import { readSettings, type Environment } from './environment';
import { kafkaSettings } from './kafka-settings';

/** What an incoming topic carries, whatever it is named. */
export type Channel = 'demand' | 'reports';

export type Topics = Record<Channel | 'plans', string>;

export interface KafkaConfig {
  brokers: string[];
  groupId: string;
  topics: Topics;
  partitions: number;
  replicationFactor?: number;
  tls?: ConnectionOptions;
  sasl?: PasswordLogin | OAuthLogin;
}

interface PasswordLogin {
  mechanism: 'plain' | 'scram-sha-256' | 'scram-sha-512';
  username: string;
  password: string;
}

export interface OAuthLogin {
  mechanism: 'oauthbearer';
  tokenUrl: string;
  clientId: string;
  clientSecret: string;
  scope?: string;
  audience?: string;
  /** Each name=value. */
  extensions: string[];
}

export function deadLetterTopic(config: Pick<KafkaConfig, 'topics'>, channel: Channel): string {
  return `${config.topics[channel]}.dlq`;
}

export function topicsOf(settings: z.output<typeof kafkaSettings> = kafkaSettings.parse({})): Topics {
  const prefix = settings.KAFKA_TOPIC_PREFIX;
  return {
    demand: prefix + settings.KAFKA_DEMAND_TOPIC,
    reports: prefix + settings.KAFKA_REPORTS_TOPIC,
    plans: prefix + settings.KAFKA_PLANS_TOPIC,
  };
}

/** Undefined where KAFKA_BROKERS is not set. */
export function loadKafkaConfig(env: Environment): KafkaConfig | undefined {
  const settings = readSettings(kafkaSettings, env);
  if (settings.KAFKA_BROKERS.length === 0) return undefined;

  const sasl = loginOf(settings);
  const topics = topicsOf(settings);
  if (new Set(Object.values(topics)).size < 3) {
    throw InputError.at('', 'KAFKA_DEMAND_TOPIC, KAFKA_REPORTS_TOPIC and KAFKA_PLANS_TOPIC must differ');
  }

  const pem = (name: `KAFKA_TLS_${'CA' | 'CERT' | 'KEY'}_FILE`): string | undefined => {
    try {
      return settings[name] && readFileSync(settings[name], 'utf8');
    } catch (error) {
      throw InputError.at(name, `cannot be read: ${(error as Error).message}`);
    }
  };
  const tls = { ca: pem('KAFKA_TLS_CA_FILE'), cert: pem('KAFKA_TLS_CERT_FILE'), key: pem('KAFKA_TLS_KEY_FILE') };

  return {
    brokers: settings.KAFKA_BROKERS,
    groupId: settings.KAFKA_GROUP_ID,
    topics,
    partitions: settings.KAFKA_PARTITIONS,
    replicationFactor: settings.KAFKA_REPLICATION_FACTOR,
    tls: (settings.KAFKA_TLS ?? Object.values(tls).some(Boolean)) ? tls : undefined,
    sasl,
  };
}

function loginOf(settings: z.output<typeof kafkaSettings>): KafkaConfig['sasl'] {
  const { KAFKA_SASL_MECHANISM: mechanism, KAFKA_SASL_USERNAME: username, KAFKA_SASL_PASSWORD: password } = settings;
  if (mechanism !== 'oauthbearer') {
    const unused = Object.keys(settings).find((name) => name.startsWith('KAFKA_OAUTH_'));
    if (unused) throw InputError.at(unused, 'is used only with KAFKA_SASL_MECHANISM=oauthbearer');
    if (!username !== !password)
      throw InputError.at(username ? 'KAFKA_SASL_PASSWORD' : 'KAFKA_SASL_USERNAME', 'is required for SASL');
    return username && password ? { mechanism, username, password } : undefined;
  }

  if (username ?? password) {
    const name = username ? 'KAFKA_SASL_USERNAME' : 'KAFKA_SASL_PASSWORD';
    throw InputError.at(name, 'is not used with oauthbearer: set KAFKA_OAUTH_CLIENT_ID and KAFKA_OAUTH_CLIENT_SECRET');
  }
  const required = (name: `KAFKA_OAUTH_${'TOKEN_URL' | 'CLIENT_ID' | 'CLIENT_SECRET'}`): string => {
    if (settings[name] === undefined) throw InputError.at(name, 'is required for oauthbearer');
    return settings[name];
  };
  return {
    mechanism,
    tokenUrl: required('KAFKA_OAUTH_TOKEN_URL'),
    clientId: required('KAFKA_OAUTH_CLIENT_ID'),
    clientSecret: required('KAFKA_OAUTH_CLIENT_SECRET'),
    scope: settings.KAFKA_OAUTH_SCOPE,
    audience: settings.KAFKA_OAUTH_AUDIENCE,
    extensions: settings.KAFKA_OAUTH_EXTENSIONS ?? [],
  };
}

/** For the commands that can do nothing without Kafka. `brokers` is their --brokers flag. */
export function requireKafkaConfig(env: Environment, brokers?: string): KafkaConfig {
  const config = loadKafkaConfig({ ...env, KAFKA_BROKERS: brokers ?? env.KAFKA_BROKERS });
  if (!config) throw InputError.at('', 'name the Kafka brokers with --brokers or KAFKA_BROKERS');
  return config;
}
