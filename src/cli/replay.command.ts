import { InvalidArgumentError, type Command } from 'commander';
import { DEFAULT_TIME_LIMIT_SECONDS, LIMITS } from '../input/limits';
import type { ReplayFlags } from './replay-flags';
import { addLineSheetFlags, addSheetFlags } from './sheet-flags';
import { seconds } from './time-limit';

const EXAMPLES = `
Examples:
  batch-planner replay line.json orders.csv
  batch-planner replay line.json orders.xlsx --known 1 --json`;

export function addReplayCommand(program: Command): void {
  const command = program
    .command('replay')
    .summary('try settings on past orders, with no services')
    .description(
      'Lives through a file of daily orders: each morning it plans with the orders that are known, and then runs as planned.',
    )
    .argument('<line>', "a line's settings, as JSON")
    .argument('<orders>', 'daily orders, as CSV or xlsx')
    .option(
      '--known <days>',
      "how many days' orders are known each morning, today's included (default: the horizon)",
      days,
    )
    .option('--time-limit <seconds>', "for each morning's plan", seconds, DEFAULT_TIME_LIMIT_SECONDS)
    .option('--json', 'print only the totals, as JSON');
  addSheetFlags(addLineSheetFlags(command))
    .addHelpText('after', EXAMPLES)
    .action(async (line: string, orders: string, flags: ReplayFlags) =>
      (await import('./replay.js')).runReplay(line, orders, flags),
    );
}

function days(text: string): number {
  const value = Number(text);
  if (!Number.isInteger(value) || value < 1 || value > LIMITS.days)
    throw new InvalidArgumentError(`It must be a whole number of days from 1 to ${LIMITS.days}.`);
  return value;
}
