import { Module } from '@nestjs/common';
import { PastDaysController } from './past-days.controller';
import { PastDaysService } from './past-days.service';

@Module({ controllers: [PastDaysController], providers: [PastDaysService] })
export class PastDaysModule {}
