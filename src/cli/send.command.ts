import { Option, type Command } from 'commander';
import { addSheetFlags } from './sheet-flags';
import type { SendFlags } from './send-flags';

const NOTES = `
A spreadsheet or a problem's days change only the products and dates that they name.
A JSON update is its date's whole demand, unless it or --mode says merge.

Examples:
  batch-planner send orders.xlsx --line extruder-1 --brokers localhost:9092
  batch-planner send orders.csv --line extruder-1 --url http://localhost:3000 --dry-run
  batch-planner send open-orders.csv --line extruder-1 --url http://localhost:3000 --where Plant=North --mode snapshot
  echo '{"lineId":"extruder-1","date":"2027-01-04","demand":{"P1":500}}' | batch-planner send -

Exit status: 0 done, 2 bad input or usage, 1 anything else.`;

export function addSendCommand(program: Command): void {
  const command = program
    .command('send')
    .summary('publish demand from a file, as an MES would')
    .description('Publishes demand to Kafka, one event for each date. The whole file is checked before any is sent.')
    .argument('<file>', 'CSV, xlsx, or JSON: an update, a list of them or a problem; - is standard input')
    .option('--line <id>', 'the line, where the file names none')
    .addOption(
      new Option(
        '--mode <mode>',
        "replace also clears a date's other products, and snapshot all other open demand (with --url)",
      ).choices(['merge', 'replace', 'snapshot']),
    )
    .option('--brokers <list>', 'host:port,... (default: KAFKA_BROKERS)')
    .addOption(
      new Option('--url <address>', 'send to this service instead of Kafka (key: BATCH_PLANNER_KEY)').conflicts(
        'brokers',
      ),
    )
    .option('--dry-run', 'show what was understood, and with --url what would be overwritten; send nothing');
  addSheetFlags(command)
    .addHelpText('after', NOTES)
    .action(async (file: string, flags: SendFlags) => (await import('./send.js')).runSend(file, flags));
}
