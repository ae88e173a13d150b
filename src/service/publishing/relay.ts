import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Config } from '../../platform/config/config';
import { deadLetterTopic, type Channel, type KafkaConfig } from '../../platform/config/kafka-config';
import { Database, type Transaction } from '../../platform/database/database';
import { Notifications } from '../../platform/database/notifications';
import type { Statements } from '../../platform/database/statements';
import type { OutgoingMessage } from '../../platform/kafka/message';
import { Publisher, type Receipt } from '../../platform/kafka/publisher';
import { Loop } from '../../platform/loop';
import { Log } from '../../platform/observability/log';
import { Metrics } from '../../platform/observability/metrics';
import { deadLetterMessage, planMessage } from './kafka-messages';
import { PlanEvents, type PlanEvent } from './plan-events';

const LOOK_EVERY_MS = 1000;
const VERSIONS_AT_ONCE = 50;
const DEAD_LETTERS_AT_ONCE = 50;
// A round must end before PostgreSQL's limit on an idle transaction, also on a slow network. It takes at least one row.
const BYTES_AT_ONCE = 4_000_000;
// Lines whose partition fails are tried again after this long, however busy the others keep the relay.
const PASS_OVER_MS = 5000;
const LOCKS = { plans: 0x62_70_01, demand: 0x62_70_02, reports: 0x62_70_03 };

interface Sized {
  id: bigint;
  bytes: number;
}

interface Round {
  more: boolean;
  /** Thrown only after the round has committed, or what was acknowledged would be sent again. */
  failure?: Error;
}

/**
 * Publishes the outbox and the dead letters to Kafka. A row is struck off only after a broker has acknowledged its message,
 * and each round starts from the oldest row left rather than from a cursor, since rows commit out of id order.
 */
@Injectable()
export class Relay implements OnApplicationBootstrap {
  private readonly loops: Loop[] = [];
  private readonly publishers = new Map<string, Publisher>();
  /** Lines whose last message was not acknowledged, which must not keep the others waiting. */
  private passedOver?: { lineIds: string[]; failure: Error; until: number };
  private lastRound?: () => Promise<boolean>;

  constructor(
    private readonly config: Config,
    private readonly database: Database,
    private readonly notifications: Notifications,
    private readonly events: PlanEvents,
    private readonly log: Log,
    metrics: Metrics,
  ) {
    if (config.kafka)
      metrics.gauge('outbox_backlog', 'Versions that Kafka has not acknowledged yet.', () =>
        database.prisma.outbox.count(),
      );
  }

  onApplicationBootstrap(): void {
    const { kafka } = this.config;
    if (!kafka || !this.config.runs('relay')) return;
    this.lastRound = () =>
      moreAfter(this.database.directTransaction(alone(LOCKS.plans, (tx) => this.relayPlans(tx, kafka))));
    const plans = new Loop('Publishing plans', this.log, LOOK_EVERY_MS, this.lastRound);
    const deadLetters = (['demand', 'reports'] as const).map(
      (channel) =>
        new Loop('Publishing dead letters', this.log, LOOK_EVERY_MS, () =>
          moreAfter(
            this.database.transaction(alone(LOCKS[channel], (tx) => this.relayDeadLetters(tx, kafka, channel))),
          ),
        ),
    );
    this.notifications.on('version_stored', () => plans.wake());
    this.notifications.on('dead_letter_stored', () => deadLetters.forEach((loop) => loop.wake()));
    this.loops.push(plans, ...deadLetters);
    for (const loop of this.loops) loop.start();
  }

  /** Publishes what the last solves stored. Whatever is left stays in the outbox for the next relay. */
  async drain(): Promise<void> {
    await Promise.all(this.loops.map((loop) => loop.stop()));
    await this.lastRound?.().catch(() => undefined);
    for (const publisher of this.publishers.values()) publisher.close();
  }

