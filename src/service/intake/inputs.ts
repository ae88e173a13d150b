import { DEMAND_UPDATED, demandUpdateSchema } from '../../ledger/facts/update.schema';
import type { Kind } from '../../messages/kind';
import type { Channel } from '../../platform/config/kafka-config';
import { DAY_CLOSED, dayReportSchema } from '../../ledger/facts/report.schema';

interface Input extends Kind {
  /** Of its channel in AsyncAPI, whatever the topic is named. */
  name: string;
  noun: string;
}

/** What the service takes from Kafka. The consumer, the reader and AsyncAPI all follow this table. */
export const INPUTS = {
  demand: { name: 'demand-updates', noun: 'demand', type: DEMAND_UPDATED, schema: demandUpdateSchema },
  reports: { name: 'production-reports', noun: 'report', type: DAY_CLOSED, schema: dayReportSchema },
} satisfies Record<Channel, Input>;

export const CHANNELS = Object.keys(INPUTS) as Channel[];
