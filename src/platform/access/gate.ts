import type { FastifyRequest } from 'fastify';
import { RateLimiterMemory, type RateLimiterRes } from 'rate-limiter-flexible';
import type { Config } from '../config/config';
import { Refusal } from '../http/refusal';
import type { Log } from '../observability/log';
import { ApiKeys } from './api-keys';
import { ROLES, type Caller } from './caller.schema';
import { refuseOtherSites } from './same-site';
import { TokenVerifier } from './token-verifier';

const ANYONE: Caller = { name: 'anonymous', role: 'planner', authenticated: false };

/** Decides who is calling and whether they may, before the request's body is read. */
export class Gate {
  private readonly keys: ApiKeys;
  private readonly tokens?: TokenVerifier;
  private readonly rate: RateLimiterMemory;

  constructor(
    private readonly config: Config,
    log: Log,
  ) {
    const { API_KEYS, JWT_ISSUER, RATE_LIMIT_PER_MINUTE } = config.settings;
    this.keys = new ApiKeys(config.runs('api') ? API_KEYS : [], log);
    this.tokens = JWT_ISSUER === undefined ? undefined : new TokenVerifier(config.settings, log);
    this.rate = new RateLimiterMemory({ points: RATE_LIMIT_PER_MINUTE, duration: 60 });
  }

  async admit(request: FastifyRequest): Promise<void> {
    const { url, config } = request.routeOptions;
    // By the matched route, not by the address as typed, which may be percent-encoded.
    if (!url?.startsWith('/v1/')) return;
    if (!this.config.runs('api')) throw new Refusal(404, 'This process does not have the role api.');
    if (!this.config.secured) refuseOtherSites(request, this.config.settings);

    const caller = this.config.secured ? await this.identify(request) : ANYONE;
    await this.count(whoIs(caller, request.ip));
    if (!caller)
      throw new Refusal(401, 'Send a valid API key or token as "Authorization: Bearer SECRET".', {
        'www-authenticate': 'Bearer',
      });

    const needed = config.spec?.role ?? 'planner';
    if (ROLES.indexOf(caller.role) < ROLES.indexOf(needed))
      throw new Refusal(403, `This takes the role ${needed}, and the caller is a ${caller.role}.`);
    request.caller = caller;
  }

  private async identify({ headers, ip }: FastifyRequest): Promise<Caller | undefined> {
    const secret = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1];
    if (secret === undefined) return undefined;
    const pastLimit = (await this.rate.get(whoIs(undefined, ip)))?.remainingPoints === 0;
    if (!pastLimit) return this.keys.callerOf(secret, ip) ?? this.tokens?.callerOf(secret);
    // A token cannot be guessed, so it need not wait.
    const bearer = secret.split('.').length === 3 ? await this.tokens?.callerOf(secret) : undefined;
    return bearer ?? this.keys.callerInTurn(secret, ip);
  }

  private async count(who: string): Promise<void> {
    await this.rate.consume(who).catch(({ msBeforeNext }: RateLimiterRes) => {
      throw new Refusal(429, `The limit of ${this.rate.points} requests a minute is reached.`, {
        'retry-after': String(Math.max(1, Math.ceil(msBeforeNext / 1000))),
      });
    });
  }
}

/** What limits count by. */
export function whoIs(caller: Caller | undefined, address: string): string {
  return caller?.authenticated ? `caller ${caller.name}` : `address ${address}`;
}
