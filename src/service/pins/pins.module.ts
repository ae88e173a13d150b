import { Module } from '@nestjs/common';
import { LinesModule } from '../lines/lines.module';
import { PinsController } from './pins.controller';
import { PinsService } from './pins.service';

@Module({ imports: [LinesModule], controllers: [PinsController], providers: [PinsService], exports: [PinsService] })
export class PinsModule {}
