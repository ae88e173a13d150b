import { randomUUID } from 'node:crypto';
import type { KafkaConfig } from '../../platform/config/kafka-config';
import { STRUCTURED_CONTENT_TYPE, textHeaders } from '../../platform/kafka/message';
import { Publisher } from '../../platform/kafka/publisher';
import { DEMAND_UPDATED, type DemandUpdate } from '../../ledger/facts/update.schema';

/** Publishes updates as an MES would: one structured CloudEvent each, keyed by the line. */
export async function publishDemand(
  kafka: KafkaConfig,
  updates: readonly DemandUpdate[],
  source: string = 'batch-planner/send',
): Promise<void> {
  const headers = textHeaders({ 'content-type': STRUCTURED_CONTENT_TYPE });
  const time = new Date().toISOString();
  const messages = updates.map((data) => {
    const event = {
      specversion: '1.0',
      id: randomUUID(),
      source,
      type: DEMAND_UPDATED,
      time,
      datacontenttype: 'application/json',
      data,
    };
    return { key: data.lineId, value: JSON.stringify(event), headers };
  });
  const publisher = new Publisher(kafka);
  try {
    await publisher.send(kafka.topics.demand, messages);
  } finally {
    publisher.close();
  }
}
