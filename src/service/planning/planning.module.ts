import { Module, type DynamicModule } from '@nestjs/common';
import { DemandModule } from '../demand/demand.module';
import { LinesModule } from '../lines/lines.module';
import { PinsModule } from '../pins/pins.module';
import { ChangesController } from './changes.controller';
import { ChangesService } from './changes.service';
import { LinePlanning } from './line-planning';
import { Planner } from './planner';
import { PlanningMetrics } from './planning-metrics';
import { PlanningController } from './planning.controller';
import { Replanner } from './replanner';
import { SOLVER_CODE, solverCode, SolverService, type SolverCode } from './solver.service';
import { WhatIfService } from './what-if.service';

@Module({
  imports: [LinesModule, DemandModule, PinsModule],
  controllers: [PlanningController, ChangesController],
  providers: [Planner, Replanner, LinePlanning, SolverService, WhatIfService, ChangesService, PlanningMetrics],
})
export class PlanningModule {
  static with(code: SolverCode = solverCode): DynamicModule {
    return { module: PlanningModule, providers: [{ provide: SOLVER_CODE, useValue: code }] };
  }
}
