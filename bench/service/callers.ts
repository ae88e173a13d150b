// What one caller, or midnight, can do to the others.
import { addDays } from '../../src/input/dates';
import type { Api, Line } from '../../test/support/api';
import { lengthen, readerThatNeverReads } from '../../test/support/event-stream';
import { metric } from '../../test/support/faults/metrics';
import { monday, oneProduct } from '../../test/support/lines';
import { cloudEvent, DAY_CLOSED, DEMAND_UPDATED } from '../../test/support/mes';
import { peakMib, secondsOf, type Figure } from './figures';
import { poll, Rig } from './rig';

const READERS = 300;
const FLOOD = 2000;
const IDS_IN_A_MESSAGE = 20;
const ROLLING_LINES = 1000;

export async function callers(): Promise<Figure[]> {
  return [await stalledReaders(), await flood('demand'), await flood('stock'), await midnight()];
}

async function plannedLine(api: Api, id: string): Promise<Line> {
  const line = await api.line(oneProduct, id);
  await line.sendDemand({ date: monday, demand: { A: 1 } });
  await line.settled();
  return line;
}

function stalledReaders(): Promise<Figure> {
  return Rig.use(async (rig) => {
    const { api, child } = await rig.serve();
    const line = await plannedLine(api, 'long');
    await lengthen(rig.site, line, 50);
    const readers = await Promise.all(Array.from({ length: READERS }, () => readerThatNeverReads(api, line)));
    const seconds = await secondsOf(() => poll(500, async () => (await metric(api, 'event_streams')) === 0));
    for (const reader of readers) reader.close();
    const mib = peakMib(child.pid!);
    return {
      work: `${READERS} readers that resume from version 0 of 50, of 880 KB each, and never read`,
      measured: `${mib} MiB, all dropped in ${seconds.toFixed(0)} s`,
      against: '1,024 MiB',
      ratio: mib / 1024,
      target: 'at most 1',
      met: mib <= 1024,
    };
  });
}

/** The other line's message is on the same partition, behind all of the flood. */
function flood(field: 'demand' | 'stock'): Promise<Figure> {
  const [topic, type] = field === 'demand' ? ['demand-updates', DEMAND_UPDATED] : ['production-reports', DAY_CLOSED];
  return Rig.use(async (rig) => {
    const { api } = await rig.serve();
    const merge = (lineId: string, ids: string[], quantity: number) => {
      const data = {
        lineId,
        date: monday,
        mode: 'merge',
        [field]: Object.fromEntries(ids.map((id) => [id, quantity])),
      };
      return { ...cloudEvent(data, { type }), partition: 0 };
    };
    const waitBehind = async (name: string, idOf: (message: number, place: number) => string): Promise<number> => {
      const [flooded, other] = [await plannedLine(api, name), await plannedLine(api, `after-${name}`)];
      const ids = (message: number) => Array.from({ length: IDS_IN_A_MESSAGE }, (_, place) => idOf(message, place));
      const messages = Array.from({ length: FLOOD }, (_, message) => merge(flooded.id, ids(message), message + 1));
      const { changeCount } = await other.get('/status');
      return secondsOf(async () => {
        for (let at = 0; at < FLOOD; at += 500) await rig.mes.publish(topic, messages.slice(at, at + 500));
        await rig.mes.publish(topic, [merge(other.id, ['A'], 2)]);
        await poll(25, async () => (await other.get('/status')).changeCount > changeCount);
      });
    };
    const same = await waitBehind('same', (_, place) => `id-${place}`);
    const fresh = await waitBehind('fresh', (message, place) => `id-${message}-${place}`);
    return {
      work: `another line's wait behind 2,000 merges of 20 new ids each into one date's ${field}`,
      measured: `${fresh.toFixed(1)} s`,
      against: `the same 20 ids: ${same.toFixed(1)} s`,
      ratio: fresh / same,
    };
  });
}

function midnight(): Promise<Figure> {
  return Rig.use(async (rig) => {
    const { api } = await rig.serve();
    const today = new Date().toISOString().slice(0, 10);
    const days = [0, 1, 2].map((day) => ({ date: addDays(today, day), demand: { A: 30 } }));
    const lines: Line[] = [];
    for (let n = 0; n < ROLLING_LINES; n++) {
      lines.push(await api.line({ ...oneProduct, startDate: undefined }));
      await lines[n]!.sendDemand(days);
    }
    await rig.published();
    const last = lines.at(-1)!;
    const { latest } = await last.get('/status');

    // The clock stays, so the lines are told to roll, and to solve again as they would for a new day.
    await rig.site.sql(`UPDATE plan_versions SET inputs_digest = ''; UPDATE lines SET rolls_at = now()`);
    await poll(10, async () => (await rig.site.sql('SELECT FROM lines WHERE rolls_at <= now() LIMIT 1')).length === 0);
    const [order, all] = await Promise.all([
      secondsOf(async () => {
        await last.sendDemand({ date: addDays(today, 3), demand: { A: 5 } });
        await poll(10, async () => (await last.get('/status')).latest.version > latest.version);
      }),
      secondsOf(() => rig.published()),
    ]);
    return {
      work: 'from an order to its plan, just after 1,000 lines have rolled',
      measured: `${order.toFixed(2)} s`,
      against: `all of them: ${all.toFixed(1)} s`,
      ratio: order / all,
    };
  });
}
