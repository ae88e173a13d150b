import { Module } from '@nestjs/common';
import { LinesModule } from '../lines/lines.module';
import { RequestReader } from '../messages/request-reader';
import { ReportsController } from './reports.controller';
import { ReportsService } from './reports.service';

@Module({
  imports: [LinesModule],
  controllers: [ReportsController],
  providers: [ReportsService, RequestReader],
})
export class ReportsModule {}
