import { Module } from '@nestjs/common';
import { LineBriefs } from './line-briefs';
import { OverviewController } from './overview.controller';

@Module({ controllers: [OverviewController], providers: [LineBriefs] })
export class OverviewModule {}
