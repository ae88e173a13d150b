import type { ITopicConfig } from 'kafkajs';
import { LIMITS } from '../../input/limits';
import { deadLetterTopic, type KafkaConfig } from '../config/kafka-config';
import type { Brokers } from './brokers';
import { failureOf, patiently } from './failures';
import { edgeOf } from './offsets';

const CREATE_MS = 8000;
const LEADERS_MS = 5000;
// A dead letter is its message and more, so it must not meet the limit that the message just passed. Managed clusters
// allow 8 MiB at most, and some leave no choice.
const DEAD_LETTER_BYTES = [LIMITS.bytes, 8 * 2 ** 20, undefined];

export function allTopics(config: KafkaConfig): string[] {
  return [...Object.values(config.topics), deadLetterTopic(config, 'demand'), deadLetterTopic(config, 'reports')];
}

/** Creates those of `topics` that are missing, as far as it may, and leaves the others as they are. */
export async function createMissingTopics(brokers: Brokers, config: KafkaConfig, topics: string[]): Promise<void> {
  const missing = (await brokers.layouts(topics)).filter(({ failure }) => failure).map(({ topic }) => topic);
  const refusals: string[] = [];
  for (let wanted = missing, choice = 0; wanted.length > 0; choice++) {
    const { topicErrors } = await brokers.ask(brokers.controller ?? brokers.guide, 'CreateTopics', {
      topics: wanted.map((topic) => specificationOf(config, topic, DEAD_LETTER_BYTES[choice])),
      validateOnly: false,
      timeout: CREATE_MS,
    });
    wanted = [];
    for (const { topic, errorCode, errorMessage } of topicErrors) {
      const failure = failureOf(errorCode, `cannot create ${topic}`);
      if (!failure || failure.type === 'TOPIC_ALREADY_EXISTS') continue;
      const sized = specificationOf(config, topic, DEAD_LETTER_BYTES[choice]).configEntries !== undefined;
      if (sized && ['POLICY_VIOLATION', 'INVALID_CONFIG'].includes(failure.type)) wanted.push(topic);
      else refusals.push(errorMessage ? `${failure.message} (${errorMessage})` : failure.message);
    }
  }
  if (refusals.length > 0) throw new Error(refusals.join('; '));

  // The controller's yes comes before the brokers have heard of the topic.
  if (missing.length === 0) return;
  await patiently(LEADERS_MS, async () => {
    for (const layout of await brokers.layouts(missing)) await edgeOf(brokers, layout, 'end');
  });
}

function specificationOf(config: KafkaConfig, topic: string, deadLetterBytes: number | undefined): ITopicConfig {
  const common = { topic, replicationFactor: config.replicationFactor ?? -1 };
  if (Object.values(config.topics).includes(topic)) return { ...common, numPartitions: config.partitions };
  if (deadLetterBytes === undefined) return { ...common, numPartitions: 1 };
  return { ...common, numPartitions: 1, configEntries: [{ name: 'max.message.bytes', value: `${deadLetterBytes}` }] };
}
