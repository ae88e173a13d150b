// How long the largest upload holds the service's event loop: the most processor time that the main thread spends while
// a health check waits. Linux only. Build first, name the servers, then: npx tsx bench/spreadsheets/upload.ts
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { textTable } from '../../src/cli/text-table';
import { addDays } from '../../src/input/dates';
import { twoProducts } from '../../test/support/lines';
import { spawnService } from '../../test/support/service-process';
import { createSite } from '../../test/support/site';

const MS_PER_TICK = 10;
const DATES = Array.from({ length: 50 }, (_, day) => addDays('2027-01-04', day));

function grid(products: number, shift: number): string {
  const row = (at: number): string => [`P${at}`, ...DATES.map((_, day) => (at * 37 + day + shift) % 900)].join();
  return [['Product', ...DATES].join(), ...Array.from({ length: products }, (_, at) => row(at))].join('\n');
}

function cpuMs(statFile: string): number {
  const fields = readFileSync(statFile, 'utf8').split(') ')[1]!.split(' ');
  return (Number(fields[11]) + Number(fields[12])) * MS_PER_TICK;
}

async function main(): Promise<void> {
  const site = await createSite();
  const { api, child, stop } = await spawnService({ ...site.env, RATE_LIMIT_PER_MINUTE: '1000000000' });
  const [whole, mainThread] = [`/proc/${child.pid}/stat`, `/proc/${child.pid}/task/${child.pid}/stat`];
  try {
    const line = await api.line(twoProducts);
    const rows = [['Upload', 'Status', 'CPU ms', 'Main thread', 'Longest hold']];
    for (const [name, query, file] of [
      ['25,000 products', '', grid(25_000, 0)],
      ['1,000,000 quantities', '', grid(20_000, 0)],
      ['Dry run over them', '?dryRun', grid(20_000, 1)],
      ['Snapshot over them', '?mode=snapshot', grid(20_000, 1)],
    ] as const) {
      const before = [cpuMs(whole), cpuMs(mainThread)] as const;
      let [isDone, longest] = [false, 0];
      const upload = api.send('POST', `${line.path}/demand${query}`, Buffer.from(file)).finally(() => (isDone = true));
      for (let last = cpuMs(mainThread); !isDone; await sleep(10)) {
        await api.send('GET', '/health/live');
        const now = cpuMs(mainThread);
        [longest, last] = [Math.max(longest, now - last), now];
      }
      const figures = [(await upload).status, cpuMs(whole) - before[0], cpuMs(mainThread) - before[1], longest];
      rows.push([name, ...figures.map(String)]);
    }
    console.log(textTable(rows, 'lrrrr'));
  } finally {
    await stop();
    await site.remove();
  }
}

void main();
