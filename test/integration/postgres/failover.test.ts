import { Ledger } from '../../support/faults/ledger';
import { FaultProxy } from '../../support/faults/proxy';
import { openEventStream } from '../../support/event-stream';
import { OwnServer } from '../../support/postgres/own-server';
import { databaseIs, staged } from '../../support/postgres/stage';
import { until } from '../../support/until';

staged(
  'leaves a primary that has become a standby, in every role, and loses nothing',
  async (stage) => {
    const first = await stage.closing(new OwnServer()).start();
    await first.stop();
    const second = stage.closing(first.copy());
    await second.startAsStandbyOf(await first.start());

    // Stands for a name in DNS: a change of its target moves no connection that is open.
    const name = await stage.closing(new FaultProxy(first.address)).start();
    const url = new URL(first.url);
    url.host = name.address;
    const api = await stage.serve({ DATABASE_URL: url.href, ROLES: 'api' });
    await stage.serve({ DATABASE_URL: url.href, ROLES: 'intake,planner,relay' });
    const ledger = await Ledger.open(api, stage.mes(), 2);
    const stream = stage.closing(await openEventStream(api, '?lineId=line-1'));
    await ledger.publish();
    await ledger.audit(api);

    // A clean stop waits until the standby has everything.
    await until(
      'replication',
      async () => (await first.sql(`SELECT FROM pg_stat_replication WHERE state = 'streaming'`)).length,
    );
    await first.stop();
    await second.sql('SELECT pg_promote()');
    await first.startAsStandbyOf(second);
    Object.assign(name.target, first.address);

    await databaseIs(api, /read-only/);
    await ledger.publish();
    const request = ledger.request();
    expect((await request(api)).status).toBe(503);
    expect((await api.get('/v1/lines')).items).toHaveLength(2);

    Object.assign(name.target, second.address);
    await databaseIs(api);
    expect((await request(api)).status).toBe(202);
    const [versions] = await ledger.audit(api);
    await until('the stream', () => stream.events.length === versions);
  },
  { kafka: true },
);
