import { Command, CommanderError } from 'commander';
import { InputError } from '../input/input-error';
import { packageVersion } from '../platform/package';
import { endQuietlyOnClosedPipe } from './closed-pipe';
import { addDevCommand } from './dev.command';
import { addMigrateCommand } from './migrate.command';
import { addRecoverCommand } from './recover.command';
import { addReplayCommand } from './replay.command';
import { addSendCommand } from './send.command';
import { addServeCommand } from './serve.command';
import { addSolveCommand } from './solve.command';
import { addWatchCommand } from './watch.command';

const program = new Command('batch-planner')
  .description('Plans how long a multi-product batch machine runs on each coming day.')
  .version(packageVersion())
  .showHelpAfterError('(add --help for usage)')
  .exitOverride();

// Each command loads what it needs only when it runs, so that `solve` starts without Nest or a database client.
addSolveCommand(program);
addReplayCommand(program);
addDevCommand(program);
addServeCommand(program);
addMigrateCommand(program);
addRecoverCommand(program);
addSendCommand(program);
addWatchCommand(program);

endQuietlyOnClosedPipe();

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : 2);
  process.stderr.write(`batch-planner: ${error instanceof Error ? error.message : String(error)}\n`, () =>
    process.exit(error instanceof InputError ? 2 : 1),
  );
});
