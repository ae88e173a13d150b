import { Partitioners, type Message, type Producer } from 'kafkajs';
import { Mes } from '../mes';
import { kafkaClient, type Site } from '../site';
import { until } from '../until';

/** For a cluster whose leaders move, where kafkajs's own retries drop messages and call them sent. */
export class CarefulMes extends Mes {
  private careful?: Producer;

  constructor(
    private readonly names: Pick<Site, 'topic'>,
    private readonly brokers: string,
  ) {
    super(names, kafkaClient(brokers));
  }

  override publish(topic: string, messages: Message[]) {
    return until('the brokers to take the messages', () => this.tryOnce(topic, messages), 180);
  }

  override async close() {
    await Promise.all([super.close(), this.careful?.disconnect()]);
  }

  private async tryOnce(topic: string, messages: Message[]) {
    const producer = (this.careful ??= kafkaClient(this.brokers).producer({
      createPartitioner: Partitioners.DefaultPartitioner,
      retry: { retries: 0 },
    }));
    try {
      await producer.connect();
      return await producer.send({ topic: this.names.topic(topic), messages, timeout: 5000 });
    } catch (error) {
      this.careful = undefined;
      void producer.disconnect().catch(() => undefined);
      throw error;
    }
  }
}
