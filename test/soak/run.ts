// Injects mixed faults under load, and holds the service to the ledger of what it accepted. See docs/guarantees.md.
import { writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { withDeadline } from '../../src/platform/deadline';
import { Ledger } from '../support/faults/ledger';
import { eventually } from '../support/faults/scene';
import { seeded } from '../support/solver/generators';
import { GROUPS, oneOf, type Group, type Random } from './faults';
import { Stage } from './stage';

const LINES = 4;
const LOAD_PACE_MS = 700;
const REQUEST_MS = 5000;
const STAGGER_MS = 2500;
const CATCH_UP_SECONDS = 180;

const { values } = parseArgs({
  options: { faults: { type: 'string', default: '300' }, seed: { type: 'string', default: '1' } },
});
const seed = Number(values.seed);
let wanted = Number(values.faults);
if (!(wanted > 0 && Number.isInteger(seed))) throw new Error('--faults and --seed must be whole numbers');

const countOf = (name: string, names: string[]) => names.filter((other) => other === name).length;

/** Demand on Kafka with repeats and bad messages, and over HTTP, each at its own pace. Returns how to end it. */
function startLoad(stage: Stage, ledger: Ledger, random: Random) {
  let loading = true;
  const keepOn = async (step: () => Promise<unknown>) => {
    while (loading) await Promise.all([step(), sleep(LOAD_PACE_MS)]);
  };
  const overKafka = async () => {
    await ledger.publish();
    await ledger.publishAgain(random(0, 999) / 1000);
    if (random(0, 4) === 0) await ledger.publishRefused();
  };
  const overHttp = async () => {
    const request = ledger.request(oneOf(ledger.lineIds, random));
    const answer = () => withDeadline(REQUEST_MS, 'The replica', request(stage.api));
    await eventually('a replica to take the request', async () => (await answer()).status === 202, CATCH_UP_SECONDS);
  };
  const load = Promise.all([keepOn(overKafka), keepOn(overHttp)]);
  // Its failure is thrown when it is ended.
  load.catch(() => undefined);
  return () => ((loading = false), load);
}

/** The faults that have been struck, and those that still last. */
class Strikes {
  readonly names: string[] = [];
  readonly lasting = new Map<Group, { name: string; over: Promise<unknown> }>();

  constructor(private readonly stage: Stage) {}

  /** One from each group that has none going, or from all but one, a moment apart. Returns all that were at work. */
  async round(random: Random) {
    const spared = GROUPS[random(0, 2 * GROUPS.length)];
    for (const group of GROUPS)
      if (group !== spared && !this.lasting.has(group)) this.strike(group, seeded(random(0, 1e9)));
    const atWork = [...this.lasting];
    await Promise.all(atWork.map(([{ survivable }, { over }]) => (survivable ? undefined : over)));
    return atWork.map(([, { name }]) => name);
  }

  /** Each kind gets its turn. */
  private strike(group: Group, random: Random) {
    const least = Math.min(...Object.keys(group.faults).map((name) => countOf(name, this.names)));
    const rarest = Object.entries(group.faults).filter(([name]) => countOf(name, this.names) === least);
    const [name, fault] = oneOf(rarest, random);
    const over = sleep(random(0, STAGGER_MS))
      .then(() => fault(this.stage, random))
      .then(() => group.mended?.(this.stage))
      .then(() => this.lasting.delete(group));
    over.catch(abort);
    this.names.push(name);
    this.lasting.set(group, { name, over });
  }
}

/** Waits until all that was accepted is planned and published, so that the next faults meet a service at work. */
async function catchUp(stage: Stage, ledger: Ledger) {
  await ledger.caughtUp(stage.api, CATCH_UP_SECONDS);
  const [{ last }] = await stage.sql('SELECT max(id) AS last FROM outbox');
  const published = async () => (await stage.sql('SELECT FROM outbox WHERE id <= $1', [last])).length === 0;
  await eventually('the outbox to drain', published, CATCH_UP_SECONDS);
}

async function soak(stage: Stage) {
  await stage.open();
  const ledger = await Ledger.open(stage.api, stage.scene.mes, LINES);
  await ledger.publish();
  const endLoad = startLoad(stage, ledger, seeded(seed + 1));
  const random = seeded(seed);
  const strikes = new Strikes(stage);
  const struck = strikes.names;
  const waits: number[] = [];
  const start = Date.now();
  try {
    while (struck.length < wanted) {
      const names = await strikes.round(random);
      const undone = Date.now();
      await catchUp(stage, ledger);
      waits.push((Date.now() - undone) / 1000);
      console.log(`${new Date().toISOString()} ${struck.length}: ${names.join(' + ')}; caught up in ${waits.at(-1)} s`);
    }
    await Promise.all([...strikes.lasting.values()].map(({ over }) => over));
    await stage.ready();
  } finally {
    await endLoad();
  }

  const versions = (await ledger.audit(stage.api)).reduce((sum, count) => sum + count);
  const { accepted, refused } = ledger.counts;
  const repeats = (await ledger.published()).length - versions;
  waits.sort((a, b) => a - b);
  console.log(
    `\n${struck.length} faults in ${waits.length} rounds and ${Math.round((Date.now() - start) / 60_000)} minutes`,
  );
  for (const name of GROUPS.flatMap(({ faults }) => Object.keys(faults)))
    console.log(`${String(countOf(name, struck)).padStart(5)}  ${name}`);
  console.log(`Caught up after ${waits[waits.length >> 1]} s in the median, and ${waits.at(-1)} s at most.`);
  console.log(`Nothing lost of ${accepted} events, ${refused} dead letters and ${versions} versions.`);
  console.log(`${repeats} versions were published again.`);
}

const stage = new Stage();
let abort: (error: unknown) => void;
const aborted = new Promise((_, reject) => (abort = reject));
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => abort(new Error('Interrupted')));
// For a run that takes longer than there is time for: the audit comes after this round.
process.on('SIGUSR2', () => (wanted = 0));
void Promise.race([soak(stage), aborted])
  .catch((error) => {
    console.error(error);
    process.exitCode = 1;
  })
  .finally(async () => {
    const log = join(tmpdir(), `batch-planner-soak-${process.pid}.log`);
    writeFileSync(log, stage.scene?.logs(Infinity) ?? '');
    console.log(`The replicas' logs are in ${log}.`);
    await stage.close();
    process.exit();
  });
