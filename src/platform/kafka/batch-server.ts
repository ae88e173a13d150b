import { setTimeout as sleep } from 'node:timers/promises';
import { ServerKafka } from '@nestjs/microservices';
import type { EachBatchPayload } from 'kafkajs';
import type { Channel, KafkaConfig } from '../config/kafka-config';
import { Loop } from '../loop';
import { messageOf, type Log } from '../observability/log';
import { receivedMessage } from './client';
import { HEARTBEAT_MS, Member } from './member';
import type { ReceivedMessage } from './message';

const MESSAGES_AT_ONCE = 5000;
// One batch is read while PostgreSQL stores another.
const PARTITIONS_AT_ONCE = 3;
const RETRY_MS = 1000;

/**
 * Nest's Kafka transport, changed in three ways. An `@EventPattern(channel)` handler gets a list of raw messages, since
 * dead letters need the exact bytes. A handler that fails is tried again in place, with the offset held; if its
 * error says `onlyThisPartition`, the other partitions go on meanwhile. And the consumer is replaced whenever it crashes
 * or falls silent.
 */
export class BatchServer extends ServerKafka {
  private readonly supervisor: Loop;
  private member?: Member;
  private leaving?: Promise<void>;

  constructor(
    private readonly kafka: KafkaConfig,
    private readonly log: Log,
  ) {
    super({ postfixId: '', consumer: { groupId: kafka.groupId } });
    this.supervisor = new Loop('The Kafka consumer', log, RETRY_MS, () => this.supervise());
  }

  get consuming(): boolean {
    return this.member?.consuming ?? false;
  }

  /** Does not wait for Kafka: the routes work without it. */
  override listen(callback: () => void): Promise<void> {
    this.supervisor.start();
    callback();
    return Promise.resolve();
  }

  override async close(): Promise<void> {
    // Not awaited: a join that is under way fails once its connections are cut, but only after its retries.
    void this.supervisor.stop();
    await this.leave();
  }

  private async supervise(): Promise<void> {
    if (this.leaving) return this.leaving;
    const known = this.member;
    const member = (this.member ??= new Member(this.kafka, this.log));
    try {
      if (!known) await member.join(() => this.consume(member));
      if (member.fault !== undefined) throw new Error(member.fault);
    } catch (error) {
      await this.leave();
      throw error;
    }
  }

  private async leave(): Promise<void> {
    this.leaving ??= this.member?.leave().finally(() => (this.leaving = undefined));
    this.member = undefined;
    await this.leaving;
  }

  private async consume(member: Member): Promise<void> {
    const channels = new Map(
      [...this.messageHandlers.keys()].map((channel) => [this.kafka.topics[channel as Channel], channel]),
    );
    await member.consumer.subscribe({ topics: [...channels.keys()], fromBeginning: true });
    await member.consumer.run({
      partitionsConsumedConcurrently: PARTITIONS_AT_ONCE,
      eachBatchAutoResolve: false,
      eachBatch: (payload) => this.handleBatch(member, channels.get(payload.batch.topic)!, payload),
    });
  }

  private async handleBatch(member: Member, channel: string, payload: EachBatchPayload): Promise<void> {
    const { topic, partition, messages } = payload.batch;
    // kafkajs sends no heartbeat while a handler runs. One that fails means that the partition may be another's now.
    let owned = true;
    const heart = setInterval(() => void payload.heartbeat().catch(() => (owned = false)), HEARTBEAT_MS / 4);
    let stored = 0;
    while (stored < messages.length && owned && member === this.member && payload.isRunning()) {
      const part = messages
        .slice(stored, stored + MESSAGES_AT_ONCE)
        .map((message) => receivedMessage(topic, partition, message));
      const outcome = await this.tryHandler(channel, part);
      if (outcome === 'stored') stored += part.length;
      else if (outcome === 'failed') {
        member.held = true;
        await sleep(RETRY_MS);
      } else {
        // Waiting here would hold up every partition of the same broker.
        setTimeout(payload.pause(), RETRY_MS).unref();
        break;
      }
    }
    clearInterval(heart);
    if (stored === 0) return;

    // Only now may the offset be committed. A crash before that redelivers the events, which their ids make harmless.
    if (!member.held) payload.resolveOffset(messages[stored - 1]!.offset);
    // During a wait the topic may have been recreated, and these offsets would skip the start of the new one. The
    // group's own go with their topic, so a new member starts from those.
    else if (member === this.member) void this.leave();
  }

  private async tryHandler(channel: string, messages: ReceivedMessage[]): Promise<'stored' | 'failed' | 'waits'> {
    try {
      await this.handleEvent(channel, { pattern: channel, data: messages }, undefined as never);
      return 'stored';
    } catch (error) {
      const { topic, partition, offset } = messages[0]!;
      this.log.warn(
        { topic, partition, offset, error: messageOf(error) },
        'Events could not be stored and will be tried again',
      );
      return (error as { onlyThisPartition?: boolean } | undefined)?.onlyThisPartition ? 'waits' : 'failed';
    }
  }
}
