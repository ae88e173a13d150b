import { randomInt } from 'node:crypto';
import type { KafkaConfig } from '../config/kafka-config';
import { withDeadline } from '../deadline';
import { messageOf, type Log } from '../observability/log';
import { createClient, type KafkaClient } from './client';
import { failureOf, KafkaFailure } from './failures';
import { connectDirectly } from './patches';
import type { Answer, Api, Ask, Metadata, Question } from './requests';

const ANSWER_MS = 10_000;
const METADATA_MS = 5000;
const ASK_OTHERS_AFTER_MS = 1000;
const OTHERS_AT_ONCE = 5;

/** A topic as it lies on the brokers at one moment. */
export class Layout {
  constructor(
    readonly topic: string,
    /** Each partition's leader, as host:port. */
    readonly leaders: readonly (string | undefined)[],
    /** Set where the topic is missing, or closed to this client. */
    readonly failure?: KafkaFailure,
  ) {}

  get partitions(): number[] {
    if (this.failure) throw this.failure;
    return [...this.leaders.keys()];
  }

  leaderOf(partition: number): string {
    const leader = this.leaders[partition];
    if (leader !== undefined) return leader;
    throw (
      this.failure ??
      new KafkaFailure(`partition ${partition} of ${this.topic} has no leader`, 'LEADER_NOT_AVAILABLE', true)
    );
  }
}

/** Asks single brokers. It remembers nothing of a topic, and a broker that fails loses only its own connection. */
export class Brokers {
  /** The broker that last said where things are. */
  guide: string;
  /** The one that takes requests to create topics. */
  controller?: string;
  private readonly links = new Map<string, { client: KafkaClient; ask: Promise<Ask> }>();
  private known: string[] = [];
  private closed = false;

  constructor(
    private readonly config: KafkaConfig,
    private readonly log?: Log,
  ) {
    this.guide = config.brokers[randomInt(config.brokers.length)]!;
  }

  async ask<Name extends Api>(
    address: string,
    api: Name,
    question: Question<Name>,
    ms: number = ANSWER_MS,
  ): Promise<Answer<Name>> {
    const link = this.linkTo(address);
    try {
      const answer = link.ask.then((ask) => ask(api, question));
      return await withDeadline(ms, `The Kafka broker at ${address}`, answer);
    } catch (error) {
      if (this.links.get(address) === link) this.links.delete(address);
      link.client.cut();
      throw new KafkaFailure(messageOf(error), 'NO_ANSWER', true, { cause: error });
    }
  }

  async layout(topic: string): Promise<Layout> {
    return (await this.layouts([topic]))[0]!;
  }

  async layouts(topics: readonly string[]): Promise<Layout[]> {
    const { brokers, controllerId, topicMetadata } = await this.metadata(topics);
    const addresses = new Map(brokers.map(({ nodeId, host, port }) => [nodeId, `${host}:${port}`]));
    this.known = [...addresses.values()];
    this.controller = addresses.get(controllerId);
    return topics.map((name) => {
      const { topicErrorCode, partitionMetadata } = topicMetadata.find(({ topic }) => topic === name)!;
      const inOrder = partitionMetadata.toSorted((a, b) => a.partitionId - b.partitionId);
      const leaders = inOrder.map(({ leader }) => addresses.get(leader));
      return new Layout(name, leaders, failureOf(topicErrorCode, name));
    });
  }

  /** Turns to another guide after a failure: a broker that is cut off from its cluster goes on giving old answers. */
  doubt(): void {
    this.guide = this.known[(this.known.indexOf(this.guide) + 1) % this.known.length] ?? this.guide;
  }

  close(): void {
    this.closed = true;
    for (const { client } of this.links.values()) client.cut();
    this.links.clear();
  }

  private async metadata(topics: readonly string[]): Promise<Metadata> {
    const askOne = async (address: string): Promise<[string, Metadata]> => [
      address,
      await this.ask(address, 'Metadata', { topics, allowAutoTopicCreation: false }, METADATA_MS),
    ];
    const first = askOne(this.guide);
    const [guide, metadata] = await withDeadline(ASK_OTHERS_AFTER_MS, 'Kafka', first).catch(() =>
      Promise.any([first, ...this.others().map(askOne)]).catch(() => first),
    );
    this.guide = guide;
    return metadata;
  }

  private others(): string[] {
    return [...new Set([...this.config.brokers, ...this.known.slice(0, OTHERS_AT_ONCE)])].filter(
      (address) => address !== this.guide,
    );
  }

  private linkTo(address: string): { client: KafkaClient; ask: Promise<Ask> } {
    if (this.closed) throw new Error('the connection was given up');
    let link = this.links.get(address);
    if (!link) {
      const client = createClient(this.config, this.log, { brokers: [address], retry: { retries: 0 } });
      this.links.set(address, (link = { client, ask: connectDirectly(client) }));
    }
    return link;
  }
}
