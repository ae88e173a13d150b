import { CompressionTypes, Partitioners, type IHeaders, type PartitionMetadata } from 'kafkajs';
import type { KafkaConfig } from '../config/kafka-config';
import { messageOf, type Log } from '../observability/log';
import { Brokers, type Layout } from './brokers';
import { answerFor, patiently, type KafkaFailure } from './failures';
import type { OutgoingMessage } from './message';
import { createMissingTopics } from './topics';

// A broker's usual limit of 1 MB holds for a whole batch, not for each message.
const BATCH_BYTES = 900_000;
const RECORD_OVERHEAD_BYTES = 64;
const REPLICATE_MS = 8000;
// Longer than a cluster takes to replace a broker that has died.
const SEND_PATIENCE_MS = 30_000;
// Added partitions are used after this long. A leader that has moved shows at once, by its refusal.
const LAYOUT_KEPT_MS = 20_000;
const REFUSAL_MS = 1000;

export interface Receipt {
  /** Those that all in-sync replicas have. Of the messages with one key, these are always the first ones. */
  acknowledged: Set<OutgoingMessage>;
  /** Why the others may not have arrived. */
  failure?: Error;
}

interface Place {
  topic: string;
  partition: number;
  leader: string;
}

/** Sends messages in order, creating their topic if it is missing. Connects when first used and after a failure. */
export class Publisher {
  private readonly brokers: Brokers;
  private readonly layouts = new Map<string, { layout: Layout; until: number }>();
  // Java's, so that a line's messages share a partition whichever client sends them.
  private readonly partitioner = Partitioners.DefaultPartitioner();

  constructor(
    private readonly config: KafkaConfig,
    log?: Log,
  ) {
    this.brokers = new Brokers(config, log);
  }

  /** Resolves when every message is acknowledged, and waits out a change of leader. */
  async send(topic: string, messages: readonly OutgoingMessage[]): Promise<void> {
    const { acknowledged, failure } = await this.offer(topic, messages);
    if (!failure) return;
    const sendTheRest = async (): Promise<void> => {
      const rest = messages.filter((message) => !acknowledged.has(message));
      const next = await this.offer(topic, rest);
      for (const message of next.acknowledged) acknowledged.add(message);
      if (next.failure) throw next.failure;
    };
    await patiently(SEND_PATIENCE_MS, sendTheRest).catch((error: unknown) => {
      const count = `${acknowledged.size} of ${messages.length} messages`;
      throw new Error(`Kafka acknowledged only ${count}: ${messageOf(error)}`);
    });
  }

  /** Sends what can be sent now: a partition that fails holds up no other. Throws if the topic cannot be found. */
  async offer(topic: string, messages: readonly OutgoingMessage[]): Promise<Receipt> {
    const acknowledged = new Set<OutgoingMessage>();
    const kept = this.layouts.get(topic);
    const started = performance.now();
    if (kept && started < kept.until) {
      const receipt = await this.offerBy(kept.layout, messages, acknowledged);
      if (!receipt.failure) return receipt;
      this.layouts.delete(topic);
      // A second wait for a silent broker would outlast the caller's transaction.
      if (performance.now() - started > REFUSAL_MS) return receipt;
    }
    const layout = await this.layoutOf(topic);
    const rest = messages.filter((message) => !acknowledged.has(message));
    const receipt = await this.offerBy(layout, rest, acknowledged);
    if (!receipt.failure) this.layouts.set(topic, { layout, until: performance.now() + LAYOUT_KEPT_MS });
    return receipt;
  }

  close(): void {
    this.brokers.close();
  }

