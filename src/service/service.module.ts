import { Module, type DynamicModule } from '@nestjs/common';
import { DemandModule } from './demand/demand.module';
import { IntakeModule } from './intake/intake.module';
import { LinesModule } from './lines/lines.module';
import { OverviewModule } from './overview/overview.module';
import { PastDaysModule } from './past-days/past-days.module';
import { PinsModule } from './pins/pins.module';
import { PlanningModule } from './planning/planning.module';
import type { SolverCode } from './planning/solver.service';
import { PlansModule } from './plans/plans.module';
import { PublishingModule } from './publishing/publishing.module';
import { ReportsModule } from './reports/reports.module';
import { AsyncApiController } from './asyncapi.controller';
import { Pruner } from './pruner';

@Module({
  imports: [
    LinesModule,
    DemandModule,
    ReportsModule,
    PinsModule,
    IntakeModule,
    PastDaysModule,
    PlansModule,
    OverviewModule,
    PublishingModule,
  ],
  controllers: [AsyncApiController],
  providers: [Pruner],
})
export class ServiceModule {
  static with(platform: DynamicModule, solverCode?: SolverCode): DynamicModule {
    return { module: ServiceModule, imports: [platform, PlanningModule.with(solverCode)] };
  }
}
