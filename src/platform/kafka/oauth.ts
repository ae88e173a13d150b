import type { Mechanism } from 'kafkajs';
import { z } from 'zod';
import type { OAuthLogin } from '../config/kafka-config';
import { messageOf } from '../observability/log';

// Within the time that a broker gets to say where things are, so that the log names the one that is silent.
const TOKEN_MS = 4000;
// A broker ends a session with its token, so a connection should not start on the last of one.
const USE_OF_LIFETIME = 0.5;
const UNSTATED_LIFETIME_SECONDS = 60;
const SEPARATOR = '\x01';

const grantSchema = z.object({
  access_token: z.string().min(1),
  expires_in: z.coerce.number().positive().catch(UNSTATED_LIFETIME_SECONDS),
});
const refusalSchema = z.object({ error: z.string().regex(/^[\w.-]{1,60}$/) });

/** One for all the connections of a process, since providers limit and bill the tokens that they issue. */
const sources = new WeakMap<OAuthLogin, TokenSource>();

/** SASL OAUTHBEARER (RFC 7628). kafkajs's own does not read the broker's answer, and takes a refusal for a welcome. */
export function oauthBearer(login: OAuthLogin): Mechanism {
  const source = sources.get(login) ?? new TokenSource(login);
  sources.set(login, source);
  return {
    mechanism: 'oauthbearer',
    authenticationProvider: ({ saslAuthenticate }) => ({
      async authenticate() {
        const token = await source.token();
        const greeting = Buffer.from(['n,,', `auth=Bearer ${token}`, ...login.extensions, '', ''].join(SEPARATOR));
        const length = Buffer.alloc(4);
        length.writeInt32BE(greeting.length);
        const refusal = await saslAuthenticate({
          request: { encode: () => Buffer.concat([length, greeting]) },
          response: { decode: (bytes) => bytes.subarray(length.length), parse: (bytes) => bytes.toString() },
        });
        if (!refusal) return;
        source.doubt();
        throw new Error(`SASL OAUTHBEARER authentication failed: the broker refused the token with ${refusal}`);
      },
    }),
  };
}

/** Tokens by the client credentials grant (RFC 6749, 4.4). */
class TokenSource {
  private held?: { value: string; got: number; renew: number; expires: number };
  private coming?: Promise<string>;

  constructor(private readonly login: OAuthLogin) {}

  async token(): Promise<string> {
    const { held } = this;
    if (held && Date.now() < held.renew) return held.value;
    try {
      return await (this.coming ??= this.request().finally(() => (this.coming = undefined)));
    } catch (error) {
      if (held && Date.now() < held.expires) return held.value;
      throw error;
    }
  }

  /** The provider may have changed its keys. But a wrong setting must not draw a new token with every try. */
  doubt(): void {
    if (this.held) this.held.renew = Math.min(this.held.renew, this.held.got + 10_000);
  }

  private async request(): Promise<string> {
    const { tokenUrl, clientId, clientSecret, scope, audience } = this.login;
    const credentials = `${encodeURIComponent(clientId)}:${encodeURIComponent(clientSecret)}`;
    const got = Date.now();
    const response = await fetch(tokenUrl, {
      method: 'POST',
      headers: { authorization: `Basic ${Buffer.from(credentials).toString('base64')}`, accept: 'application/json' },
      body: new URLSearchParams({
        grant_type: 'client_credentials',
        ...(scope && { scope }),
        ...(audience && { audience }),
      }),
      redirect: 'error',
      signal: AbortSignal.timeout(TOKEN_MS),
    }).catch((error: Error) => {
      throw new Error(`The token endpoint did not answer: ${messageOf(error.cause ?? error)}`);
    });
    const body: unknown = await response.json().catch(() => undefined);
    const { data: grant } = grantSchema.safeParse(body);
    if (!response.ok || !grant) {
      // Only the error's code: the rest of an answer may repeat the secret.
      const reason = refusalSchema.safeParse(body).data?.error ?? 'no access_token';
      throw new Error(`The token endpoint answered ${response.status} with ${reason}`);
    }
    const lifetime = grant.expires_in * 1000;
    this.held = { value: grant.access_token, got, renew: got + USE_OF_LIFETIME * lifetime, expires: got + lifetime };
    return grant.access_token;
  }
}
