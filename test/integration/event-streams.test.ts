import { lengthen, openEventStream, readerThatNeverReads } from '../support/event-stream';
import { metric } from '../support/faults/metrics';
import { monday } from '../support/lines';
import { plansALine, staged } from '../support/postgres/stage';
import { until } from '../support/until';

staged('drops the readers that never read when they hold too much, and serves the others meanwhile', async (stage) => {
  const api = await stage.serve();
  const { line } = await plansALine(api);
  await lengthen(stage.site, line, 20);
  // A few more than fit in the memory that streams share.
  const stalled = await Promise.all(Array.from({ length: 85 }, () => readerThatNeverReads(api, line)));
  for (const reader of stalled) stage.closing(reader);

  const live = stage.closing(await openEventStream(api, `?lineId=${line.id}`));
  await line.sendDemand({ date: monday, demand: { A: 5 } });
  await until('the new version', () => live.events[0]?.id === `${line.id}/21`);

  await until('readers to be dropped', async () => (await metric(api, 'event_streams')) < 80, 120);
  const resumed = stage.closing(await openEventStream(api, `?lineId=${line.id}`, { 'last-event-id': '0' }));
  await until('the history', () => resumed.events.length >= 21);
  expect(resumed.events.map(({ event }) => event.data.version)).toEqual(Array.from({ length: 21 }, (_, n) => n + 1));

  await api.stop();
  expect(stage.log.text()).not.toContain('Stopping without it');
});

staged('caps the streams, and gives no caller more than half of them', async (stage) => {
  const api = await stage.serve({ MAX_EVENT_STREAMS: '4', API_KEYS: 'a:viewer:a,b:viewer:b,c:viewer:c' });
  const open = async (key: string) => stage.closing(await openEventStream(api.as(key)));
  const refusal = async (key: string) => {
    const { status, headers, body } = await api.as(key).send('GET', '/v1/plan-events');
    return [status, headers.get('retry-after'), body.detail];
  };
  for (let n = 0; n < 3; n++) expect((await api.as('a').send('HEAD', '/v1/plan-events')).status).toBe(200);

  const [first] = [await open('a'), await open('a')];
  expect(await refusal('a')).toEqual([429, '5', 'The limit of 2 event streams for one caller is reached.']);
  for (let n = 0; n < 2; n++) expect((await open('b')).response.status).toBe(200);
  expect(await refusal('c')).toEqual([429, '5', 'The limit of 4 event streams is reached.']);

  first.close();
  await until('its place to come free', async () => (await open('c')).response.status === 200);
});

staged('sends only the names of versions where that is all a reader wants', async (stage) => {
  const api = await stage.serve({ CORS_ORIGINS: 'https://wall.example' });
  const ofAll = stage.closing(await openEventStream(api, '?brief=true', { origin: 'https://wall.example' }));
  const { line } = await plansALine(api);
  const ofLine = stage.closing(await openEventStream(api, `?brief&lineId=${line.id}`, { 'last-event-id': '0' }));

  for (const { events } of [ofAll, ofLine]) {
    await until('the event', () => events.length);
    expect(events).toEqual([{ id: `${line.id}/1`, event: { lineId: line.id, version: 1 } }]);
  }
  expect(ofAll.response.headers.get('access-control-allow-origin')).toBe('https://wall.example');
});

staged('steps over a version that went between its signal and its reading', async (stage) => {
  const api = await stage.serve();
  const stream = stage.closing(await openEventStream(api));
  const { line } = await plansALine(api);
  await until('the event', () => stream.events.length);

  await stage.site.sql(`NOTIFY version_stored, 'purged/1'; NOTIFY version_stored, 'purged/2'`);
  for (const A of [2, 3]) await line.sendDemand({ date: monday, demand: { A } }).then(() => line.settled());

  await until('the events', () => stream.events.at(-1)?.id === `${line.id}/3`);
  expect(stream.events.map(({ event }) => event.data.version)).toEqual([1, 2, 3]);
});
