import { migrate } from '../../../src/platform/database/migrate';
import { openEventStream } from '../../support/event-stream';
import { Ledger } from '../../support/faults/ledger';
import { startPgBouncer } from '../../support/postgres/pgbouncer';
import { databaseIs, plansALine, staged, withParameters } from '../../support/postgres/stage';
import { query } from '../../support/site';
import { until } from '../../support/until';

const REFUSAL = /pooler in transaction or statement mode.*pool_mode = session/;

staged('works in session mode, on a server in another time zone', async (stage) => {
  await stage.site.sql(`ALTER DATABASE ${stage.database} SET TimeZone = 'America/Recife'`);
  const { url } = stage.closing(await startPgBouncer(stage.url, { pool_mode: 'session' }));
  const api = await stage.serve({ DATABASE_URL: withParameters(url, { statement_timeout: '30000' }) });
  const stream = stage.closing(await openEventStream(api));

  const { line } = await plansALine(api);

  // This stream has nothing but LISTEN to go by.
  await until('the signal', () => stream.events[0]?.id === `${line.id}/1`);
});

for (const settings of [
  { pool_mode: 'transaction', server_round_robin: 0 },
  { pool_mode: 'transaction', server_round_robin: 1 },
  { pool_mode: 'statement', server_round_robin: 0 },
]) {
  staged(`refuses to start with ${JSON.stringify(settings)}, and says why`, async (stage) => {
    const { url } = stage.closing(await startPgBouncer(stage.url, settings));
    const inSeveralSessions = () =>
      Promise.all(
        [1, 2, 3].map(() => query(url, `SELECT pg_sleep(0.2), current_setting('enable_seqscan') AS seqscan`)),
      );
    await inSeveralSessions();

    await expect(migrate(url)).rejects.toThrow(REFUSAL);
    await expect(stage.serve({ DATABASE_URL: url })).rejects.toThrow(REFUSAL);
    await migrate(stage.url);
    await expect(stage.serve({ DATABASE_URL: url, MIGRATE: 'off' })).rejects.toThrow(REFUSAL);

    expect(stage.log.text()).not.toContain('Waiting for the database');
    expect((await inSeveralSessions()).flat().map(({ seqscan }) => seqscan)).toEqual(['on', 'on', 'on']);
  });
}

staged(
  'makes no dead letter when the mode changes under it',
  async (stage) => {
    const bouncer = stage.closing(await startPgBouncer(stage.url, { pool_mode: 'session' }));
    const api = await stage.serve({ DATABASE_URL: bouncer.url });
    const ledger = await Ledger.open(api, stage.mes(), 2);
    await ledger.publish();
    await ledger.planned(api);

    await bouncer.tell(`SET pool_mode = 'transaction'`);
    await ledger.publish();
    await databaseIs(api, /pooler is not in session mode/);
    await ledger.publish();

    await bouncer.tell(`SET pool_mode = 'session'`);
    await databaseIs(api);
    await ledger.audit(api);
  },
  { kafka: true },
);

staged('does not wait for a pooler that refuses the password or the options', async (stage) => {
  const { url } = stage.closing(await startPgBouncer(stage.url, {}));
  const serve = (parameters: Record<string, string>) => stage.serve({ DATABASE_URL: withParameters(url, parameters) });

  await expect(serve({ password: 'mistyped' })).rejects.toThrow(/authentication failed/);
  await expect(serve({ options: '-c work_mem=8MB' })).rejects.toThrow(/take options out of DATABASE_URL/);
  expect(stage.log.text()).not.toContain('Waiting for the database');
});
