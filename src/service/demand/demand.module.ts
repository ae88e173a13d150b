import { Module } from '@nestjs/common';
import { LinesModule } from '../lines/lines.module';
import { RequestReader } from '../messages/request-reader';
import { UploadsModule } from '../uploads/uploads.module';
import { DemandController } from './demand.controller';
import { DemandService } from './demand.service';

@Module({
  imports: [LinesModule, UploadsModule],
  controllers: [DemandController],
  providers: [DemandService, RequestReader],
  exports: [DemandService],
})
export class DemandModule {}
