import { grouped } from '../../src/input/limits';
import { dateOf, seeded, tight, times } from '../../test/support/solver/generators';
import { median, peakMib, secondsOf, type Figure } from './figures';
import { lineOf, Rig } from './rig';

const PROBLEM = tight(10, 14, 1);
const FIRST_PRODUCT = PROBLEM.products[0]!.id;
const ROUNDS = 3;
const TABLES = ['day_demand', 'causes', 'applied_events'];

interface Load {
  updates: number;
  lines: number;
}

interface Run {
  seconds: number;
  mib: number;
  bytes: string;
}

const FULL: Load = { updates: 100_000, lines: 1000 };
const named = ({ updates, lines }: Load): string => `${grouped(updates)} updates over ${grouped(lines)} lines`;

/**
 * Every update is on the topic before the clock starts, and each is for another line and date. A later pass corrects every
 * quantity of the first. Returns the first product's total.
 */
async function preload(rig: Rig, { updates, lines }: Load, pass: number): Promise<number> {
  const draw = seeded(pass);
  let total = 0;
  for (let from = 0; from < updates; from += 2000) {
    const batch = times(Math.min(2000, updates - from), (at) => ({
      lineId: `line-${(from + at) % lines}`,
      date: dateOf(Math.floor((from + at) / lines)),
      demand: Object.fromEntries(PROBLEM.products.map(({ id, rate }) => [id, draw(0, 100 * rate)])),
    }));
    for (const { demand } of batch) total += demand[FIRST_PRODUCT]!;
    await rig.mes.sendDemand(...batch);
  }
  return total;
}

async function createLines(rig: Rig, { lines }: Load): Promise<void> {
  const service = await rig.serve({ ROLES: 'api,planner' });
  for (let from = 0; from < lines; from += 10)
    await Promise.all(times(10, (at) => service.api.line(lineOf(PROBLEM), `line-${from + at}`)));
  await rig.published();
  await service.stop();
}

async function noneLost(rig: Rig, table: string, { updates }: Load, total: number): Promise<void> {
  const [stored] = await rig.site.sql(
    `SELECT count(*)::int, sum((demand::json ->> $1)::float8) AS total FROM ${table}`,
    [FIRST_PRODUCT],
  );
  if (stored.count !== updates || stored.total !== total)
    throw new Error(`${table} holds ${stored.count} of ${updates} updates, and ${stored.total} of ${total} units`);
}

/** The seconds of each pass. */
function bare(load: Load, passes: number): Promise<number[]> {
  return Rig.use(async (rig) => {
    const seconds: number[] = [];
    for (let pass = 1; pass <= passes; pass++) {
      const total = await preload(rig, load, pass);
      const stop = await rig.bareConsumer();
      seconds.push(await secondsOf(() => rig.consumed(pass * load.updates)));
      await noneLost(rig, 'bare', load, total);
      await stop();
    }
    return seconds;
  });
}

/** With `planned`, the process has every role, and the clock stops when the last line's last plan is on Kafka. */
function service(load: Load, passes: number, planned: boolean = false): Promise<Run[]> {
  return Rig.use(async (rig) => {
    await createLines(rig, load);
    const runs: Run[] = [];
    for (let pass = 1; pass <= passes; pass++) {
      const total = await preload(rig, load, pass);
      const served = await rig.serve(planned ? {} : { ROLES: 'intake' });
      const seconds = await secondsOf(async () => {
        await rig.consumed(pass * load.updates);
        if (planned) await rig.published();
      });
      await noneLost(rig, 'day_demand', load, total);
      const bytes = await Promise.all(TABLES.map(async (table) => `${table} ${await rig.bytesEach(table)}`));
      runs.push({ seconds, mib: peakMib(served.child.pid!), bytes: bytes.join(', ') });
      await served.stop();
    }
    return runs;
  });
}

export async function intake(): Promise<Figure[]> {
  const works = [`intake of ${named(FULL)}, each for a new day`, 'as many corrections of those days'];
  const [ours, theirs]: [Run[][], number[][]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    theirs.push(await bare(FULL, works.length));
    ours.push(await service(FULL, works.length));
  }
  const rate = (seconds: number): string => `${grouped(Math.round(FULL.updates / seconds))} a second`;
  const figures = works.map((work, pass): Figure => {
    const ourSeconds = median(ours.map((runs) => runs[pass]!.seconds));
    const bareSeconds = median(theirs.map((seconds) => seconds[pass]!));
    const ratio = bareSeconds / ourSeconds;
    return {
      work,
      measured: rate(ourSeconds),
      against: `bare consumer: ${rate(bareSeconds)}`,
      ratio,
      target: 'at least 0.5',
      met: ratio >= 0.5,
    };
  });
  return [...figures, { work: 'one such update in the database, in bytes', measured: ours[0]![0]!.bytes }];
}

export function moreUpdates(): Promise<Figure[]> {
  return tenfold('intake', FULL, { updates: 1_000_000, lines: 1000 }, false);
}

export function moreLines(): Promise<Figure[]> {
  const [smaller, larger] = [1000, 10_000].map((lines) => ({ updates: lines * PROBLEM.days.length, lines }));
  return tenfold('intake, plans and events', smaller!, larger!, true);
}

async function tenfold(work: string, smaller: Load, larger: Load, planned: boolean): Promise<Figure[]> {
  const [small, large] = [(await service(smaller, 1, planned))[0]!, (await service(larger, 1, planned))[0]!];
  const [time, memory] = [large.seconds / small.seconds, large.mib / small.mib];
  return [
    {
      work: `${work}: ${named(larger)}`,
      measured: `${large.seconds.toFixed(1)} s`,
      against: `${named(smaller)}: ${small.seconds.toFixed(1)} s`,
      ratio: time,
      target: 'at most 11',
      met: time <= 11,
    },
    {
      work: 'its peak memory',
      measured: `${large.mib} MiB`,
      against: `${small.mib} MiB`,
      ratio: memory,
      target: 'at most 1.25',
      met: memory <= 1.25,
    },
  ];
}
