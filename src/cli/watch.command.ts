import type { Command } from 'commander';
import type { PlanReadyEvent } from '../service/plans/plan-ready.schema';
import { stopRequested } from './signals';
import { eventText } from './watch-text';

interface WatchOptions {
  brokers?: string;
  line?: string;
  fromBeginning?: boolean;
  json?: boolean;
}

export function addWatchCommand(program: Command): void {
  program
    .command('watch')
    .description('print plan-ready events as they come, until Ctrl-C')
    .option('--brokers <list>', 'host:port,... (default: KAFKA_BROKERS)')
    .option('--line <id>', "only this line's events")
    .option('--from-beginning', 'start with the events that the topic already holds')
    .option('--json', 'print each CloudEvent whole, one to a line')
    .action(watch);
}

async function watch({ brokers, line, fromBeginning = false, json }: WatchOptions): Promise<void> {
  const { requireKafkaConfig } = await import('../platform/config/kafka-config.js');
  const kafka = requireKafkaConfig(process.env, brokers);
  const { follow } = await import('../platform/kafka/follow.js');
  const following = await follow(kafka, kafka.topics.plans, fromBeginning, ({ key, value, partition, offset }) => {
    if (line !== undefined && key?.toString() !== line) return;
    try {
      const event = JSON.parse(String(value)) as PlanReadyEvent;
      const text = eventText(event);
      console.log(json ? JSON.stringify(event) : text);
    } catch {
      console.error(`Skipped partition ${partition}, offset ${offset}: not a plan-ready event`);
    }
  });
  const stopped = stopRequested();
  console.error(`Watching ${kafka.topics.plans}. Ctrl-C stops.`);
  await Promise.race([stopped, following.failed]);
  await following.stop();
}
