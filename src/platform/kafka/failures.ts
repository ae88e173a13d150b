import { setTimeout as sleep } from 'node:timers/promises';
import { createErrorFromCode } from './patches';

const FIRST_PAUSE_MS = 50;
const LONGEST_PAUSE_MS = 1000;

/** What a broker refused, or left unanswered. */
export class KafkaFailure extends Error {
  constructor(
    message: string,
    /** The protocol's name for the error, or NO_ANSWER. */
    readonly type: string,
    readonly passing: boolean,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Undefined for the code of success. */
export function failureOf(code: number, about: string): KafkaFailure | undefined {
  if (code === 0) return undefined;
  const { message, type, retriable } = createErrorFromCode(code);
  return new KafkaFailure(`${about}: ${message}`, type, retriable);
}

export function check(code: number, about: string): void {
  const failure = failureOf(code, about);
  if (failure) throw failure;
}

/** A partition's part of an answer. Only a broker that names it, with no error, has done what was asked. */
export function answerFor<Part extends { partition: number; errorCode: number }>(
  topics: { partitions: Part[] }[],
  topic: string,
  partition: number,
): Part {
  const about = `partition ${partition} of ${topic}`;
  const part = topics[0]?.partitions.find((part) => part.partition === partition);
  if (!part) throw new KafkaFailure(`${about}: the broker's answer leaves it out`, 'NO_ANSWER', true);
  check(part.errorCode, about);
  return part;
}

/** Tries again, for `ms`, after failures that pass, such as a leader that has just moved. */
export async function patiently<Result>(ms: number, work: () => Promise<Result>): Promise<Result> {
  const end = performance.now() + ms;
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof KafkaFailure && error.passing) || performance.now() + pause > end) throw error;
      await sleep(pause);
    }
  }
}
