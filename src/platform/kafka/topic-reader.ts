import type { Brokers, Layout } from './brokers';
import { receivedMessage } from './client';
import { answerFor, check, KafkaFailure, patiently } from './failures';
import type { ReceivedMessage } from './message';
import { edgeOf, withEachLeader, type Offsets } from './offsets';
import type { FetchedRecords } from './requests';

const WAIT_MS = 200;
const BYTES_OF_A_PARTITION = 2 ** 20;
const BYTES_OF_A_FETCH = 8 * 2 ** 20;
const PATIENCE_MS = 60_000;

/** Reads a topic's committed messages from given offsets, in no consumer group, and follows leaders as they move. */
export class TopicReader {
  constructor(
    private readonly brokers: Brokers,
    private readonly topic: string,
    /** Where it reads on. A partition that is not named here is read from its start. */
    readonly positions: Offsets = new Map(),
  ) {}

  edge(edge: 'start' | 'end'): Promise<Offsets> {
    return this.withLayout((layout) => edgeOf(this.brokers, layout, edge));
  }

  /** Batches of messages, each partition's in order, up to `ends`. */
  async *until(ends: Offsets): AsyncGenerator<ReceivedMessage[]> {
    for (;;) {
      const open = [...ends].filter(([partition, end]) => (this.positions.get(partition) ?? 0n) < end);
      if (open.length === 0) return;
      const messages = await this.next(open.map(([partition]) => partition));
      const wanted = messages.filter(({ partition, offset }) => BigInt(offset) < ends.get(partition)!);
      if (wanted.length > 0) yield wanted;
    }
  }

  /** What has come since the last call, after a short wait if nothing has. By default, from all that have a leader. */
  async next(only?: number[]): Promise<ReceivedMessage[]> {
    const fetched = await this.withLayout(async (layout) => {
      const led = layout.partitions.filter((partition) => layout.leaders[partition]);
      const partitions = only ?? (led.length > 0 ? led : layout.partitions);
      const unplaced = partitions.filter((partition) => !this.positions.has(partition));
      for (const start of await edgeOf(this.brokers, layout, 'start', unplaced)) this.positions.set(...start);
      return withEachLeader(layout, partitions, (leader, led) => this.fetch(leader, led));
    });
    const messages: ReceivedMessage[] = [];
    for (const { partition, records } of fetched.flat()) {
      for (const record of records) {
        // A batch comes whole, also where the position is in the middle of it.
        if (BigInt(record.offset) < this.positions.get(partition)!) continue;
        this.positions.set(partition, BigInt(record.offset) + 1n);
        if (!record.isControlRecord) messages.push(receivedMessage(this.topic, partition, record));
      }
    }
    return messages;
  }

  private async fetch(leader: string, led: number[]): Promise<{ partition: number; records: FetchedRecords }[]> {
    const { topic, positions } = this;
    const partitions = led.map((partition) => ({
      partition,
      fetchOffset: String(positions.get(partition)),
      maxBytes: BYTES_OF_A_PARTITION,
    }));
    const { errorCode, responses } = await this.brokers.ask(leader, 'Fetch', {
      maxWaitTime: WAIT_MS,
      minBytes: 1,
      maxBytes: BYTES_OF_A_FETCH,
      rackId: '',
      topics: [{ topic, partitions }],
    });
    check(errorCode, topic);
    return led.map((partition) => {
      try {
        return { partition, records: answerFor(responses, topic, partition).messages };
      } catch (error) {
        if (!(error instanceof KafkaFailure && error.type === 'OFFSET_OUT_OF_RANGE')) throw error;
        // Retention has passed the position, or the topic is a new one.
        positions.delete(partition);
        return { partition, records: [] };
      }
    });
  }

  private withLayout<Result>(work: (layout: Layout) => Promise<Result>): Promise<Result> {
    return patiently(PATIENCE_MS, async () => {
      try {
        return await work(await this.brokers.layout(this.topic));
      } catch (error) {
        this.brokers.doubt();
        throw error;
      }
    });
  }
}
