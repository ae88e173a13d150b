import { Option, type Command } from 'commander';
import type { DevOptions } from './dev-run';

export function addDevCommand(program: Command): void {
  program
    .command('dev')
    .summary('run the service with its own PostgreSQL and Kafka, and two example lines')
    .description(
      'Runs the service on 127.0.0.1 with its own PostgreSQL and Kafka, which it starts and stops. Kafka is the one ' +
        'that KAFKA_BROKERS names, else runs in Docker, else on Java 17 with Maven. With none of these it is HTTP only.',
    )
    .option('--port <port>', "the service's port, 0 for any free one (default: PORT, else 3000)")
    .option('--data-dir <folder>', 'where the data stays between runs', '.data')
    .option('--no-example', 'leave out the example lines')
    .addOption(
      new Option('--services-only', 'start only PostgreSQL and Kafka, and print their addresses').conflicts('port'),
    )
    .action(async (options: DevOptions) => {
      const { runDev } = await import('./dev-run.js');
      await runDev(options);
    });
}
