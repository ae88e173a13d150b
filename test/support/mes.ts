import { randomUUID } from 'node:crypto';
import { Partitioners, type Consumer, type KafkaMessage, type Message, type Producer } from 'kafkajs';
import { kafkaClient, type Site } from './site';
import { until } from './until';

export const DEMAND_UPDATED = 'batchplanner.demand.updated.v1';
export const DAY_CLOSED = 'batchplanner.day.closed.v1';

/** A structured CloudEvent, keyed by its line. */
export function cloudEvent(data: any, attributes: object = {}): Message {
  const event = { specversion: '1.0', id: randomUUID(), source: 'mes', type: DEMAND_UPDATED, data, ...attributes };
  return {
    key: data.lineId,
    value: JSON.stringify(event),
    headers: { 'content-type': 'application/cloudevents+json' },
  };
}

/** The other side of the topics, on a client that shares no code with the service's. The topics must exist. */
export class Mes {
  private producer?: Producer;
  private readonly consumers: Consumer[] = [];

  constructor(
    private readonly site: Pick<Site, 'topic'>,
    private readonly kafka = kafkaClient(),
  ) {}

  async publish(topic: string, messages: Message[]) {
    if (!this.producer) {
      this.producer = this.kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });
      await this.producer.connect();
    }
    return this.producer.send({ topic: this.site.topic(topic), messages });
  }

  sendDemand(...updates: object[]) {
    return this.publish(
      'demand-updates',
      updates.map((update) => cloudEvent(update)),
    );
  }

  /** A list that grows with every message of the topic, from its beginning. */
  async listen(topic: string) {
    const messages: KafkaMessage[] = [];
    const consumer = this.kafka.consumer({ groupId: randomUUID(), maxWaitTimeInMs: 100 });
    this.consumers.push(consumer);
    await consumer.connect();
    // A topic that has only just been created is unknown to the broker for a moment.
    await until(`the topic ${topic}`, () =>
      consumer.subscribe({ topics: [this.site.topic(topic)], fromBeginning: true }).then(() => true),
    );
    await consumer.run({ autoCommit: false, eachMessage: async ({ message }) => void messages.push(message) });
    return messages;
  }

  async close() {
    await Promise.all([this.producer, ...this.consumers].map((client) => client?.disconnect()));
  }
}

/** The CloudEvents among `messages` that are about one line. */
export function eventsOf(messages: KafkaMessage[], lineId: string) {
  return messages.filter(({ key }) => key?.toString() === lineId).map(({ value }) => JSON.parse(value!.toString()));
}
