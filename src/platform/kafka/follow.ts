import type { KafkaConfig } from '../config/kafka-config';
import { Brokers } from './brokers';
import { patiently } from './failures';
import type { ReceivedMessage } from './message';
import { TopicReader } from './topic-reader';
import { createMissingTopics } from './topics';

export interface Following {
  /** Rejects if Kafka refuses for good. An outage is waited out. */
  failed: Promise<unknown>;
  stop(): Promise<void>;
}

/** Hands over a topic's messages as they come. Resolves once it listens. */
export async function follow(
  config: KafkaConfig,
  topic: string,
  fromBeginning: boolean,
  onMessage: (message: ReceivedMessage) => void,
): Promise<Following> {
  const brokers = new Brokers(config);
  const reader = new TopicReader(brokers, topic);
  try {
    await createMissingTopics(brokers, config, [topic]);
    if (!fromBeginning) for (const end of await reader.edge('end')) reader.positions.set(...end);
  } catch (error) {
    brokers.close();
    throw error;
  }

  const read = async (): Promise<never> => {
    for (;;) for (const message of await patiently(Infinity, () => reader.next())) onMessage(message);
  };
  const failed = read().finally(() => brokers.close());
  return {
    failed,
    async stop() {
      brokers.close();
      await failed.catch(() => undefined);
    },
  };
}
