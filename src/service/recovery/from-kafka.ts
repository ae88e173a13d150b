import { setTimeout as sleep } from 'node:timers/promises';
import type { INestApplicationContext } from '@nestjs/common';
import { grouped } from '../../input/limits';
import type { LineSettings } from '../../ledger/line/settings.schema';
import { Clock } from '../../platform/clock';
import { Config } from '../../platform/config/config';
import { deadLetterTopic, type KafkaConfig } from '../../platform/config/kafka-config';
import { Database } from '../../platform/database/database';
import { withAdvice } from '../../platform/kafka/advice';
import type { Brokers } from '../../platform/kafka/brokers';
import { patiently } from '../../platform/kafka/failures';
import type { ReceivedMessage } from '../../platform/kafka/message';
import { Group } from '../../platform/kafka/offsets';
import { TopicReader } from '../../platform/kafka/topic-reader';
import { EventReader } from '../intake/event-reader';
import { CHANNELS } from '../intake/inputs';
import { IntakeService } from '../intake/intake.service';
import { LineChanges } from '../lines/line-changes';
import { readLine } from '../lines/line-state';
import { adoptPlans, raiseFloor, usedVersions } from './adopt-plans';
import { Backlog } from './backlog';
import { CatchUp } from './catch-up';
import { DeadLetterCopies } from './dead-letter-copies';
import { differencesOf } from './differences';
import { PublishedPlans, type LinePlans } from './published-plans';
import type { LineRecovery, Recovery, RecoveryOptions } from './recovery';

const DAY_MS = 86_400_000;
const PATIENCE_MS = 30_000;
// A replica that was killed stays in its group for 10 s.
const LEAVE_MS = 15_000;
const LOOK_EVERY_MS = 500;

/** The steps of a recovery. It reads all that it needs to know before it writes anything. */
export class FromKafka {
  private readonly database: Database;
  private readonly group: Group;

  constructor(
    private readonly app: INestApplicationContext,
    private readonly brokers: Brokers,
    private readonly kafka: KafkaConfig,
    private readonly options: RecoveryOptions,
  ) {
    this.database = app.get(Database);
    this.group = new Group(brokers, kafka.groupId);
  }

  async run(): Promise<Pick<Recovery, 'messages' | 'deadLetters' | 'gaps' | 'reusedIds' | 'lines'>> {
    const { app, database, kafka, options } = this;
    const deadLetterTopics = await this.checkTopics();
    if (!options.dryRun) await this.untilGroupIsEmpty();
    const plans = await this.readPlans();
    const copies = new DeadLetterCopies();
    for (const topic of deadLetterTopics) await this.readAll(topic, (message) => copies.read(message));
    const forgottenBefore = await this.forgottenBefore();
    const backlogs = CHANNELS.map((channel) => new Backlog(this.brokers, kafka.topics[channel], forgottenBefore));
    for (const backlog of backlogs) await backlog.open(database.prisma);

    const rows = await database.prisma.line.findMany({ select: { id: true, settings: true } });
    const settings = new Map(rows.map((row) => [row.id, JSON.parse(row.settings) as LineSettings]));
    const parts = { database, reader: app.get(EventReader), intake: app.get(IntakeService) };
    const catchUp = new CatchUp(parts, copies, settings);
    if (!options.dryRun) await copies.reserveIds(database.prisma);
    for (const [at, backlog] of backlogs.entries()) {
      for await (const messages of backlog.batches()) {
        catchUp.count(messages);
        if (!options.dryRun) await catchUp.take(CHANNELS[at]!, messages);
        options.onProgress?.(`Reading ${backlog.topic}: ${grouped(catchUp.messages)} messages`);
      }
    }

    const lines: LineRecovery[] = [];
    for (const [lineId, published] of [...plans.lines].sort(([one], [other]) => one.localeCompare(other))) {
      options.onProgress?.(`Entering the plans of ${lineId}`);
      lines.push(await this.recoverLine(lineId, published, !settings.has(lineId), catchUp));
    }
    if (!options.dryRun) {
      for (const where of plans.delivered) await database.prisma.outbox.deleteMany({ where });
      // With older offsets, or none, the service would read messages whose identities it has pruned.
      for (const { topic, ends } of backlogs) await patiently(PATIENCE_MS, () => this.group.commit(topic, ends));
    }
    const { messages, deadLetters } = catchUp;
    return { messages, deadLetters, gaps: backlogs.flatMap(({ gaps }) => gaps), reusedIds: [...plans.reused], lines };
  }

