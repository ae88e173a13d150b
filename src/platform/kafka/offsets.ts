import type { Brokers, Layout } from './brokers';
import { answerFor, check } from './failures';

/** An offset for each partition of one topic. */
export type Offsets = Map<number, bigint>;

const TIMESTAMP_OF = { start: -2, end: -1 };

/** Where partitions start or end. The end stops short of a transaction that is still open. */
export async function edgeOf(
  brokers: Brokers,
  layout: Layout,
  edge: 'start' | 'end',
  partitions: number[] = layout.partitions,
): Promise<Offsets> {
  const { topic } = layout;
  const offsets = await withEachLeader(layout, partitions, async (leader, led) => {
    const topics = [{ topic, partitions: led.map((partition) => ({ partition, timestamp: TIMESTAMP_OF[edge] })) }];
    const { responses } = await brokers.ask(leader, 'ListOffsets', { topics });
    return led.map((partition) => [partition, BigInt(answerFor(responses, topic, partition).offset)] as const);
  });
  return new Map(offsets.flat());
}

export function withEachLeader<Result>(
  layout: Layout,
  partitions: number[],
  work: (leader: string, led: number[]) => Promise<Result>,
): Promise<Result[]> {
  const leaders = new Set(partitions.map((partition) => layout.leaderOf(partition)));
  const ledBy = (leader: string): number[] => partitions.filter((partition) => layout.leaders[partition] === leader);
  return Promise.all([...leaders].map((leader) => work(leader, ledBy(leader))));
}

/** A consumer group, seen from outside. */
export class Group {
  constructor(
    private readonly brokers: Brokers,
    private readonly groupId: string,
  ) {}

  /** The hosts of those who are in it. */
  async members(): Promise<string[]> {
    const { groups } = await this.brokers.ask(await this.coordinator(), 'DescribeGroups', { groupIds: [this.groupId] });
    check(groups[0]!.errorCode, this.name);
    return groups[0]!.members.map(({ clientHost }) => clientHost.replace(/^\//, ''));
  }

  /** Where it reads on, or -1 for a partition of which it has read nothing. */
  async committed({ topic, partitions }: Layout): Promise<Offsets> {
    const { errorCode, responses } = await this.brokers.ask(await this.coordinator(), 'OffsetFetch', {
      groupId: this.groupId,
      topics: [{ topic, partitions: partitions.map((partition) => ({ partition })) }],
    });
    check(errorCode, this.name);
    return new Map(partitions.map((partition) => [partition, BigInt(answerFor(responses, topic, partition).offset)]));
  }

  /** Kafka refuses this while the group has members. */
  async commit(topic: string, offsets: Offsets): Promise<void> {
    const { responses } = await this.brokers.ask(await this.coordinator(), 'OffsetCommit', {
      groupId: this.groupId,
      groupGenerationId: -1,
      memberId: '',
      topics: [{ topic, partitions: [...offsets].map(([partition, offset]) => ({ partition, offset: `${offset}` })) }],
    });
    for (const partition of offsets.keys()) answerFor(responses, topic, partition);
  }

  private get name(): string {
    return `the group ${this.groupId}`;
  }

  private async coordinator(): Promise<string> {
    const { brokers, groupId } = this;
    const { errorCode, coordinator } = await brokers.ask(brokers.guide, 'GroupCoordinator', { groupId });
    check(errorCode, this.name);
    return `${coordinator.host}:${coordinator.port}`;
  }
}
