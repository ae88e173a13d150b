import { Module } from '@nestjs/common';
import { LinesModule } from '../lines/lines.module';
import { SheetsService } from './sheets.service';
import { UploadChoicesService } from './upload-choices.service';
import { UploadsController } from './uploads.controller';

@Module({
  imports: [LinesModule],
  controllers: [UploadsController],
  providers: [SheetsService, UploadChoicesService],
  exports: [SheetsService],
})
export class UploadsModule {}
