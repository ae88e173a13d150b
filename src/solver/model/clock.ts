/** A stage may lag behind the clock by this share of the time left, since code is slow until it has been compiled. */
const PACE_SLACK = 0.1;

/** The time by which the present stage of a solve must stop, in the milliseconds of `performance.now()`. */
export class Clock {
  /** Called whenever a stage looks at the clock, which every long loop does. */
  onLook?: (now: number) => void;

  constructor(public deadline: number) {}

  readonly late = (): boolean => {
    const now = performance.now();
    this.onLook?.(now);
    return now >= this.deadline;
  };

  /**
   * For a stage that must run its course to be of use. Given the share of its steps that are done, the function returns
   * the share to count as done, which is more only if the deadline would come first. The stage then ends at the deadline.
   */
  pace(): (done: number) => number {
    const started = performance.now();
    let hurried: { at: number; done: number } | undefined;
    return (done) => {
      if (this.late()) return 1;
      const now = performance.now();
      const spent = (now - started) / (this.deadline - started);
      if (!hurried && spent > done + PACE_SLACK * (1 - spent)) hurried = { at: now, done };
      return hurried ? hurried.done + ((1 - hurried.done) * (now - hurried.at)) / (this.deadline - hurried.at) : done;
    };
  }

  /** Runs a stage that may take only a share of the time left. */
  within(share: number, stage: () => void): void {
    const { deadline } = this;
    this.deadline -= (1 - share) * Math.max(0, deadline - performance.now());
    stage();
    this.deadline = deadline;
  }
}
