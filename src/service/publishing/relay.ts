import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Config } from '../../platform/config/config';
import { deadLetterTopic, type Channel, type KafkaConfig } from '../../platform/config/kafka-config';
import { Database, type Transaction } from '../../platform/database/database';
import { Notifications } from '../../platform/database/notifications';
import type { OutgoingMessage } from '../../platform/kafka/message';
import { Publisher } from '../../platform/kafka/publisher';
import { Loop } from '../../platform/loop';
import { Log } from '../../platform/observability/log';
import { Metrics } from '../../platform/observability/metrics';
import { deadLetterMessage, planMessage } from './kafka-messages';
import { PlanEvents, type VersionKey } from './plan-events';

const LOOK_EVERY_MS = 1000;
const VERSIONS_AT_ONCE = 50;
const DEAD_LETTERS_AT_ONCE = 50;
// A round must end before PostgreSQL's limit on an idle transaction, also on a slow network. It takes at least one row.
const BYTES_AT_ONCE = 4_000_000;
const LOCKS = { plans: 0x62_70_01, deadLetters: 0x62_70_02 };

interface Sized {
  id: bigint;
  bytes: number;
}

/**
 * Publishes the outbox and the dead letters to Kafka. A row is struck off only after Kafka has it, and each round starts
 * from the oldest row left rather than from a cursor, since rows commit out of id order.
 */
@Injectable()
export class Relay implements OnApplicationBootstrap {
  private readonly loops: Loop[] = [];
  private readonly publishers = new Map<string, Publisher>();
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
    this.lastRound = () => this.alone(LOCKS.plans, (tx) => this.relayPlans(tx, kafka));
    const plans = new Loop('Publishing plans', this.log, LOOK_EVERY_MS, this.lastRound);
    const deadLetters = new Loop('Publishing dead letters', this.log, LOOK_EVERY_MS, () =>
      this.alone(LOCKS.deadLetters, (tx) => this.relayDeadLetters(tx, kafka)),
    );
    this.notifications.on('version_stored', () => plans.wake());
    this.notifications.on('dead_letter_stored', () => deadLetters.wake());
    this.loops.push(plans, deadLetters);
    for (const loop of this.loops) loop.start();
  }

  /** Publishes what the last solves stored. Whatever is left stays in the outbox for the next relay. */
  async drain(): Promise<void> {
    await Promise.all(this.loops.map((loop) => loop.stop()));
    await this.lastRound?.().catch(() => undefined);
    await Promise.all([...this.publishers.values()].map((publisher) => publisher.close()));
  }

  /** The lock only saves duplicates. Order holds without it, as every relay starts from a line's oldest version. */
  private alone(lock: number, round: (tx: Transaction) => Promise<boolean>): Promise<boolean> {
    return this.database.transaction(async (tx) => {
      const [row] = await tx.$queryRaw<
        { locked: boolean }[]
      >`SELECT pg_try_advisory_xact_lock(${lock}::bigint) AS locked`;
      return row!.locked && round(tx);
    });
  }

  private async relayPlans(tx: Transaction, kafka: KafkaConfig): Promise<boolean> {
    const waiting = await tx.$queryRaw<(VersionKey & Sized)[]>`
      SELECT id, line_id AS "lineId", version, coalesce(octet_length(brief_plan), octet_length(plan)) AS bytes
      FROM (SELECT * FROM outbox ORDER BY id LIMIT ${VERSIONS_AT_ONCE}) AS oldest
      JOIN plan_versions USING (line_id, version)
      ORDER BY id`;
    const rows = oneRoundOf(waiting);
    if (rows.length === 0) return false;
    const events = await this.events.read(tx, rows);
    await this.send(kafka, kafka.topics.plans, events.map(planMessage));
    await tx.$executeRaw`DELETE FROM outbox WHERE id = ANY(${rows.map(({ id }) => id)}::bigint[])`;
    for (const { id, lineId, traceparent } of events)
      this.log.debug({ lineId, eventId: id, traceparent }, 'Plan published');
    return rows.length < waiting.length || rows.length === VERSIONS_AT_ONCE;
  }

  private async relayDeadLetters(tx: Transaction, kafka: KafkaConfig): Promise<boolean> {
    const waiting = await tx.$queryRaw<Sized[]>`
      SELECT id, coalesce(octet_length(key), 0) + coalesce(octet_length(value), 0) + octet_length(headers) AS bytes
      FROM dead_letters WHERE NOT published ORDER BY id LIMIT ${DEAD_LETTERS_AT_ONCE}`;
    if (waiting.length === 0) return false;
    const where = { id: { in: oneRoundOf(waiting).map(({ id }) => id) } };
    const letters = await tx.deadLetter.findMany({ where, orderBy: { id: 'asc' } });
    for (const channel of new Set(letters.map((letter) => letter.channel as Channel))) {
      const messages = letters.filter((letter) => letter.channel === channel).map(deadLetterMessage);
      await this.send(kafka, deadLetterTopic(kafka, channel), messages);
    }
    await tx.deadLetter.updateMany({ where, data: { published: true } });
    return true;
  }

  /** Each topic has its own connection, so that one which keeps failing does not cut the others' sends short. */
  private send(kafka: KafkaConfig, topic: string, messages: OutgoingMessage[]): Promise<void> {
    if (!this.publishers.has(topic)) this.publishers.set(topic, new Publisher(kafka, this.log, topic));
    return this.publishers.get(topic)!.send(topic, messages);
  }
}

function oneRoundOf<Row extends Sized>(rows: Row[]): Row[] {
  let total = 0;
  return rows.filter(({ bytes }, place) => (total += bytes) <= BYTES_AT_ONCE || place === 0);
}
