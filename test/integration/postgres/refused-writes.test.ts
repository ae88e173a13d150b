import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from 'pg';
import { DemandService } from '../../../src/service/demand/demand.service';
import { Ledger } from '../../support/faults/ledger';
import { monday, oneProduct, thursday, tuesday, wednesday } from '../../support/lines';
import { cloudEvent } from '../../support/mes';
import { databaseIs, staged, withParameters, type Stage } from '../../support/postgres/stage';
import { until } from '../../support/until';

/** Runs `body` before each row goes into one of the tables. Returns the way to end that. */
async function beforeInsert({ site }: Stage, tables: string[], body: string) {
  await site.sql(`CREATE FUNCTION fault() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN ${body}; RETURN NEW; END $$`);
  for (const table of tables)
    await site.sql(`CREATE TRIGGER fault BEFORE INSERT ON ${table} FOR EACH ROW EXECUTE FUNCTION fault()`);
  return () =>
    site.sql(`CREATE OR REPLACE FUNCTION fault() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END'`);
}

const hasty = ({ url }: Stage) => ({ DATABASE_URL: withParameters(url, { statement_timeout: '1500' }) });

staged('is not ready from a write that finds the disk full until one fits again', async (stage) => {
  const api = await stage.serve({ ROLES: 'api' });
  const line = await api.line(oneProduct);
  await stage.site.sql('CREATE SEQUENCE refusals');
  const makeRoom = await beforeInsert(
    stage,
    ['day_demand', 'applied_events'],
    `PERFORM nextval('refusals'); RAISE disk_full`,
  );
  const post = () => api.send('POST', `${line.path}/demand`, { date: monday, demand: { A: 70 } });

  expect((await post()).status).toBe(503);
  // No more requests come, as behind a load balancer. The second refusal is of its own trial.
  await until('a trial write', async () => {
    await databaseIs(api, /disk is full/);
    return (await stage.site.sql('SELECT FROM refusals WHERE last_value > 1')).length;
  });
  expect((await api.send('GET', '/health/ready')).status).toBe(503);

  await makeRoom();
  await databaseIs(api);
  expect(await stage.site.sql('SELECT FROM applied_events')).toEqual([]);
  expect((await post()).status).toBe(202);
});

staged(
  'halves a batch that passes the time limit, and sets aside only the event that always does',
  async (stage) => {
    const api = await stage.serve({ ROLES: 'api' });
    const line = await api.line(oneProduct);
    await beforeInsert(
      stage,
      ['day_demand'],
      `PERFORM pg_sleep(CASE NEW.date WHEN '${wednesday}' THEN 600 ELSE 0 END)`,
    );
    const dates = [monday, tuesday, wednesday, thursday];
    await stage.serve({ ...hasty(stage), ROLES: 'intake' });

    await stage.mes().publish(
      'demand-updates',
      dates.map((date) => cloudEvent({ lineId: line.id, date, demand: { A: 1 } })),
    );

    await until('the last event', () => line.demandOn(thursday), 120);
    expect((await line.get('/demand')).items.map(({ date }: any) => date)).toEqual([monday, tuesday, thursday]);
    expect((await api.get('/v1/dead-letters')).items).toMatchObject([
      { reason: expect.stringMatching(/statement timeout/) },
    ]);
  },
  { kafka: true },
);

staged(
  'halves a batch whose work between two statements passes the limit on an idle transaction',
  async (stage) => {
    const api = await stage.serve({ ROLES: 'api' });
    const line = await api.line(oneProduct, 'laborious');
    const { record } = DemandService.prototype;
    const slowed = jest.spyOn(DemandService.prototype, 'record');
    stage.atEnd(() => slowed.mockRestore());
    slowed.mockImplementation(async function (this: DemandService, change, received) {
      if (change.lines.has(line.id) && received.length > 2) await sleep(3500);
      return record.call(this, change, received);
    });
    const DATABASE_URL = withParameters(stage.url, { idle_in_transaction_session_timeout: '3000' });
    await stage.serve({ DATABASE_URL, ROLES: 'intake' });

    const dates = [monday, tuesday, wednesday, thursday];
    await stage.mes().sendDemand(...dates.map((date) => ({ lineId: line.id, date, demand: { A: 1 } })));

    await until('all the events', async () => (await line.get('/demand')).items.length === dates.length, 90);
    expect((await api.get('/v1/dead-letters')).items).toEqual([]);
  },
  { kafka: true },
);

staged('purges a history that is too long for one statement', async (stage) => {
  const api = await stage.serve({ ROLES: 'api' });
  const line = await api.line(oneProduct);
  await stage.site.sql(`
    INSERT INTO causes (line_id, change, cause) SELECT '${line.id}', n, '{}' FROM generate_series(1, 5000) AS n;
    CREATE FUNCTION overrun() RETURNS trigger LANGUAGE plpgsql AS $$
      BEGIN IF (SELECT count(*) FROM gone) > 3000 THEN RAISE query_canceled; END IF; RETURN NULL; END $$;
    CREATE TRIGGER overrun AFTER DELETE ON causes REFERENCING OLD TABLE AS gone EXECUTE FUNCTION overrun()`);

  await api.ok('DELETE', line.path);
  await api.ok('DELETE', `${line.path}?purge=true`);

  expect(await stage.site.sql('SELECT FROM causes')).toEqual([]);
});

staged('shows the failure of a line whose version always passes the time limit', async (stage) => {
  const api = await stage.serve({ ROLES: 'api' });
  await stage.serve({ ...hasty(stage), ROLES: 'planner' });
  const speedUp = await beforeInsert(stage, ['plan_versions'], 'PERFORM pg_sleep(600)');
  const line = await api.line(oneProduct);
  await line.sendDemand({ date: monday, demand: { A: 70 } });

  const failure = await until('the failure', async () => (await line.get('/status')).failure);

  expect(failure.message).toMatch(/took too long.*statement_timeout/);
  await speedUp();
  await until('the plan', () => line.get('/plans/1'));
});

staged(
  "takes a long wait for another session's lock as an outage",
  async (stage) => {
    const api = await stage.serve({ ROLES: 'api,planner,relay' });
    await stage.serve({ ...hasty(stage), ROLES: 'intake' });
    const ledger = await Ledger.open(api, stage.mes(), 1);
    const holder = new Client(stage.url);
    stage.atEnd(() => holder.end());
    await holder.connect();
    await holder.query('BEGIN; SELECT FROM lines FOR UPDATE');

    await ledger.publish();
    await until('the wait to end', () => /lock timeout.*Events could not be stored/.test(stage.log.text()));
    await holder.query('ROLLBACK');

    await ledger.audit(api);
  },
  { kafka: true },
);
