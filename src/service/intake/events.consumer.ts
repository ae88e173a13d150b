import { Controller } from '@nestjs/common';
import { EventPattern, Payload, RpcException } from '@nestjs/microservices';
import { nextReceipt } from '../lines/origin';
import type { Channel } from '../../platform/config/kafka-config';
import type { ReceivedMessage } from '../../platform/kafka/message';
import { messageOf } from '../../platform/observability/log';
import { IntakeService } from './intake.service';

/** Only stores. It never solves, so a slow solve cannot stall a partition. */
@Controller()
export class EventsConsumer {
  constructor(private readonly intake: IntakeService) {}

  @EventPattern<Channel>('demand')
  onDemandUpdates(@Payload() messages: ReceivedMessage[]): Promise<void> {
    return this.take('demand', messages);
  }

  @EventPattern<Channel>('reports')
  onProductionReports(@Payload() messages: ReceivedMessage[]): Promise<void> {
    return this.take('reports', messages);
  }

  private async take(channel: Channel, messages: ReceivedMessage[]): Promise<void> {
    try {
      await this.intake.take(messages.map((message) => ({ channel, message, via: 'kafka', receipt: nextReceipt() })));
    } catch (error) {
      // Nest would turn any other kind into "Internal server error".
      throw new RpcException(messageOf(error));
    }
  }
}
