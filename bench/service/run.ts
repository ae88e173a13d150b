// npm run bench:service [-- PART...]: the built service, as a process of its own, on real PostgreSQL and Kafka.
import { availableParallelism, cpus } from 'node:os';
import { startTestServers } from '../../src/local/test-servers';
import { callers } from './callers';
import { processorTicks, table, type Figure } from './figures';
import { history } from './history';
import { intake, moreLines, moreUpdates } from './intake';
import { largeLine } from './large-line';
import { latency } from './latency';
import { shopReplans } from './shop';

const PARTS: Record<string, () => Promise<Figure[]>> = {
  intake,
  latency,
  history,
  'large-line': largeLine,
  callers,
  shop: shopReplans,
  'more-updates': moreUpdates,
  'more-lines': moreLines,
};

async function run(chosen: string[]): Promise<void> {
  const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) throw new Error(`there is no part ${unknown}: choose from ${Object.keys(PARTS).join(', ')}`);
  const servers = await startTestServers({ durable: true, onProgress: console.error });
  Object.assign(process.env, servers.env);
  const figures: Figure[] = [];
  try {
    for (const name of chosen) {
      console.error(`Measuring ${name}`);
      const before = processorTicks();
      figures.push(...(await PARTS[name]!()));
      const after = processorTicks();
      const stolen = (100 * (after.stolen - before.stolen)) / (after.all - before.all);
      console.error(`  the host took ${stolen.toFixed(0)}% of the processors' time`);
    }
  } finally {
    await servers.stop();
  }
  console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.versions.node}\n`);
  console.log(table(figures));
}

run(process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)).catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
