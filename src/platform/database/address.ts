import type { ClientConfig } from 'pg';

const CONNECT_TIMEOUT_MS = 5000;
const KEEP_ALIVE_MS = 10_000;
// Below the limit on idle transactions, or those of a host that vanished would each hold a line in turn.
const STATEMENT_MS = 18_000;
// Frees the locks of a host that vanished.
const IDLE_TRANSACTION_MS = 20_000;
// A row's lock takes up to two waits. Both end before the statement's time does, which then means that the work was slow.
const LOCK_SHARE = 4 / 9;

export const SSL_MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'no-verify'];
export const TIME_LIMITS = ['statement_timeout', 'lock_timeout', 'idle_in_transaction_session_timeout'] as const;

export function parametersOf(url: string): URLSearchParams {
  return new URLSearchParams(/\?([^#]*)/.exec(url)?.[1]);
}

/** In milliseconds, by PostgreSQL's names. The URL may set each. */
export function timeLimitsOf(url: string): Record<(typeof TIME_LIMITS)[number], number> {
  const limit = (name: string, usual: number): number => Number(parametersOf(url).get(name) || usual);
  const statement = limit('statement_timeout', STATEMENT_MS);
  return {
    statement_timeout: statement,
    lock_timeout: limit('lock_timeout', Math.ceil(statement * LOCK_SHARE)),
    idle_in_transaction_session_timeout: limit('idle_in_transaction_session_timeout', IDLE_TRANSACTION_MS),
  };
}

/** Whether a server that offers no TLS will do. */
export function mayGoPlain(url: string): boolean {
  return ['allow', 'prefer'].includes(sslModeOf(url) ?? '');
}

/** No setting goes with the login, since PgBouncer refuses them there. */
export function clientOptions(url: string, plain: boolean): ClientConfig {
  const overrides = new URLSearchParams(plain ? { sslmode: 'disable' } : tlsAsInPsql(url));
  for (const name of TIME_LIMITS) overrides.set(name, '');
  const [address = ''] = url.split('#');
  return {
    // Of two parameters with one name, the driver takes the last.
    connectionString: `${address}${address.includes('?') ? '&' : '?'}${overrides.toString()}`,
    application_name: 'batch-planner',
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
  };
}

function sslModeOf(url: string): string | undefined {
  const parameters = parametersOf(url);
  return parameters.get('sslmode') || (parameters.has('ssl') ? undefined : process.env.PGSSLMODE || undefined);
}

/** By itself the driver takes every mode for verify-full. */
function tlsAsInPsql(url: string): Record<string, string> {
  const mode = sslModeOf(url);
  const authority = parametersOf(url).get('sslrootcert');
  if (authority === 'system') return { sslmode: 'verify-full', sslrootcert: '' };
  if (mode === undefined || mode === 'no-verify') return {};
  // Anyone can have a certificate from a public authority, so with those the name must be checked too.
  if (mode === 'verify-ca' && !authority) return { sslmode: 'verify-full' };
  return { sslmode: mode === 'allow' ? 'prefer' : mode, uselibpqcompat: 'true' };
}
