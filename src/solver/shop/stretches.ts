import type { Rule } from '../../model/rules';
import type { Schedule, Shop, SomeSlots } from '../../model/shop';
import { Overflows } from './overflows';
import { timeOf } from './timetable';

/** In days. A node of the search takes the square of this. */
const WIDEST = 64;
/** In products × days followed, and entries of a matrix written. */
const MOST_WORK = 1.5e8;
const WORK_BETWEEN_LOOKS = 100_000;

/**
 * The most that a line with one batch can run in each stretch of days, within its products' own limits.
 *
 * With P_d the run time before day d, every condition is a difference, P_b − P_a ≤ K, or a choice among some: a day's
 * hours, a run of 0 or at least the minimum, the remedies of an overflow. Without the choices, the shortest paths from
 * P_a are the longest runs, and whole. So a branch and bound over the choices keeps only a matrix of shortest paths.
 * Short stretches are solved first, and bound the longer ones (a Russian doll search).
 */
export class Stretches {
  /** The longest runs for all days, if the search got that far. They may break a shared limit. */
  schedule?: Schedule;
  /** The stretches whose limit does not follow from their parts'. */
  private readonly limits: { first: number; end: number; most: number }[] = [];
  /** By length and first day. */
  private readonly most: Float64Array[];
  private readonly least: Float64Array;
  private readonly overflows: Overflows;
  private readonly times: Float64Array;
  /** By depth, the most that P_b − P_a can be, at a × (width + 1) + b. */
  private paths: Float64Array[] = [];
  private first = 0;
  private width = 0;
  private best = 0;
  private work = 0;
  private nextLook = 0;
  private stopped = false;

  constructor(
    private readonly shop: Shop,
    private readonly pins: SomeSlots,
    private readonly stops: () => boolean,
  ) {
    const { longest, minRunTime } = shop.batches[0]!;
    this.least = longest.map((_, day) => timeOf(pins[day] ?? [], 0));
    this.most = [new Float64Array(shop.days + 1)];
    this.times = new Float64Array(shop.days);
    this.overflows = new Overflows(shop, this.least);
    const ofDay = (day: number): number => (pins[day] || longest[day]! < minRunTime ? this.least[day]! : longest[day]!);

    for (let width = 1; width <= Math.min(shop.days, WIDEST) && !this.stopped; width++) {
      const most = (this.most[width] = new Float64Array(shop.days + 1 - width));
      this.paths = [];
      for (let first = 0; first < most.length; first++) {
        const ofParts = (most[first] = width === 1 ? ofDay(first) : this.ofParts(first, width));
        if (!this.stopped) most[first] = this.solve(first, width);
        if (most[first]! < ofParts) this.limits.push({ first, end: first + width, most: most[first]! });
      }
    }
  }

  /** On the run time of all days: the least sum over stretches that cover them. */
  get bound(): number {
    const until = new Float64Array(this.shop.days + 1).fill(Infinity, 1);
    for (let end = 1; end < until.length; end++)
      for (let width = 1; width < this.most.length && width <= end; width++)
        until[end] = Math.min(until[end]!, until[end - width]! + this.most[width]![end - width]!);
    return until.at(-1)!;
  }

  /** The limits as rows of a program. They follow from the rules, but not from their linear relaxation. */
  get cuts(): Rule {
    const { limits } = this;
    return {
      name: 'stretches',
      state(say, _, v) {
        for (const { first, end, most } of limits) {
          for (let day = first; day < end; day++) say.plus(1, v.run + day);
          say.atMost(most);
        }
      },
    };
  }

  private ofParts(first: number, width: number): number {
    let most = Infinity;
    for (let part = 1; part < width; part++)
      most = Math.min(most, this.most[part]![first]! + this.most[width - part]![first + part]!);
    return most;
  }

  private solve(first: number, width: number): number {
    const paths = (this.paths[0] ??= new Float64Array((width + 1) ** 2));
    for (let from = 0; from <= width; from++) {
      for (let to = from, least = 0; to <= width; least += this.least[first + to++]!) {
        paths[from * (width + 1) + to] = this.most[to - from]![first + from]!;
        paths[to * (width + 1) + from] = -least;
      }
    }
    // A pin or a receipt on a later day limits the earlier ones too (Floyd and Warshall).
    for (let via = 0; via <= width; via++) this.shorten(paths, width + 1, via, via, 0);
    const ofParts = paths[width]!;
    [this.first, this.width, this.best] = [first, width, -1];
    this.branch(0);
    return this.stopped ? ofParts : this.best;
  }

  private branch(depth: number): void {
    const { first, width, times, pins } = this;
    const paths = this.paths[depth]!;
    const { minRunTime } = this.shop.batches[0]!;
    while (paths[width]! > this.best && !this.mustStop()) {
      let short = width;
      for (let at = width - 1; at >= 0; at--) {
        const time = (times[first + at] = paths[at + 1]! - paths[at]!);
        if (time > 0 && time < minRunTime && !pins[first + at]) short = at;
      }
      const overflow = this.overflows.find(times, first, first + short, short === width);
      if (!overflow && short === width) return this.accept(paths[width]!);

      // The last choice needs no copy of the matrix, and each choice rules out those before it.
      const choices: [from: number, to: number, most: number][] = overflow
        ? overflow.remedies.map((remedy) => [remedy.first - first, overflow.day + 1 - first, remedy.most])
        : [
            [short + 1, short, -minRunTime],
            [short, short + 1, 0],
          ];
      const last = choices.pop()!;
      for (const [from, to, most] of choices) {
        const inner = (this.paths[depth + 1] ??= new Float64Array(paths.length));
        if (most + paths[to * (width + 1) + from]! < 0) continue;
        inner.set(paths);
        if (this.limit(inner, from, to, most)) this.branch(depth + 1);
        if (!this.limit(paths, to, from, -most - 1) || paths[width]! <= this.best) return;
      }
      if (!this.limit(paths, ...last)) return;
    }
  }

  private mustStop(): boolean {
    const work = this.work + this.overflows.work;
    if (work < this.nextLook) return this.stopped;
    this.nextLook = work + WORK_BETWEEN_LOOKS;
    return (this.stopped ||= work > MOST_WORK || this.stops());
  }

  private accept(runTime: number): void {
    this.best = runTime;
    if (this.width === this.shop.days)
      this.schedule = Array.from(this.times, (time) => (time ? [{ batch: 0, time }] : []));
  }

  /** Adds P_to − P_from ≤ most. False if that cannot hold. */
  private limit(paths: Float64Array, from: number, to: number, most: number): boolean {
    const size = this.width + 1;
    if (most + paths[to * size + from]! < 0) return false;
    if (most < paths[from * size + to]!) this.shorten(paths, size, from, to, most);
    return true;
  }

  private shorten(paths: Float64Array, size: number, from: number, to: number, most: number): void {
    this.work += paths.length;
    for (let row = 0; row < paths.length; row += size) {
      const through = paths[row + from]! + most;
      if (through > paths[row + to]!) continue;
      for (let column = 0; column < size; column++) {
        const length = through + paths[to * size + column]!;
        if (length < paths[row + column]!) paths[row + column] = length;
      }
    }
  }
}
