import { Module } from '@nestjs/common';
import { DemandModule } from '../demand/demand.module';
import { LinesModule } from '../lines/lines.module';
import { DeadLetterReplays } from './dead-letter-replays';
import { DeadLettersController } from './dead-letters.controller';
import { DeadLettersService } from './dead-letters.service';
import { EventReader } from './event-reader';
import { EventsConsumer } from './events.consumer';
import { IntakeService } from './intake.service';
import { SchemaRegistry } from './schema-registry';
import { SeenDeletes } from './seen-deletes';

@Module({
  imports: [LinesModule, DemandModule],
  controllers: [EventsConsumer, DeadLettersController],
  providers: [SchemaRegistry, SeenDeletes, EventReader, IntakeService, DeadLettersService, DeadLetterReplays],
})
export class IntakeModule {}
