import { Option, type Command } from 'commander';
import { DEFAULT_TIME_LIMIT_SECONDS } from '../input/limits';
import { addLineSheetFlags, addSheetFlags } from './sheet-flags';
import type { SolveFlags } from './solve-flags';
import { seconds } from './time-limit';

const EXAMPLES = `
Examples:
  batch-planner solve problem.json
  batch-planner solve line.json --demand orders.xlsx --dry-run
  batch-planner solve line.json --demand orders.csv --out plan.xlsx

Exit status: 0 done, 2 bad input or usage, 1 anything else.`;

export function addSolveCommand(program: Command): void {
  const command = program
    .command('solve')
    .summary('plan from files, with no services')
    .description("Plans a problem, or a line's settings with a file of demand. Needs no services.")
    .argument('<file>', "a problem as JSON, or with --demand a line's settings; - is standard input")
    .option('--json', 'print only the plan, as JSON')
    .option('--time-limit <seconds>', 'settle for the best plan found by then', seconds, DEFAULT_TIME_LIMIT_SECONDS)
    .option('--advise', 'also try which changes to the limits would gain the most')
    .option('--out <file>', 'also write the plan as .xlsx, .csv or .json')
    .option('--export-lp <file>', 'also write the problem as an LP file, for any MILP solver')
    .option('--demand <file>', 'demand as CSV or xlsx')
    .addOption(
      new Option('--dry-run', 'show what was understood, and plan nothing').conflicts(['out', 'advise', 'exportLp']),
    );
  addSheetFlags(addLineSheetFlags(command))
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: SolveFlags) => (await import('./solve.js')).runSolve(file, flags));
}
