import { Module } from '@nestjs/common';
import { ArchiveService } from './archive.service';
import { LineChanges } from './line-changes';
import { LinesController } from './lines.controller';
import { Midnight } from './midnight';
import { SettingsService } from './settings.service';
import { StaleUpdates } from './stale-updates';
import { StatusService } from './status.service';

@Module({
  controllers: [LinesController],
  providers: [LineChanges, SettingsService, StatusService, ArchiveService, StaleUpdates, Midnight],
  exports: [LineChanges, SettingsService, StaleUpdates],
})
export class LinesModule {}
