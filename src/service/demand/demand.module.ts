import { Module } from '@nestjs/common';
import { LinesModule } from '../lines/lines.module';
import { DemandController } from './demand.controller';
import { DemandService } from './demand.service';

@Module({
  imports: [LinesModule],
  controllers: [DemandController],
  providers: [DemandService],
  exports: [DemandService],
})
export class DemandModule {}
