import type { Transaction } from '../../platform/database/database';
import type { Brokers } from '../../platform/kafka/brokers';
import type { ReceivedMessage } from '../../platform/kafka/message';
import type { Offsets } from '../../platform/kafka/offsets';
import { TopicReader } from '../../platform/kafka/topic-reader';
import type { Gap } from './recovery';

const MESSAGES_AT_ONCE = 2000;

/** The messages of an input topic that come after a backup's end. */
export class Backlog {
  readonly gaps: Gap[] = [];
  /** Where the topic ended when it was opened. */
  ends: Offsets = new Map();
  private readonly reader: TopicReader;
  /** Partitions of which the backup does not say how far they were stored, while only old messages have come. */
  private readonly unplaced = new Set<number>();

  constructor(
    private readonly brokers: Brokers,
    readonly topic: string,
    /** A message from before this may have been applied and its identity pruned, so that it would count again. */
    private readonly forgottenBefore: number,
  ) {
    this.reader = new TopicReader(brokers, topic);
  }

  async open(db: Transaction): Promise<void> {
    const { topic, reader } = this;
    const starts = await reader.edge('start');
    this.ends = await reader.edge('end');
    for (const start of starts) reader.positions.set(...start);
    for (const partition of starts.keys()) this.unplaced.add(partition);

    for (const { partition, offset, timestamp } of await db.topicPosition.findMany({ where: { topic } })) {
      const [start, end] = [starts.get(partition) ?? 0n, this.ends.get(partition) ?? 0n];
      const gap = { topic, partition, from: String(offset + 1n) };
      this.unplaced.delete(partition);
      if (end <= offset || (start <= offset && (await this.timestampAt(partition, offset)) !== timestamp))
        this.gaps.push({ ...gap, cause: 'recreated' });
      else if (start > offset + 1n) this.gaps.push({ ...gap, cause: 'dropped', to: String(start - 1n) });
      else reader.positions.set(partition, offset + 1n);
    }
  }

  /** Each batch is of one partition. */
  async *batches(): AsyncGenerator<ReceivedMessage[]> {
    for await (const messages of this.reader.until(this.ends)) {
      for (const partition of new Set(messages.map((message) => message.partition))) {
        const own = messages.filter((message) => message.partition === partition && !this.passesOver(message));
        for (let at = 0; at < own.length; at += MESSAGES_AT_ONCE) yield own.slice(at, at + MESSAGES_AT_ONCE);
      }
    }
  }

  private passesOver({ topic, partition, offset, timestamp }: ReceivedMessage): boolean {
    // Kafka gives -1 for a message with no timestamp.
    if (Number(timestamp) < 0 || Number(timestamp) >= this.forgottenBefore) this.unplaced.delete(partition);
    if (!this.unplaced.has(partition)) return false;
    const gap = this.gaps.find((other) => other.partition === partition);
    if (gap) gap.to = offset;
    else this.gaps.push({ topic, partition, cause: 'too-old', from: offset, to: offset });
    return true;
  }

  private async timestampAt(partition: number, offset: bigint): Promise<string | undefined> {
    const reader = new TopicReader(this.brokers, this.topic, new Map([[partition, offset]]));
    for await (const [message] of reader.until(new Map([[partition, offset + 1n]]))) return message!.timestamp;
    return undefined;
  }
}
