import { createRemoteJWKSet, errors, jwtVerify, type JWTPayload, type JWTVerifyGetKey } from 'jose';
import type { Config } from '../config/config';
import { Refusal } from '../http/refusal';
import { messageOf, type Log } from '../observability/log';
import { ROLES, type Caller } from './caller.schema';

const CLOCK_TOLERANCE_SECONDS = 30;
const DISCOVERY_TIMEOUT_MS = 5000;
const REPEAT_AFTER_MS = 60_000;
const REFUSED = 'A token was refused';

/** Checks bearer JWTs against the published keys of the one configured issuer. */
export class TokenVerifier {
  private keys?: Promise<JWTVerifyGetKey>;
  private readonly saidAt = new Map<string, number>();

  constructor(
    private readonly settings: Config['settings'],
    private readonly log: Log,
  ) {}

  /** Undefined for a token that is not valid. */
  async callerOf(token: string): Promise<Caller | undefined> {
    const claims = await this.verify(token);
    if (!claims) return undefined;
    const granted = [claimAt(claims, this.settings.JWT_ROLE_CLAIM)]
      .flat()
      .flatMap((value) => (typeof value === 'string' ? value.split(' ') : []));
    const role = ROLES.findLast((known) => granted.includes(known));
    if (!role) {
      const reason = `The token's claim ${this.settings.JWT_ROLE_CLAIM} holds none of the roles ${ROLES.join(', ')}.`;
      this.warn('role', { reason }, REFUSED);
      throw new Refusal(403, reason);
    }
    return { name: String(claims.sub), role, authenticated: true };
  }

  private async verify(token: string): Promise<JWTPayload | undefined> {
    const key: JWTVerifyGetKey = async (header, input) => {
      try {
        return await (
          await (this.keys ??= this.findKeys())
        )(header, input);
      } catch (error) {
        const tokenAtFault = [errors.JWKSNoMatchingKey, errors.JWKSMultipleMatchingKeys, errors.JOSENotSupported];
        if (tokenAtFault.some((kind) => error instanceof kind)) throw error;
        this.warn(
          'issuer',
          { error: messageOf((error as Error).cause ?? error) },
          "The token issuer's keys cannot be fetched",
        );
        throw new Refusal(503, "The token issuer's keys cannot be fetched. Try again shortly.", { 'retry-after': '5' });
      }
    };
    try {
      const { JWT_ISSUER: issuer, JWT_AUDIENCE: audience } = this.settings;
      return (
        await jwtVerify(token, key, {
          issuer,
          audience,
          requiredClaims: ['exp', 'sub'],
          clockTolerance: CLOCK_TOLERANCE_SECONDS,
        })
      ).payload;
    } catch (error) {
      if (error instanceof Refusal) throw error;
      // An error has the claims only once the signature has held, so these values are the issuer's.
      const { code, claim = '', payload } = error as Partial<errors.JWTClaimValidationFailed>;
      const reason =
        code === errors.JWSInvalid.code ? 'it is neither a known key nor a JWT' : messageOf(error).slice(0, 200);
      this.warn(`${code} ${claim}`, { reason, found: payload?.[claim] }, REFUSED);
      return undefined;
    }
  }

  /** Once a minute for each kind, since anyone can send tokens. */
  private warn(kind: string, about: object, message: string): void {
    if (performance.now() - (this.saidAt.get(kind) ?? -Infinity) < REPEAT_AFTER_MS) return;
    this.saidAt.set(kind, performance.now());
    this.log.warn(about, message);
  }

  private async findKeys(): Promise<JWTVerifyGetKey> {
    const { JWT_ISSUER, JWT_JWKS_URL } = this.settings;
    if (JWT_JWKS_URL) return createRemoteJWKSet(new URL(JWT_JWKS_URL));
    try {
      const address = `${JWT_ISSUER!.replace(/\/$/, '')}/.well-known/openid-configuration`;
      const response = await fetch(address, { signal: AbortSignal.timeout(DISCOVERY_TIMEOUT_MS) });
      if (!response.ok) throw new Error(`its discovery document answered ${response.status}`);
      return createRemoteJWKSet(new URL(((await response.json()) as { jwks_uri: string }).jwks_uri));
    } catch (error) {
      this.keys = undefined;
      throw error;
    }
  }
}

/** A claim by its name, which may itself hold dots, or else by a path such as `realm_access.roles`. */
function claimAt(claims: JWTPayload, name: string): unknown {
  return (
    claims[name] ??
    name.split('.').reduce<unknown>((value, key) => (value as Record<string, unknown> | undefined)?.[key], claims)
  );
}
