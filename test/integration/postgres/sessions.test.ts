import { migrate } from '../../../src/platform/database/migrate';
import { databaseIs, plansALine, staged, withParameters, type Stage } from '../../support/postgres/stage';
import { query } from '../../support/site';

async function newRole(stage: Stage, suffix = 'role') {
  const name = `${stage.database}_${suffix}`;
  await stage.site.sql(`CREATE ROLE ${name} LOGIN PASSWORD 'secret'`);
  stage.atEnd(() => stage.site.sql(`DROP OWNED BY ${name} CASCADE; DROP ROLE ${name}`));
  return { name, url: withParameters(stage.url, { user: name, password: 'secret' }) };
}

async function schemasWithTables({ site }: Stage) {
  return (await site.sql(`SELECT schemaname FROM pg_tables WHERE tablename = 'lines'`)).map((row) => row.schemaname);
}

for (const zone of ['America/Recife', 'Asia/Tokyo']) {
  staged(`plans at once and keeps true times with options in the URL, on a server in ${zone}`, async (stage) => {
    for (const setting of [
      `TimeZone = '${zone}'`,
      `DateStyle = 'German, DMY'`,
      `default_transaction_isolation = 'serializable'`,
    ])
      await stage.site.sql(`ALTER DATABASE ${stage.database} SET ${setting}`);
    const before = Date.now();
    const api = await stage.serve({ DATABASE_URL: withParameters(stage.url, { options: '-c work_mem=8MB' }) });

    const { planned } = await plansALine(api);

    const [{ ms }] = await stage.site.sql('SELECT extract(epoch FROM created_at) * 1000 AS ms FROM plan_versions');
    expect(Date.parse(planned.createdAt)).toBe(Number(ms));
    expect(Number(ms)).toBeGreaterThanOrEqual(before);
    expect(Number(ms)).toBeLessThanOrEqual(Date.now());
  });
}

staged('lives in the schema named after a role that has no right to public', async (stage) => {
  const { name, url } = await newRole(stage);
  await stage.site.sql(`CREATE SCHEMA AUTHORIZATION ${name}; REVOKE ALL ON SCHEMA public FROM PUBLIC`);
  const api = await stage.serve({ DATABASE_URL: url });

  await plansALine(api);

  expect((await api.get('/v1/dead-letters')).items).toEqual([]);
  expect(await schemasWithTables(stage)).toEqual([name]);
});

staged('follows a search_path in the URL', async (stage) => {
  await stage.site.sql('CREATE SCHEMA "Plant.North"');

  await plansALine(
    await stage.serve({ DATABASE_URL: withParameters(stage.url, { options: '-c search_path="Plant.North"' }) }),
  );

  expect(await schemasWithTables(stage)).toEqual(['Plant.North']);
});

staged('keeps to its tables when the search_path changes', async (stage) => {
  const first = await stage.serve();
  const { line } = await plansALine(first);
  await first.stop();
  await stage.site.sql(`CREATE SCHEMA other; ALTER DATABASE ${stage.database} SET search_path = other`);

  const api = await stage.serve();

  expect((await api.get(`${line.path}/plans/latest`)).version).toBe(1);
  expect(await schemasWithTables(stage)).toEqual(['public']);
});

staged('names the right that a role lacks, and runs with those that the manual lists', async (stage) => {
  const [owner, service] = [await newRole(stage, 'owner'), await newRole(stage, 'service')];
  await expect(stage.serve({ DATABASE_URL: owner.url })).rejects.toThrow(/permission denied.*GRANT USAGE, CREATE/);

  await stage.site.sql(`GRANT USAGE, CREATE ON SCHEMA public TO ${owner.name}`);
  await query(
    owner.url,
    `ALTER DEFAULT PRIVILEGES GRANT SELECT, INSERT, UPDATE, DELETE ON TABLES TO ${service.name};
     ALTER DEFAULT PRIVILEGES GRANT USAGE ON SEQUENCES TO ${service.name}`,
  );
  await migrate(owner.url);
  const api = await stage.serve({ DATABASE_URL: service.url });
  await plansALine(api);

  await query(owner.url, `REVOKE ALL ON ALL TABLES IN SCHEMA public FROM ${service.name}`);
  await databaseIs(api, /role may not/);
  expect((await api.send('GET', '/v1/lines')).status).toBe(503);
});

staged('is not ready until every migration is applied', async (stage) => {
  const api = await stage.serve({ MIGRATE: 'off' });
  await databaseIs(api, /run "batch-planner migrate"/);
  const last = (await migrate(stage.url)).at(-1);
  await databaseIs(api);
  await plansALine(api);

  await stage.site.sql('DELETE FROM _prisma_migrations WHERE migration_name = $1', [last]);
  await databaseIs(await stage.serve({ MIGRATE: 'off' }), /out of date/);
});
