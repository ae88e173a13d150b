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

  /** Runs a stage that may take only a share of the time left. */
  within(share: number, stage: () => void): void {
    const { deadline } = this;
    this.deadline -= (1 - share) * Math.max(0, deadline - performance.now());
    stage();
    this.deadline = deadline;
  }
}