  private async relayPlans(tx: Statements, kafka: KafkaConfig): Promise<Round> {
    const earlier = this.passedOver;
    const passedOver = earlier?.lineIds ?? [];
    this.passedOver = undefined;
    const limits = { count: VERSIONS_AT_ONCE, bytes: BYTES_AT_ONCE };
    const { events, more } = await this.events.unpublished(tx, passedOver, limits);
    const { unsent, failure = earlier?.failure } = await this.publishPlans(tx, kafka, events);

    const until = earlier?.until ?? performance.now() + PASS_OVER_MS;
    if (!failure || !more || performance.now() > until) return { more, failure };
    this.passedOver = { lineIds: [...new Set([...passedOver, ...unsent])], failure, until };
    return { more };
  }

  /** Returns the lines of the versions that stay in the outbox. */
  private async publishPlans(
    tx: Statements,
    kafka: KafkaConfig,
    events: PlanEvent[],
  ): Promise<{ unsent: string[]; failure?: Error }> {
    if (events.length === 0) return { unsent: [] };
    const messages = events.map(planMessage);
    const { acknowledged, failure } = await this.offer(kafka, kafka.topics.plans, messages);
    const sent = events.filter((_, place) => acknowledged.has(messages[place]!));
    await tx.$executeRaw`
      DELETE FROM outbox WHERE (line_id, version) IN (
        SELECT * FROM unnest(${sent.map(({ lineId }) => lineId)}::text[], ${sent.map(({ version }) => version)}::int[]))`;
    for (const { id, lineId, traceparent } of sent)
      this.log.debug({ lineId, eventId: id, traceparent }, 'Plan published');
    return { unsent: events.filter((event) => !sent.includes(event)).map(({ lineId }) => lineId), failure };
  }

  private async relayDeadLetters(tx: Transaction, kafka: KafkaConfig, channel: Channel): Promise<Round> {
    const waiting = await tx.$queryRaw<Sized[]>`
      SELECT id, coalesce(octet_length(key), 0) + coalesce(octet_length(value), 0) + octet_length(headers) AS bytes
      FROM dead_letters WHERE NOT published AND channel = ${channel} ORDER BY id LIMIT ${DEAD_LETTERS_AT_ONCE}`;
    if (waiting.length === 0) return { more: false };
    const where = { id: { in: oneRoundOf(waiting).map(({ id }) => id) } };
    const letters = await tx.deadLetter.findMany({ where, orderBy: { id: 'asc' } });
    const messages = letters.map(deadLetterMessage);
    const { acknowledged, failure } = await this.offer(kafka, deadLetterTopic(kafka, channel), messages);
    const sent = letters.filter((_, place) => acknowledged.has(messages[place]!));
    await tx.deadLetter.updateMany({ where: { id: { in: sent.map(({ id }) => id) } }, data: { published: true } });
    return { more: true, failure };
  }

  /** Each topic has its own connections, so that one which keeps failing does not cut the others' sends short. */
  private offer(kafka: KafkaConfig, topic: string, messages: OutgoingMessage[]): Promise<Receipt> {
    if (!this.publishers.has(topic)) this.publishers.set(topic, new Publisher(kafka, this.log));
    return this.publishers.get(topic)!.offer(topic, messages);
  }
}

/** The lock only saves duplicates. Order holds without it, as every relay starts from a line's oldest version. */
function alone<Tx extends Statements>(lock: number, round: (tx: Tx) => Promise<Round>): (tx: Tx) => Promise<Round> {
  return async (tx) => {
    const [row] = await tx.$queryRaw<
      { locked: boolean }[]
    >`SELECT pg_try_advisory_xact_lock(${lock}::bigint) AS locked`;
    return row!.locked ? round(tx) : { more: false };
  };
}

async function moreAfter(committed: Promise<Round>): Promise<boolean> {
  const { more, failure } = await committed;
  if (failure) throw failure;
  return more;
}

function oneRoundOf(rows: Sized[]): Sized[] {
  let total = 0;
  return rows.filter(({ bytes }, place) => (total += bytes) <= BYTES_AT_ONCE || place === 0);
}