  private async offerBy(
    layout: Layout,
    messages: readonly OutgoingMessage[],
    acknowledged: Set<OutgoingMessage>,
  ): Promise<Receipt> {
    const receipt: Receipt = { acknowledged };
    const { topic } = layout;
    const sendQueue = async ([partition, queue]: [number, OutgoingMessage[]]): Promise<void> => {
      try {
        const place = { topic, partition, leader: layout.leaderOf(partition) };
        for (const batch of batches(queue)) await this.sendBatch(place, batch, receipt.acknowledged);
      } catch (error) {
        receipt.failure ??= error as Error;
      }
    };
    await Promise.all([...this.queuesOf(layout, messages)].map(sendQueue));
    if (receipt.failure) this.brokers.doubt();
    return receipt;
  }

  private async layoutOf(topic: string): Promise<Layout> {
    const layout = await this.brokers.layout(topic);
    if (!layout.failure) return layout;
    await createMissingTopics(this.brokers, this.config, [topic]);
    return this.brokers.layout(topic);
  }

  private queuesOf(layout: Layout, messages: readonly OutgoingMessage[]): Map<number, OutgoingMessage[]> {
    const partitionMetadata = layout.partitions.map(
      (partitionId) => ({ partitionId, leader: layout.leaders[partitionId] ? 0 : -1 }) as PartitionMetadata,
    );
    const queues = new Map<number, OutgoingMessage[]>();
    for (const message of messages) {
      const { key, value } = message;
      const partition = this.partitioner({ topic: layout.topic, partitionMetadata, message: { key, value } });
      if (!queues.get(partition)?.push(message)) queues.set(partition, [message]);
    }
    return queues;
  }

  private async sendBatch(place: Place, batch: OutgoingMessage[], acknowledged: Set<OutgoingMessage>): Promise<void> {
    if (await this.fits(place, batch)) for (const message of batch) acknowledged.add(message);
    else if (batch.length > 1) for (const message of batch) await this.sendBatch(place, [message], acknowledged);
    else {
      const message = batch[0]!;
      if (!message.smaller || !(await this.fits(place, [message.smaller()]))) {
        const size = `a message of ${bytesOf(message)} bytes`;
        throw new Error(`${size} is larger than max.message.bytes of the topic ${place.topic}`);
      }
      acknowledged.add(message);
    }
  }

  /** True once the leader has acknowledged the batch, and false if it is too large. */
  private async fits({ topic, partition, leader }: Place, batch: OutgoingMessage[]): Promise<boolean> {
    const messages = batch.map((message) => ({ key: message.key, value: message.value, headers: headersOf(message) }));
    const { topics } = await this.brokers.ask(leader, 'Produce', {
      acks: -1,
      timeout: REPLICATE_MS,
      compression: bytesOf(batch[0]!) > BATCH_BYTES ? CompressionTypes.GZIP : CompressionTypes.None,
      topicData: [{ topic, partitions: [{ partition, messages }] }],
    });
    try {
      answerFor(topics, topic, partition);
      return true;
    } catch (error) {
      if (['MESSAGE_TOO_LARGE', 'RECORD_LIST_TOO_LARGE'].includes((error as KafkaFailure).type)) return false;
      throw error;
    }
  }
}

function* batches(messages: readonly OutgoingMessage[]): Generator<OutgoingMessage[]> {
  let batch: OutgoingMessage[] = [];
  let bytes = 0;
  for (const message of messages) {
    const size = bytesOf(message);
    if (batch.length > 0 && bytes + size > BATCH_BYTES) {
      yield batch;
      [batch, bytes] = [[], 0];
    }
    batch.push(message);
    bytes += size;
  }
  if (batch.length > 0) yield batch;
}

function bytesOf({ key, value, headers = [] }: OutgoingMessage): number {
  return [key, value, ...headers.flat()].reduce(
    (sum: number, part) => sum + Buffer.byteLength(part ?? ''),
    RECORD_OVERHEAD_BYTES,
  );
}

function headersOf({ headers = [] }: OutgoingMessage): IHeaders {
  const grouped = Object.create(null) as Record<string, (Buffer | null)[]>;
  for (const [name, value] of headers) (grouped[name] ??= []).push(value);
  return grouped as IHeaders;
}
