import { InputError } from '../input/input-error';
import { DEFAULT_TIME_LIMIT_SECONDS } from '../input/limits';
import { describe } from '../input/values';

/** The best plan so far, and what is proven about it. */
export interface Progress {
  elapsedSeconds: number;
  runTime: number;
  delivered: number;
  /** Only for a shop. */
  cost?: number;
  bounds: { runTime: number; delivered: number; cost?: number };
}

export const PROGRESS_EVERY_MS = 250;

export interface SolveOptions {
  /** Default 10. At the limit the best plan so far is returned, with the status `feasible`. */
  timeLimitSeconds?: number;
  /** Called a few times a second in a long solve. */
  onProgress?: (progress: Progress) => void;
}

export interface AdviseOptions {
  /** For the whole call. Default 10. */
  timeLimitSeconds?: number;
  /** The plant's unit of run time, such as `h`, for the messages. In hours, minutes or seconds, no day is advised to run longer than it lasts. */
  timeUnit?: string;
}

export function timeLimitMs(seconds: unknown = DEFAULT_TIME_LIMIT_SECONDS): number {
  if (typeof seconds === 'number' && seconds > 0 && Number.isFinite(seconds)) return seconds * 1000;
  throw InputError.at('timeLimitSeconds', `must be a number of seconds above 0, not ${describe(seconds)}`);
}
