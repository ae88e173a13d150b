import { z } from 'zod';
import { DEFAULT_TIME_LIMIT_SECONDS } from '../../input/limits';
import { wholeNumberText } from '../../input/paging';
import { ROLES } from '../access/caller.schema';
import { parametersOf, SSL_MODES, TIME_LIMITS } from '../database/address';
import { messageSettings } from './message-settings';
import { list, onOff, text, webAddress } from './setting-forms';

export const SERVICE_ROLES = ['api', 'intake', 'planner', 'relay'] as const;
export type ServiceRole = (typeof SERVICE_ROLES)[number];

export const LONGEST_TIME_LIMIT_SECONDS = 3600;

export const secondsText = text
  .transform(Number)
  .refine(
    (seconds) => seconds > 0 && seconds <= LONGEST_TIME_LIMIT_SECONDS,
    `must be above 0 and at most ${LONGEST_TIME_LIMIT_SECONDS} seconds`,
  );

// No message here may repeat the value: it holds secrets.
const apiKeys = list.transform((entries, context) => {
  const secrets = new Set<string>();
  return entries.flatMap((entry, index) => {
    const [name = '', roleName, ...rest] = entry.split(':');
    const [role, secret] = [ROLES.find((known) => known === roleName), rest.join(':')];
    const refuse = (fault: string): [] => {
      context.addIssue({ code: 'custom', message: `key ${index + 1} ${fault}` });
      return [];
    };
    if (!name || !secret) return refuse('must be written name:role:secret');
    if (!role) return refuse(`must have the role ${ROLES.join(', ')}`);
    if (secrets.has(secret)) return refuse('has the secret of an earlier key');
    secrets.add(secret);
    return [{ name, role, secret }];
  });
});

const databaseUrl = text
  .regex(/^postgres(ql)?:\/\//, 'must start with postgresql://')
  .refine(
    (url) => !/[?&]schema=(?!public(&|$))/.test(url),
    'must not name a schema other than public: the service finds its schema by search_path',
  )
  .refine(
    (url) => SSL_MODES.includes(parametersOf(url).get('sslmode') || 'disable'),
    `must have an sslmode of ${SSL_MODES.join(', ')}`,
  )
  .refine(
    (url) => TIME_LIMITS.every((name) => /^\d{0,9}$/.test(parametersOf(url).get(name) ?? '')),
    'must give its timeouts in whole milliseconds',
  )
  .refine(
    (url) => !/^[^/]*\/\/([^/?]*@)?[^/?@]*,[^/?@]*([/?]|$)/.test(url),
    'must name one host, which leads to the primary',
  );

/** Every environment variable, by its name. docs/settings.md explains each. */
export const databaseSettings = z.object({
  DATABASE_URL: databaseUrl,
  DATABASE_POOL_SIZE: wholeNumberText(2, 1000).default(10),
});

export const serviceSettings = z.object({
  ...databaseSettings.shape,
  ...messageSettings.shape,
  MIGRATE: onOff.default(true),
  ROLES: list.pipe(z.array(z.enum(SERVICE_ROLES)).min(1, 'must name a role')).default([...SERVICE_ROLES]),
  HOST: text.default('127.0.0.1'),
  PORT: wholeNumberText(0, 65_535).default(3000),
  PUBLIC_URL: webAddress.optional(),
  TRUST_PROXY: list.default([]),
  API_KEYS: apiKeys.default([]),
  AUTH: onOff.optional(),
  JWT_ISSUER: text.optional(),
  JWT_AUDIENCE: text.optional(),
  JWT_JWKS_URL: webAddress.optional(),
  JWT_ROLE_CLAIM: text.default('roles'),
  CORS_ORIGINS: list.pipe(z.array(webAddress.transform((address) => new URL(address).origin))).default([]),
  ALLOWED_HOSTS: list.default([]),
  RATE_LIMIT_PER_MINUTE: wholeNumberText(1, 1e9).default(12_000),
  MAX_EVENT_STREAMS: wholeNumberText(1, 1e6).default(1000),
  MAX_WAITING_SOLVES: wholeNumberText(0, 10_000).default(16),
  TIME_LIMIT_SECONDS: secondsText.default(DEFAULT_TIME_LIMIT_SECONDS),
  SOLVER_THREADS: wholeNumberText(1, 256).optional(),
  SOLVER_MEMORY_MB: wholeNumberText(32, 1e6).default(1024),
  REPLAN_INTERVAL_MS: wholeNumberText(0, 3_600_000).default(500),
  EVENT_RETENTION_DAYS: wholeNumberText(1, 36_500).default(30),
  VERSION_RETENTION_DAYS: wholeNumberText(1, 36_500).optional(),
  DEAD_LETTER_RETENTION_DAYS: wholeNumberText(1, 36_500).optional(),
  LOG_LEVEL: z.enum(['silent', 'error', 'warn', 'info', 'debug']).default('info'),
});
