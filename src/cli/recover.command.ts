import type { Command } from 'commander';
import { InputError } from '../input/input-error';
import { wholeNumberText } from '../input/paging';
import { parseInput } from '../input/parse';
import { showStatus } from './status-line';

const MOST_VERSIONS_SKIPPED = 1_000_000;

interface RecoverFlags {
  dryRun?: boolean;
  skipVersions?: string;
  json?: boolean;
}

export function addRecoverCommand(program: Command): void {
  program
    .command('recover')
    .description('make a restored database catch up with Kafka: run it once, before serve')
    .option('--dry-run', 'only say what Kafka has that the database lacks')
    .option('--skip-versions <count>', 'leave out this many more version numbers on every line')
    .option('--json', 'print the report as JSON')
    .addHelpText(
      'after',
      `
It takes the service's own environment. Stop every replica first.
Changes that came over HTTP since the backup are not on Kafka, and must be made again.
The manual's page docs/restoring.md has the steps.`,
    )
    .action(run);
}

async function run({ dryRun = false, skipVersions = '0', json }: RecoverFlags): Promise<void> {
  const skipped = parseInput(wholeNumberText(0, MOST_VERSIONS_SKIPPED), skipVersions, ['--skip-versions']);
  const { loadConfig } = await import('../platform/config/config.js');
  // It does not listen, so it needs no keys.
  const config = loadConfig({ ...process.env, ROLES: 'planner' });
  if (!config.kafka && skipped === 0)
    throw InputError.at('KAFKA_BROKERS', 'is required. With no Kafka, all that recover can do is --skip-versions');

  const { recover } = await import('../service/recovery/recover.js');
  const { recoveryText } = await import('./recover-text.js');
  const options = { dryRun, skipVersions: skipped, onProgress: showStatus };
  const recovery = await recover(config, options).finally(() => showStatus(''));
  process.stdout.write(json ? `${JSON.stringify(recovery, null, 2)}\n` : recoveryText(recovery));
}
