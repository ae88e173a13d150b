// The yardstick: the least that a kafkajs consumer can do. It stores each batch with one INSERT, checks nothing, and
// with the argument `echo` then publishes each message to plan-ready.
import { Partitioners } from 'kafkajs';
import { Client } from 'pg';
import { kafkaClient } from '../../test/support/site';

const { DATABASE_URL, KAFKA_GROUP_ID, KAFKA_TOPIC_PREFIX } = process.env;

async function consume(echo: boolean): Promise<void> {
  const database = new Client(DATABASE_URL);
  await database.connect();
  await database.query(
    'CREATE TABLE IF NOT EXISTS bare (line_id text, date text, demand text, PRIMARY KEY (line_id, date))',
  );
  const kafka = kafkaClient();
  const producer = kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });
  const consumer = kafka.consumer({ groupId: KAFKA_GROUP_ID!, maxWaitTimeInMs: 500 });
  consumer.on(consumer.events.GROUP_JOIN, () => process.send!('joined'));
  // Leaves the group, or the next one would wait for this one's session to run out.
  process.once('SIGTERM', () => void consumer.disconnect().finally(() => process.exit()));
  await Promise.all([producer.connect(), consumer.connect()]);
  await consumer.subscribe({ topics: [`${KAFKA_TOPIC_PREFIX}demand-updates`], fromBeginning: true });
  await consumer.run({
    async eachBatch({ batch: { messages } }) {
      const updates = messages.map(({ value }) => JSON.parse(String(value)).data);
      await database.query(
        `INSERT INTO bare SELECT * FROM unnest($1::text[], $2::text[], $3::text[])
         ON CONFLICT (line_id, date) DO UPDATE SET demand = excluded.demand`,
        [updates.map((u) => u.lineId), updates.map((u) => u.date), updates.map((u) => JSON.stringify(u.demand))],
      );
      if (echo) {
        const echoes = messages.map(({ key, value }) => ({ key, value }));
        await producer.send({ topic: `${KAFKA_TOPIC_PREFIX}plan-ready`, messages: echoes });
      }
    },
  });
}

void consume(process.argv[2] === 'echo');