  private async recoverLine(
    lineId: string,
    plans: LinePlans,
    missing: boolean,
    catchUp: CatchUp,
  ): Promise<LineRecovery> {
    const [from, to] = [plans.known + 1, plans.last.version];
    const line = {
      lineId,
      missing,
      lostVersions: { from, to },
      versionsNotOnKafka: to - plans.known - plans.ends.size,
    };
    if (this.options.dryRun) return line;
    // The floor commits with the plans, since a second run takes it for proof that they are in.
    await this.app.get(LineChanges).make(async (change) => {
      await change.lock([lineId]);
      await raiseFloor(change.tx, lineId, to);
      if (!missing) await adoptPlans(change, lineId, plans);
    });
    if (missing) return line;
    return this.database.snapshot(async (tx) => {
      const state = await readLine(tx, lineId, this.app.get(Clock).now());
      return { ...line, ...(await differencesOf(tx, state, plans, catchUp.lastSent(lineId))) };
    });
  }

  /** Returns the dead-letter topics that exist. Without one, nothing was ever copied to it. */
  private async checkTopics(): Promise<string[]> {
    const { kafka } = this;
    const optional = CHANNELS.map((channel) => deadLetterTopic(kafka, channel));
    const layouts = await this.brokers
      .layouts([...Object.values(kafka.topics), ...optional])
      .catch((error: unknown) => {
        throw new Error(`no Kafka broker answers at ${kafka.brokers.join()}: ${withAdvice(error, kafka).message}`);
      });
    for (const { topic, failure } of layouts) {
      if (failure && failure.type !== 'UNKNOWN_TOPIC_OR_PARTITION') throw failure;
      if (failure && !optional.includes(topic))
        throw new Error(`there is no topic ${topic}. Give recover the same KAFKA_ settings as the service`);
    }
    return layouts.filter(({ topic, failure }) => optional.includes(topic) && !failure).map(({ topic }) => topic);
  }

  private async untilGroupIsEmpty(): Promise<void> {
    for (const end = performance.now() + LEAVE_MS; ; await sleep(LOOK_EVERY_MS)) {
      const hosts = [...new Set(await patiently(PATIENCE_MS, () => this.group.members()))];
      if (hosts.length === 0) return;
      const running = `the service still runs, on ${hosts.join(', ')}`;
      if (performance.now() > end) throw new Error(`${running}. Stop every replica, and run recover again`);
      this.options.onProgress?.(`Waiting: ${running}`);
    }
  }

  private async readPlans(): Promise<PublishedPlans> {
    const { prisma } = this.database;
    const waiting = await prisma.outbox.findMany();
    const latest = await prisma.$queryRaw<{ id: string; createdAt: Date }[]>`
      SELECT line_id || '/' || version AS id, created_at AS "createdAt"
      FROM lines JOIN plan_versions ON line_id = id AND version = latest_version`;
    const plans = new PublishedPlans({
      used: await usedVersions(prisma),
      waiting: new Set(waiting.map(({ lineId, version }) => `${lineId}/${version}`)),
      latest: new Map(latest.map(({ id, createdAt }) => [id, createdAt.getTime()])),
    });
    await this.readAll(this.kafka.topics.plans, (message) => plans.read(message));
    return plans;
  }

  private async readAll(topic: string, read: (message: ReceivedMessage) => void): Promise<void> {
    const reader = new TopicReader(this.brokers, topic);
    let count = 0;
    for await (const messages of reader.until(await reader.edge('end'))) {
      messages.forEach(read);
      this.options.onProgress?.(`Reading ${topic}: ${grouped((count += messages.length))} messages`);
    }
  }

  /** An identity that was pruned is older than the retention, and than every one that is left. */
  private async forgottenBefore(): Promise<number> {
    const { _min: oldest } = await this.database.prisma.appliedEvent.aggregate({ _min: { appliedAt: true } });
    const kept = this.app.get(Config).settings.EVENT_RETENTION_DAYS * DAY_MS;
    return Math.min(oldest.appliedAt?.getTime() ?? Infinity, this.app.get(Clock).now().getTime() - kept);
  }
}
