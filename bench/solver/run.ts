import { availableParallelism, cpus } from 'node:os';
import { Command, Option } from 'commander';
import { runOneBatch } from './one-batch';
import { runShop } from './shop/run';
import type { Settings } from './works';

const PARTS: Record<string, (settings: Settings, machine: string) => Promise<void>> = {
  'one-batch': runOneBatch,
  shop: runShop,
};

const { part, ...settings } = new Command('npm run bench --')
  .description('Times the solvers against general ones, and prints tables in Markdown.')
  .addOption(new Option('--part <name>', 'only this solver').choices(Object.keys(PARTS)))
  .option('--only <text>', 'the works whose names hold this text')
  .option('--seed <number>', 'the first seed', Number, 1)
  .option('--cap <seconds>', 'when a baseline is stopped; each part has its own default', Number)
  .option('--python <command>', 'a Python that may have highspy and ortools', 'python3')
  .option('--line <file>', "a line's settings, for real orders")
  .option('--shop <file>', 'the same with batches')
  .option('--orders <file>', 'their daily orders, for at least 221 days')
  .option('--chart <file>', 'where the chart goes', '.cache/solver-bench.svg')
  .option('--into <file>', 'a page whose one-batch figures are to be replaced')
  .option('--shop-into <file>', "the same for the shop's figures")
  .parse()
  .opts<Settings & { part?: string }>();

async function main(): Promise<void> {
  if (!((settings.cap ?? 1) > 0) || !Number.isInteger(settings.seed))
    throw new Error('--cap and --seed must be numbers');
  const machine = `${availableParallelism()} cores (${cpus()[0]?.model.trim()}) with Node ${process.versions.node}`;
  for (const [name, run] of Object.entries(PARTS)) if (name === (part ?? name)) await run(settings, machine);
}

void main();
