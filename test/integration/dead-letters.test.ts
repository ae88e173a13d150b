import { monday, oneProduct, tuesday } from '../support/lines';
import { Mes } from '../support/mes';
import { usePlant } from '../support/plant';
import { until } from '../support/until';

const plant = usePlant({ kafka: true });
const counts = (query = '') => plant.get(`/v1/dead-letters/counts?${query}`);
const bulk = async (path: string) => (await plant.send('POST', `/v1/dead-letters/${path}`)).body;

/** More than are replayed at once. */
const UPDATES = 1100;

beforeAll(async () => {
  const mes = new Mes(plant.site);
  const update = (lineId: string, date: string, A: number) => ({
    partition: 0,
    value: JSON.stringify({ lineId, date, demand: { A } }),
  });
  await mes.publish('demand-updates', [
    ...Array.from({ length: UPDATES }, (_, at) => update('north', monday, at + 1)),
    update('north', tuesday, -1),
    ...[1, -1, -2].map((quantity) => update('south', monday, quantity)),
    { partition: 0, key: 'west', value: '<order/>' },
    { partition: 0, key: Buffer.from([255, 0]), value: '100%' },
  ]);
  await mes.close();
  await until('the dead letters', async () => (await counts()).count === UPDATES + 6);
});

it('counts and lists them by line and by reason, going by the key where no line was noted', async () => {
  await plant.site.sql(`UPDATE dead_letters SET line_id = NULL WHERE line_id = 'west'`);

  expect((await counts()).lines).toEqual([
    { lineId: 'north', count: UPDATES + 1 },
    { lineId: 'south', count: 3 },
    { lineId: 'west', count: 1 },
  ]);
  expect((await counts('reason=NEGATIVE')).reasons).toEqual([{ reason: 'demand.A: must not be negative', count: 3 }]);
  expect((await plant.get('/v1/dead-letters?lineId=west')).items).toMatchObject([
    { lineId: 'west', value: '<order/>' },
  ]);
  expect(await counts('reason=un_nown%00')).toEqual({ count: 0, newestId: null, lines: [], reasons: [] });
});

it.each(['dismiss', 'dismiss?lineId=', 'dismiss?reason=%20', 'dismiss?all&line=north', 'dismiss?all=false', 'replay'])(
  'refuses %s, which does not say which are meant',
  async (path) => {
    expect(await bulk(path)).toMatchObject({ status: 400 });
  },
);

it("replays a line's, oldest first, and keeps those that are refused again", async () => {
  const north = await plant.line(oneProduct, 'north');
  const [{ id: tenth }] = await plant.site.sql('SELECT id FROM dead_letters ORDER BY id OFFSET 9 LIMIT 1');

  expect(await bulk(`replay?lineId=north&upTo=${tenth}`)).toEqual({ replayed: 10, refused: 0, nextCursor: null });
  expect(await north.demandOn(monday)).toEqual({ A: 10 });
  expect(await bulk('replay?lineId=north')).toEqual({ replayed: UPDATES - 10, refused: 1, nextCursor: null });

  expect(await north.demandOn(monday)).toEqual({ A: UPDATES });
  expect([(await counts()).count, (await counts('state=replayed')).count]).toEqual([6, UPDATES]);
});

it('goes on after a cursor', async () => {
  const { newestId } = await counts('lineId=south');

  expect(await bulk(`replay?all&cursor=${newestId}`)).toMatchObject({ replayed: 0, refused: 2 });
});

it('dismisses by reason and line, and a replay of all then leaves those out', async () => {
  expect(await bulk('dismiss?lineId=south&reason=unknown line')).toEqual({ dismissed: 1 });
  expect(await bulk('dismiss?reason=negative')).toEqual({ dismissed: 3 });
  const south = await plant.line(oneProduct, 'south');

  expect(await bulk('replay?all')).toMatchObject({ replayed: 0, refused: 2 });

  expect(await south.demandOn(monday)).toBeUndefined();
  expect(await plant.site.sql(`SELECT id FROM dead_letters WHERE (state = 'open') <> (settled_at IS NULL)`)).toEqual(
    [],
  );
});
