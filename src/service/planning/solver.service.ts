import { Inject, Injectable } from '@nestjs/common';
import { InputError } from '../../input/input-error';
import { Config } from '../../platform/config/config';
import { taskModule, type TaskInput, type TaskModule, type TaskResult } from '../../platform/threads/thread-pool';
import { Threads } from '../../platform/threads/threads';
import type * as Worker from './solver.worker';

type Tasks = typeof Worker;
type RequestName = Exclude<keyof Tasks, 'planLine'>;

/** The code that solver threads run, and how long past the time limit it may take before it counts as hung. */
export interface SolverCode {
  tasks: TaskModule<Tasks>;
  graceSeconds: number;
}

export const SOLVER_CODE = Symbol('SolverCode');
export const solverCode: SolverCode = { tasks: taskModule('service/planning/solver.worker.js'), graceSeconds: 30 };

/** Runs every solve on a worker thread, so that health checks and Kafka heartbeats go on meanwhile. */
@Injectable()
export class SolverService {
  private readonly timeLimitSeconds: number;

  constructor(
    private readonly threads: Threads,
    @Inject(SOLVER_CODE) private readonly code: SolverCode,
    config: Config,
  ) {
    this.timeLimitSeconds = config.settings.TIME_LIMIT_SECONDS;
  }

  planLine(task: Omit<Worker.LineTask, 'timeLimitSeconds'>, stop?: AbortSignal): Promise<Worker.LineOutcome> {
    const { timeLimitSeconds } = this;
    return this.threads.planning.run(
      this.code.tasks,
      'planLine',
      { ...task, timeLimitSeconds },
      this.deadline(timeLimitSeconds),
      stop,
    );
  }

  /** A solve that a caller waits for. The caller may ask for less time than the service allows, but not for more. */
  async onRequest<Name extends RequestName>(
    name: Name,
    input: Omit<TaskInput<Tasks[Name]>, 'timeLimitSeconds'>,
    timeLimitSeconds: number = this.timeLimitSeconds,
  ): Promise<TaskResult<Tasks[Name]>> {
    if (timeLimitSeconds > this.timeLimitSeconds) {
      throw InputError.at('timeLimitSeconds', `is above this service's limit of ${this.timeLimitSeconds} seconds`);
    }
    return this.threads.requests.run(
      this.code.tasks,
      name,
      { ...input, timeLimitSeconds } as TaskInput<Tasks[Name]>,
      this.deadline(timeLimitSeconds),
    );
  }

  private deadline(timeLimitSeconds: number): number {
    return Math.ceil(timeLimitSeconds * 1.1 + this.code.graceSeconds);
  }
}
