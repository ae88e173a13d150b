import { Module, type DynamicModule } from '@nestjs/common';
import { Planner } from './planner';
import { PlanningMetrics } from './planning-metrics';
import { PlanningController } from './planning.controller';
import { Replanner } from './replanner';
import { SOLVER_CODE, solverCode, SolverService, type SolverCode } from './solver.service';
import { WhatIfService } from './what-if.service';

@Module({
  controllers: [PlanningController],
  providers: [Planner, Replanner, SolverService, WhatIfService, PlanningMetrics],
})
export class PlanningModule {
  static with(code: SolverCode = solverCode): DynamicModule {
    return { module: PlanningModule, providers: [{ provide: SOLVER_CODE, useValue: code }] };
  }
}
