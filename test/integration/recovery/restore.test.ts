import type { KafkaMessage } from 'kafkajs';
import { Line } from '../../support/api';
import { backUp } from '../../support/backup';
import { useCommandLine } from '../../support/command';
import { friday, monday, oneProduct, runTimes, thursday, tuesday, wednesday } from '../../support/lines';
import { cloudEvent, DAY_CLOSED, eventsOf, Mes } from '../../support/mes';
import { Plant } from '../../support/plant';
import { until } from '../../support/until';

const commandLine = useCommandLine();
const plant = new Plant({ kafka: true });
const [early, late, books, shop, typed, idle, added] = ['early', 'late', 'books', 'shop', 'typed', 'idle', 'added'].map(
  (id) => new Line(plant, id),
);
/** Its outlets take some of what it makes, which only a plan says. */
const tight = { ...oneProduct, frozenDays: 1, products: [{ id: 'A', rate: 10, outletLimit: 15, stockLimit: 60 }] };
const withBatches = {
  ...oneProduct,
  products: ['A', 'B'].map((id) => ({ id, outletLimit: 5, stockLimit: 60, maxDelayDays: 2 })),
  batches: [
    { id: 'both', rates: { A: 10, B: 2 }, changeoverTime: 1 },
    { id: 'only-B', rates: { B: 10 }, changeoverTime: 1, mounted: true },
  ],
};

let mes: Mes;
let published: KafkaMessage[];
let before: { books: unknown; shop: unknown; letters: object[]; versions: Map<Line, number> };
let outputs: Record<'dryRun' | 'first' | 'second', { status: number; stdout: string; stderr: string }>;

const recover = (...flags: string[]) => commandLine.run(['recover', ...flags], { env: plant.site.env });
const letters = async () => (await plant.get('/v1/dead-letters?state=all')).items;
const versionsOf = (line: Line): number[] => eventsOf(published, line.id).map(({ data }) => data.version);

async function send(line: Line, date: string, A: number) {
  await mes.sendDemand({ lineId: line.id, date, demand: { A } });
  await until('the demand', async () => (await line.demandOn(date))?.A === A);
  await line.settled();
}

async function closeAsPlanned(line: Line, date: string) {
  await mes.publish('production-reports', [cloudEvent({ lineId: line.id, date }, { type: DAY_CLOSED })]);
  await until('the report', async () => (await line.get('/status')).firstOpenDay > date);
  await line.settled();
}

/** Sends 77, which is refused. Then the line is set up, and the dead letter dismissed. */
async function refusedAndDismissed(line: Line) {
  await mes.sendDemand({ lineId: line.id, date: monday, demand: { A: 77 } });
  const letter = await until('the dead letter', async () => (await plant.get('/v1/dead-letters')).items[0]);
  await line.set(oneProduct);
  await plant.ok('DELETE', `/v1/dead-letters/${letter.id}`);
}

async function booksOf(line: Line) {
  const range = `?from=${monday}&to=${friday}`;
  const { problem, plan } = await line.planned();
  return {
    demand: (await line.get(`/demand${range}`)).items,
    reports: (await line.get(`/closed-days${range}`)).items,
    pastDays: (await line.get(`/past-days${range}`)).items,
    morning: [problem.products, problem.batches],
    runTimes: runTimes(plan),
  };
}

async function stopWhenAllIsPublished() {
  const unsent = 'SELECT FROM outbox UNION ALL SELECT FROM dead_letters WHERE NOT published';
  await until('all to be published', async () => (await plant.site.sql(unsent)).length === 0);
  await plant.stop();
}

