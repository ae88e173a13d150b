/** The time by which the present stage of a solve must stop: in milliseconds, unless `now` counts something else. */
export class Clock {
  /** Called whenever a stage looks at the clock, which every long loop does. */
  onLook?: (now: number) => void;

  constructor(
    public deadline: number,
    private readonly now: () => number = () => performance.now(),
  ) {}

  readonly late = (): boolean => {
    const now = this.now();
    this.onLook?.(now);
    return now >= this.deadline;
  };

  get left(): number {
    return Math.max(0, this.deadline - this.now());
  }

  /** Runs a stage that may take only a share of the time left. */
  within(share: number, stage: () => void): void {
    const { deadline } = this;
    this.deadline -= (1 - share) * this.left;
    stage();
    this.deadline = deadline;
  }
}
