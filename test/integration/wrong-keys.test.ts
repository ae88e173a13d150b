import type { Api } from '../support/api';
import { AUDIENCE, startIssuer } from '../support/issuer';
import { staged, type Stage } from '../support/postgres/stage';

const [WORKING, ...UNUSED] = Array.from({ length: 20 }, (_, n) => `a-secret-that-is-long-${n}`);
const API_KEYS = [WORKING, ...UNUSED].map((secret, n) => `key-${n}:viewer:${secret}`).join();

async function withIssuer(stage: Stage, env: Record<string, string> = {}) {
  const issuer = await startIssuer();
  stage.atEnd(() => issuer.stop());
  return { issuer, api: await stage.serve({ API_KEYS, JWT_ISSUER: issuer.url, JWT_AUDIENCE: AUDIENCE, ...env }) };
}

const statusWith = async (api: Api, secret: string, address = '192.0.2.1') =>
  (await api.as(secret).send('GET', '/v1/me', undefined, { 'x-forwarded-for': address })).status;

staged('tries few secrets from an address that is past the limit, and keeps nobody else waiting', async (stage) => {
  const { api, issuer } = await withIssuer(stage, { RATE_LIMIT_PER_MINUTE: '5', TRUST_PROXY: '127.0.0.1' });
  const token = await issuer.token({ roles: ['viewer'] });
  expect(await statusWith(api, WORKING)).toBe(200);
  for (let n = 0; n < 5; n++) expect(await statusWith(api, `mistyped-${n}`)).toBe(401);

  // Right keys stand for lucky guesses, since only they show whether a secret was tried.
  const guesses = UNUSED.map((secret) => statusWith(api, secret));
  expect(await Promise.race(guesses)).toBe(429);
  const others = [statusWith(api, WORKING), statusWith(api, token), statusWith(api, UNUSED[0], '192.0.2.2')];

  expect(await Promise.all(others)).toEqual([200, 200, 200]);
  expect(await Promise.all(guesses)).toContain(200);
});

staged('warns of short secrets by the names of their keys', async (stage) => {
  await stage.serve({ API_KEYS: `${API_KEYS},wall:viewer:hunter2` });

  expect(stage.log.entries().filter(({ level }) => level === 'warn')).toMatchObject([
    { names: ['wall'], msg: expect.stringMatching(/short secrets/) },
  ]);
  expect(stage.log.text()).not.toContain('hunter2');
});

staged('logs why a token was refused, once for each kind and without the token', async (stage) => {
  const { api, issuer } = await withIssuer(stage);
  const tokens = await Promise.all(
    [{ aud: 'payroll' }, { aud: 'payroll' }, { exp: 1 }, {}].map((claims) => issuer.token(claims)),
  );

  issuer.down = true;
  await statusWith(api, tokens[0]);
  issuer.down = false;
  for (const secret of [...tokens, 'opaque-secret']) await statusWith(api, secret);

  expect(stage.log.entries().filter(({ level }) => level === 'warn')).toMatchObject([
    { msg: "The token issuer's keys cannot be fetched", error: 'its discovery document answered 500' },
    { msg: 'A token was refused', reason: 'unexpected "aud" claim value', found: 'payroll' },
    { reason: '"exp" claim timestamp check failed', found: 1 },
    { reason: expect.stringMatching(/roles holds none/) },
    { reason: 'it is neither a known key nor a JWT' },
  ]);
  for (const secret of [...tokens, 'opaque-secret']) expect(stage.log.text()).not.toContain(secret);
});
