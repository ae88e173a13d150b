import { Injectable, type OnApplicationBootstrap, type OnApplicationShutdown } from '@nestjs/common';
import { Config } from '../config/config';
import type { KafkaConfig } from '../config/kafka-config';
import { Loop } from '../loop';
import { Health } from '../observability/health';
import { Log } from '../observability/log';
import { Metrics, type Reading } from '../observability/metrics';
import { withAdvice } from './advice';
import { Brokers } from './brokers';
import { edgeOf, Group } from './offsets';

const PROBE_EVERY_MS = 1000;

/** Keeps asking the brokers, so that readiness is true to the moment also while no message is moving. */
@Injectable()
export class KafkaMonitor implements OnApplicationBootstrap, OnApplicationShutdown {
  private readonly loop?: Loop;
  private readonly brokers?: Brokers;
  private answers = false;
  private sound = false;

  constructor(config: Config, log: Log, health: Health, metrics: Metrics) {
    const { kafka } = config;
    if (!kafka || !(config.runs('intake') || config.runs('relay'))) return;
    const brokers = (this.brokers = new Brokers(kafka));
    this.loop = new Loop('Reaching Kafka', log, PROBE_EVERY_MS, () => this.probe(brokers, kafka));
    health.watch('kafka', () => this.sound || (this.answers ? 'a partition has no leader' : 'no broker answers'));
    metrics.gauge(
      'consumer_lag',
      'Messages that the consumer group has not stored yet.',
      async () => (this.answers ? lagOf(brokers, kafka) : []),
      ['topic', 'partition'],
    );
  }

  onApplicationBootstrap(): void {
    this.loop?.start();
  }

  async onApplicationShutdown(): Promise<void> {
    const stopped = this.loop?.stop();
    this.brokers?.close();
    await stopped;
  }

  /** Asks only about the service's own topics. One that is missing is created by whoever needs it. */
  private async probe(brokers: Brokers, kafka: KafkaConfig): Promise<void> {
    let answers = false;
    try {
      const layouts = await brokers.layouts(Object.values(kafka.topics));
      answers = true;
      for (const layout of layouts) for (const partition of layout.leaders.keys()) layout.leaderOf(partition);
      this.answers = this.sound = true;
    } catch (error) {
      [this.answers, this.sound] = [answers, false];
      brokers.doubt();
      throw answers ? error : withAdvice(error, kafka);
    }
  }
}

async function lagOf(brokers: Brokers, { groupId, topics }: KafkaConfig): Promise<Reading> {
  const reading: Reading = [];
  for (const layout of await brokers.layouts([topics.demand, topics.reports])) {
    const led = layout.partitions.filter((partition) => layout.leaders[partition]);
    const committed = await new Group(brokers, groupId).committed(layout);
    const [starts, ends] = [await edgeOf(brokers, layout, 'start', led), await edgeOf(brokers, layout, 'end', led)];
    for (const [partition, end] of ends) {
      const next = Math.max(Number(starts.get(partition)), Number(committed.get(partition)));
      reading.push({ labels: { topic: layout.topic, partition }, value: Math.max(0, Number(end) - next) });
    }
  }
  return reading;
}
