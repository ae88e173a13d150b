import type { Clock } from '../model/clock';

/** A stage may lag behind the clock by this share of its time left, since code is slow until it has been compiled. */
const SLACK = 0.3;

/**
 * Fits stages that are measured in steps into the time limit. While the clock has changed nothing, the search takes
 * the same steps on any machine. Once it has, `hurried` is set and the search must use up its time, so that a plan
 * which comes before the limit is always the same one.
 */
export class Pace {
  hurried = false;

  constructor(private readonly clock: Clock) {}

  get millisecondsLeft(): number {
    return this.clock.deadline - performance.now();
  }

  /** A test for a stage that can stop at any step, and may take a share of the time left. */
  stopper(share: number): () => boolean {
    const end = performance.now() + share * this.millisecondsLeft;
    return () => {
      const stops = this.clock.late() || performance.now() >= end;
      this.hurried ||= stops;
      return stops;
    };
  }

  /**
   * For a stage that must run its course. Given the share of its steps that are done, the function returns the share to
   * count as done. That goes by the clock if the steps would take too long, or if the stage is to fill its time.
   */
  course(share: number, fills: boolean): (done: number) => number {
    const started = performance.now();
    const end = started + share * this.millisecondsLeft;
    let timed = fills ? { at: started, done: 0 } : undefined;
    return (done) => {
      const now = this.clock.late() ? Infinity : performance.now();
      const spent = (now - started) / (end - started);
      if (!timed && spent > done + SLACK * (1 - spent)) timed = { at: now, done };
      this.hurried ||= timed !== undefined;
      if (now >= end) return 1;
      return timed ? timed.done + ((1 - timed.done) * (now - timed.at)) / (end - timed.at) : done;
    };
  }
}
