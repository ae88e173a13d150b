import { Module } from '@nestjs/common';
import { LinesModule } from '../lines/lines.module';
import { HistoryService } from './history.service';
import { PlansController } from './plans.controller';

@Module({ imports: [LinesModule], controllers: [PlansController], providers: [HistoryService] })
export class PlansModule {}
