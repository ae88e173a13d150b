import { Piscina } from 'piscina';
import { InputError } from '../../input/input-error';
import { Refusal } from '../http/refusal';
import { packagePath } from '../package';
import type { Task, TaskOutcome } from './task.worker';

const IDLE_MS = 300_000;

/** A compiled module whose exported functions run on a thread. `Tasks` is its `typeof import(…)`. */
export interface TaskModule<Tasks> {
  file: string;
  tasks?: Tasks;
}

export type TaskInput<Fn> = Fn extends (input: infer Input) => unknown ? Input : never;
export type TaskResult<Fn> = Fn extends (input: never) => infer Result ? Awaited<Result> : never;

export function taskModule<Tasks>(pathInDist: string): TaskModule<Tasks> {
  return { file: packagePath('dist', pathInDist) };
}

export interface PoolSize {
  threads: number;
  /** How many tasks may wait for a thread before more are refused. */
  waiting: number;
  memoryMb: number;
}

/** Worker threads, started when needed. A thread that hangs or runs out of memory is replaced, and fails only its task. */
export class ThreadPool {
  private readonly piscina: Piscina<Task, TaskOutcome>;
  private readonly tasks = new Map<AbortController, number>();

  constructor(private readonly size: PoolSize) {
    this.piscina = new Piscina({
      filename: packagePath('dist', 'platform', 'threads', 'task.worker.js'),
      name: 'runTask',
      minThreads: 0,
      maxThreads: size.threads,
      idleTimeout: IDLE_MS,
      resourceLimits: { maxOldGenerationSizeMb: size.memoryMb },
    });
    // A thread that dies between tasks is replaced. Unheard, its error would end the process.
    this.piscina.on('error', () => undefined);
  }

  /** Takes the thread to hang, and ends it, if the task runs for longer than `seconds`. `stop` ends it too. */
  async run<Tasks, Name extends keyof Tasks & string>(
    { file }: TaskModule<Tasks>,
    name: Name,
    input: TaskInput<Tasks[Name]>,
    seconds: number,
    stop?: AbortSignal,
  ): Promise<TaskResult<Tasks[Name]>> {
    stop?.throwIfAborted();
    const { threads, waiting, memoryMb } = this.size;
    if (this.tasks.size >= threads + waiting) {
      throw new Refusal(429, `The limit of ${waiting} waiting solves or files is reached. Try again shortly.`, {
        'retry-after': '5',
      });
    }
    const longestWait =
      this.tasks.size < threads ? 0 : [...this.tasks.values()].reduce((sum, ahead) => sum + ahead) / threads;
    const task = new AbortController();
    const watchdog = setTimeout(
      () => task.abort(new Error(`the thread hung: it was ended after ${seconds} s`)),
      (longestWait + seconds) * 1000,
    );
    const abort = (): void => task.abort(stop?.reason);
    stop?.addEventListener('abort', abort);
    this.tasks.set(task, seconds);
    try {
      const outcome = await this.piscina.run({ file, name, input }, { signal: task.signal });
      if ('refused' in outcome) throw new InputError(outcome.refused);
      return outcome.result as TaskResult<Tasks[Name]>;
    } catch (error) {
      if (task.signal.aborted) throw task.signal.reason;
      if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
      throw new Error(`the thread ran out of memory: SOLVER_MEMORY_MB is ${memoryMb}`);
    } finally {
      clearTimeout(watchdog);
      stop?.removeEventListener('abort', abort);
      this.tasks.delete(task);
    }
  }

  abortAll(): void {
    for (const task of this.tasks.keys())
      task.abort(new Refusal(503, 'The service is stopping.', { 'retry-after': '1' }));
  }

  close(): Promise<void> {
    return this.piscina.destroy();
  }
}
