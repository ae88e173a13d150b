import type { Channel } from '../../platform/config/kafka-config';
import type { ReceivedMessage } from '../../platform/kafka/message';

/** A message on its way in: from its topic, or again from the dead letters. */
export interface Delivery {
  channel: Channel;
  message: ReceivedMessage;
  via: 'kafka' | 'replay';
  receipt: number;
  /** The line that it seems to be for, once it has been read. Its dead letter is filed under that. */
  lineId?: string;
}
