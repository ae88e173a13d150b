import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect } from '../../../src/platform/database/connection';
import { certificate } from '../../support/certificates';
import { OwnServer } from '../../support/postgres/own-server';
import { plansALine, Stage, withParameters } from '../../support/postgres/stage';
import { createSite } from '../../support/site';

const folder = mkdtempSync(join(tmpdir(), 'certificates-'));
const server = new OwnServer();

const file = (name: string, part = 'certificate') => join(folder, `${name}-${part}.pem`);

beforeAll(async () => {
  const [authority] = await Promise.all([certificate(folder, 'authority'), certificate(folder, 'stranger')]);
  await certificate(folder, 'server', { host: 'localhost', authority });
  await certificate(folder, 'certified', { authority });
});

afterAll(async () => {
  await server.close();
  rmSync(folder, { recursive: true });
});

/** Whether the connection is encrypted, or why there is none. */
async function outcome(parameters: Record<string, string>) {
  try {
    const client = await connect(withParameters(server.url, parameters));
    const { rows } = await client.query('SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()');
    await client.end();
    return rows[0].ssl ? 'encrypted' : 'plain';
  } catch (error) {
    return (error as Error).message;
  }
}

async function servesWith(parameters: Record<string, string>) {
  const stage = new Stage(await createSite());
  try {
    await plansALine(await stage.serve({ DATABASE_URL: withParameters(server.url, parameters) }));
  } finally {
    await stage.close();
  }
}

describe('a server without TLS', () => {
  beforeAll(async () => (await server.start()).sql('CREATE ROLE certified LOGIN'));

  it('is refused by sslmode=require', async () => {
    expect(await outcome({ sslmode: 'require' })).toMatch(/does not support SSL.*sslmode=prefer/);
  });

  it('will do for sslmode=prefer', () => servesWith({ sslmode: 'prefer' }));
});

describe('a server that wants TLS, with a private authority', () => {
  beforeAll(async () => {
    await server.stop();
    server.write('server.key', readFileSync(file('server', 'key')));
    server.write('server.crt', readFileSync(file('server')));
    server.write('root.crt', readFileSync(file('authority')));
    server.write('postgresql.auto.conf', `ssl = on\nssl_ca_file = 'root.crt'\n`);
    server.write('pg_hba.conf', 'hostssl all certified all cert\nhostssl all all all scram-sha-256\n');
    await server.start();
  });

  const [trusted, byName] = [{ sslrootcert: file('authority') }, { host: 'localhost' }];
  const certified = { sslmode: 'require', user: 'certified' };

  it.each<[string, Record<string, string>, RegExp]>([
    ['no sslmode', {}, /no encryption.*add sslmode/],
    ['allow', { sslmode: 'allow' }, /^encrypted/],
    ['prefer', { sslmode: 'prefer' }, /^encrypted/],
    ['require', { sslmode: 'require' }, /^encrypted/],
    ["the driver's own no-verify", { sslmode: 'no-verify' }, /^encrypted/],
    ["require with the driver's own switch", { sslmode: 'require', uselibpqcompat: 'true' }, /^encrypted/],
    [
      'require with another authority',
      { sslmode: 'require', sslrootcert: file('stranger') },
      /authority in sslrootcert/,
    ],
    ['verify-ca under any name', { sslmode: 'verify-ca', ...trusted }, /^encrypted/],
    ['verify-ca with no authority', { sslmode: 'verify-ca', ...byName }, /authority in sslrootcert/],
    ['verify-full', { sslmode: 'verify-full', ...trusted, ...byName }, /^encrypted/],
    ['verify-full under another name', { sslmode: 'verify-full', ...trusted }, /by the name on the certificate/],
    ["the system's authorities", { sslrootcert: 'system', ...byName }, /authority in sslrootcert/],
    ['a file that is missing', { sslmode: 'verify-full', sslrootcert: join(folder, 'absent.pem') }, /absent\.pem/],
    [
      'a client certificate',
      { ...certified, sslcert: file('certified'), sslkey: file('certified', 'key') },
      /^encrypted/,
    ],
    ['no client certificate', certified, /sslcert and sslkey/],
  ])('answers %s', async (_, parameters, expected) => {
    expect(await outcome(parameters)).toMatch(expected);
  });

  it('takes the mode from PGSSLMODE', async () => {
    process.env.PGSSLMODE = 'require';
    expect(await outcome({}).finally(() => delete process.env.PGSSLMODE)).toBe('encrypted');
  });

  it('serves with sslmode=require', () => servesWith({ sslmode: 'require' }));
});
