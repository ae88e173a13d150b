import type { Consumer } from 'kafkajs';
import type { KafkaConfig } from '../config/kafka-config';
import { withDeadline } from '../deadline';
import { messageOf, type Log } from '../observability/log';
import { Brokers } from './brokers';
import { createClient, type KafkaClient } from './client';
import { allTopics, createMissingTopics } from './topics';

export const HEARTBEAT_MS = 2000;
// A dead replica's partitions move after this long, which leaves room within the 30 s that a takeover may take.
const SESSION_MS = 10_000;
const REBALANCE_MS = 15_000;
const JOIN_MS = REBALANCE_MS + SESSION_MS;
const CONNECT_MS = 10_000;
const LEAVE_MS = 10_000;
// How soon added partitions, and those that have a leader again, are noticed.
const METADATA_AGE_MS = 5000;

/** One stay in the consumer group. It is never mended: after a fault, a new one takes its place. */
export class Member {
  readonly consumer: Consumer;
  /** Whether a batch had to wait since the offsets were read from the group. */
  held = false;
  private readonly brokers: Brokers;
  private readonly client: KafkaClient;
  private joined = false;
  private crash?: string;
  private signDue = Infinity;

  constructor(
    private readonly kafka: KafkaConfig,
    log: Log,
  ) {
    this.brokers = new Brokers(kafka, log);
    // kafkajs starts with the first, and would not leave one that is silent.
    this.client = createClient(kafka, log, { brokers: () => [this.brokers.guide, ...kafka.brokers] });
    const consumer = (this.consumer = this.client.consumer({
      groupId: kafka.groupId,
      sessionTimeout: SESSION_MS,
      rebalanceTimeout: REBALANCE_MS,
      heartbeatInterval: HEARTBEAT_MS,
      maxWaitTimeInMs: 500,
      metadataMaxAge: METADATA_AGE_MS,
      allowAutoTopicCreation: false,
      retry: { retries: 5, initialRetryTime: 100, maxRetryTime: 1000, restartOnFailure: () => Promise.resolve(false) },
    }));
    const expectSignIn = (ms: number): void => void (this.signDue = performance.now() + ms);
    consumer.on(consumer.events.HEARTBEAT, () => expectSignIn(SESSION_MS));
    consumer.on(consumer.events.REBALANCING, () => expectSignIn(JOIN_MS));
    consumer.on(consumer.events.GROUP_JOIN, () => {
      [this.joined, this.held] = [true, false];
      expectSignIn(SESSION_MS);
    });
    consumer.on(consumer.events.CRASH, ({ payload }) => (this.crash = messageOf(payload.error)));
  }

  /** Why it consumes no more. */
  get fault(): string | undefined {
    return this.crash ?? (performance.now() > this.signDue ? 'its heartbeats went unanswered' : undefined);
  }

  get consuming(): boolean {
    return this.joined && this.fault === undefined;
  }

  async join(run: () => Promise<void>): Promise<void> {
    await withDeadline(CONNECT_MS, 'Kafka', this.connect());
    await withDeadline(JOIN_MS, 'Kafka', run());
  }

  /** A sound one finishes its batch and tells the group, so that its partitions move at once. */
  async leave(): Promise<void> {
    const sound = this.consuming;
    const gone = this.consumer.disconnect().catch(() => undefined);
    if (sound) await withDeadline(LEAVE_MS, 'Kafka', gone).catch(() => undefined);
    this.client.cut();
    this.brokers.close();
  }

  private async connect(): Promise<void> {
    const { brokers, kafka } = this;
    // It can do without the topics that it does not read, should it have no right to create them.
    await createMissingTopics(brokers, kafka, allTopics(kafka)).catch(() =>
      createMissingTopics(brokers, kafka, [kafka.topics.demand, kafka.topics.reports]),
    );
    brokers.close();
    await this.consumer.connect();
  }
}
