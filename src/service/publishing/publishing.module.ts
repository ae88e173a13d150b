import { Module } from '@nestjs/common';
import { EventStreams } from './event-streams';
import { PlanEvents } from './plan-events';
import { PlanEventsController } from './plan-events.controller';
import { Relay } from './relay';

@Module({ controllers: [PlanEventsController], providers: [PlanEvents, EventStreams, Relay] })
export class PublishingModule {}