beforeAll(async () => {
  await plant.start();
  mes = new Mes(plant.site);
  published = await mes.listen('plan-ready');
  await refusedAndDismissed(early);
  await early.sendDemand({ date: monday, demand: { A: 5 } });
  for (const line of [late, typed, idle]) {
    await line.set(oneProduct);
    await send(line, monday, 5);
  }
  await books.set(tight);
  await send(books, monday, 20);
  await shop.set(withBatches);
  await send(shop, monday, 20);
  await stopWhenAllIsPublished();
  const restore = await backUp(plant.site);

  await plant.start();
  await plant.ok('DELETE', late.path);
  await refusedAndDismissed(late);
  // The pin is lost with the restore, so only the published plan says what Tuesday ran.
  await books.pin(tuesday, 1);
  await send(books, tuesday, 30);
  await send(books, wednesday, 150);
  await closeAsPlanned(books, monday);
  await closeAsPlanned(books, tuesday);
  await send(books, wednesday, 40);
  await send(books, thursday, 90);
  await send(shop, tuesday, 300);
  await send(shop, thursday, 150);
  await closeAsPlanned(shop, tuesday);
  await typed.sendDemand({ date: tuesday, demand: { A: 40 } });
  await typed.close({ date: monday, stock: { A: 12 } });
  await typed.settled();
  await added.set(oneProduct);
  await send(added, monday, 10);
  await send(added, monday, 20);
  const versions = new Map<Line, number>();
  for (const line of [early, late, books, typed, idle, added])
    versions.set(line, (await line.settled()).latest.version);
  before = { books: await booksOf(books), shop: await booksOf(shop), letters: await letters(), versions };
  await stopWhenAllIsPublished();

  await restore();
  outputs = { dryRun: await recover('--dry-run'), first: await recover(), second: await recover('--json') };
  await plant.start();
}, 240_000);

afterAll(async () => {
  await mes?.close();
  await plant.remove();
});

it('applies no dismissed dead letter over its correction, whether from before the backup or after', async () => {
  expect([await early.demandOn(monday), await late.demandOn(monday)]).toEqual([{ A: 5 }, { A: 5 }]);
  const [sinceBackup, inBackup] = before.letters;
  expect((await letters()).filter(({ lineId }: any) => lineId !== added.id)).toEqual([
    { ...sinceBackup, state: 'open', receivedAt: expect.any(String) },
    inBackup,
  ]);
});

it('gives days that were closed as planned the plans that had been published, and so the same stock', async () => {
  const recovered = await booksOf(books);
  expect(recovered).toEqual(before.books);
  expect(recovered.pastDays.find(({ date }: any) => date === tuesday).actual.runTime).toBe(1);
});

it('gives a shop its runs, waiting orders and mounted batch back', async () => {
  const recovered = await booksOf(shop);
  expect(recovered).toEqual(before.shop);
  expect(recovered.morning).toMatchObject([
    [{ backlog: [{ date: tuesday }] }, {}],
    [{ mounted: true }, {}],
  ]);
});

it('goes on above every version that was published, and answers 410 for those in between', async () => {
  await added.set(oneProduct);
  await plant.ok('POST', '/v1/dead-letters/replay?lineId=added');
  for (const line of [books, typed, added]) {
    const last = before.versions.get(line)!;
    await until(`${line.id} to publish`, () => versionsOf(line).includes(last + 1));
    expect(new Set(versionsOf(line)).size).toBe(versionsOf(line).length);
    expect((await plant.send('GET', `${line.path}/plans/${last}`)).status).toBe(410);
    // Its readers hold a plan that this database has never seen.
    const { data } = eventsOf(published, line.id).find((event) => event.data.version === last + 1);
    expect(data.changedDates).toEqual(data.plan.days.map(({ date }: any) => date));
  }
  expect((await idle.settled()).latest.version).toBe(before.versions.get(idle));
});

it('says what it took in, and what it could not', () => {
  const { status, stdout, stderr } = outputs.first;
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toContain('Took in 12 messages since the backup, 3 of them as dead letters.');
  expect(stdout).toContain('added: versions 1 to 2 are not in the history, and the next is 3.');
  expect(stdout.split('\n').filter((line) => line.startsWith('- '))).toEqual([
    '- Whatever came over HTTP or the dashboard since the backup: settings, pins, files, demand, reports.',
    '- Whether dead letters were replayed or dismissed since. None was applied: decide on 3 open ones.',
    '- added: the line is not in the backup. Create it, and then replay its dead letters.',
    `- typed: demand on ${tuesday} is A 0, planned with 40.`,
    `- typed: it had moved on past ${monday}, but that day has no report.`,
    `- typed: stock on the morning of ${tuesday} is A 95, planned with 12.`,
  ]);
});

it('changes nothing in a dry run, nor when it is run again', () => {
  expect(outputs.dryRun.stdout).toMatch(
    /^Kafka has 12 messages since the backup.*added: the line is not in the backup/s,
  );
  expect(JSON.parse(outputs.second.stdout)).toMatchObject({ messages: 0, gaps: [], lines: [], openDeadLetters: 3 });
});
