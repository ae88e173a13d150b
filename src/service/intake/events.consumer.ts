import { Controller } from '@nestjs/common';
import { EventPattern, Payload, RpcException } from '@nestjs/microservices';
import { nextReceipt } from '../lines/origin';
import { Config } from '../../platform/config/config';
import type { ReceivedMessage } from '../../platform/kafka/message';
import { messageOf } from '../../platform/observability/log';
import { CHANNELS } from './inputs';
import { IntakeService } from './intake.service';
import { RegistryOutage } from './schema-registry';

/** Only stores. It never solves, so a slow solve cannot stall a partition. */
@Controller()
export class EventsConsumer {
  constructor(
    private readonly intake: IntakeService,
    private readonly config: Config,
  ) {}

  /** The messages are of one partition. */
  @EventPattern(CHANNELS)
  async onMessages(@Payload() messages: ReceivedMessage[]): Promise<void> {
    const channel = CHANNELS.find((one) => this.config.kafka!.topics[one] === messages[0]!.topic)!;
    try {
      await this.intake.take(messages.map((message) => ({ channel, message, via: 'kafka', receipt: nextReceipt() })));
    } catch (error) {
      // Nest would turn any other kind into "Internal server error".
      throw new RpcException({ message: messageOf(error), onlyThisPartition: error instanceof RegistryOutage });
    }
  }
}
