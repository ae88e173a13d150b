import { Module } from '@nestjs/common';
import { LineChanges } from './line-changes';
import { LinesController } from './lines.controller';
import { Midnight } from './midnight';
import { SettingsService } from './settings.service';
import { StatusService } from './status.service';

@Module({
  controllers: [LinesController],
  providers: [LineChanges, SettingsService, StatusService, Midnight],
  exports: [LineChanges, SettingsService],
})
export class LinesModule {}
