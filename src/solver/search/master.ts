// The Benders master problem, over the run times T_d and the sales lost:
//
//   least_d ≤ T_d ≤ most_d             the days' hours and pins
//   Σ_a≤d≤b T_d ≤ most_a,b             the windows
//   slopes · T ≥ least                 feasibility cuts
//   slopes · T + lost ≥ least          optimality cuts, here called loss cuts
//   Σ_k θ_k ≤ lost                     on a long horizon, where loss cuts may have some θ in place of `lost`
//
// Its variables are T, then `lost`, then the θ. Each stage sets its own objective.
import { powerOfTwoNear, Rows } from '../milp/rows';
import { Simplex } from '../milp/simplex';
import { cumulative, sum, type Model, type Range } from '../model/model';
import type { Days } from '../model/part';
import { blockCount, type Border } from '../cuts/blocks';
import { shortfall, type Cut } from '../cuts/cut';
import type { Audit } from './audit';
import type { Preferences } from './incumbent';
import type { Windows } from './windows';

/** Cuts on blocks stay of use for longer, and cost more to find again. */
const STALE_SOLVES_WITH_BLOCKS = 3000;
/** A cut on a block gets a row if it has this part of an even share of the depth that is asked for. */
const PART_OF_A_SHARE = 0.25;
/** Smaller duals come from the tilt of the objective. */
const BINDING_DUAL = 1e-4;

export class Master {
  lp: Simplex;
  /** The cumulative run times and the days' own, wherever the pins leave a choice. */
  wholeRows: number[];
  /** The steps in one unit of the lost-sales variable: about one unit of run time's output, so that cuts are well scaled. */
  readonly lostUnit: number;
  /** How many θ there are. */
  readonly blocks: number;
  /** Those that the blocks' θ now stand for. The θ that are left over belong to the last block. */
  borders: Border[] = [];
  private readonly lost: number;
  /** By day, the row that is the run time up to it. */
  private sums: number[];

  constructor(
    private readonly model: Model,
    private readonly range: Range,
    private readonly windows: Windows,
    private readonly late: () => boolean,
    readonly audit?: Audit<Master>,
  ) {
    const { least, most } = range;
    const { tight, upTo } = windows;
    this.blocks = blockCount(model);
    const rows = new Rows(model.days + 1 + this.blocks);
    this.lost = model.days;
    this.lostUnit = powerOfTwoNear(sum(model.rate));
    rows.limit(this.lost, 0, model.totalDemand / this.lostUnit);
    rows.unit[this.lost] = 0;
    const days = [...least.keys()];
    for (const day of days) rows.limit(day, least[day]!, most[day]!);
    this.sums = [...cumulative(least)].map((low, day) => rows.addSum(0, day, low, upTo[day]!));
    for (const { from, to, most } of tight) {
      if (from === to) rows.high[to] = most;
      else if (from > 0) rows.addSum(from, to, -Infinity, most);
    }
    if (this.blocks > 0) this.addBlocks(rows);
    const isFree = (day: number): boolean => least[day]! < most[day]!;
    this.wholeRows = [...this.sums.filter((_, day) => day > 0 && isFree(day)), ...days.filter(isFree)];
    this.lp = new Simplex(rows, late);
    this.lp.pricing.firstCut = rows.count;
    if (this.blocks > 0) this.lp.pricing.staleSolves = STALE_SOLVES_WITH_BLOCKS;
    audit?.rows(this);
  }

  /** Σ θ ≤ lost. A θ is some of the sales lost, plus one stock, less another. */
  private addBlocks(rows: Rows): void {
    const { model, lost, lostUnit } = this;
    for (let block = lost + 1; block < rows.variables; block++) {
      rows.limit(block, -model.totalSupply / lostUnit, (model.totalDemand + model.totalSupply) / lostUnit);
      rows.unit[block] = 0;
    }
    rows.add(new Float64Array(rows.variables).fill(1, lost + 1).fill(-1, lost, lost + 1), -Infinity, 0);
  }

  /** Drops the cuts on blocks, which hold only for the borders that they were made with. */
  moveBorders(borders: Border[]): void {
    const { rows, pricing } = this.lp;
    this.audit?.rows(this);
    this.borders = borders;
    for (let row = pricing.firstCut; row < rows.count; row++)
      if (rows.end[row]! > rows.start[row]! && rows.columns[rows.end[row]! - 1]! > this.lost)
        rows.limit(row, -Infinity, Infinity);
    pricing.forgetFreeRows();
    this.lp.restart();
  }

  keepRunTime(least: number, most: number): void {
    this.lp.rows.limit(this.sums.at(-1)!, least, most);
  }

  /** Deliveries are whole, so the quarter of a step lets no worse plan in. It keeps rounding from shutting one out. */
  keepDelivered(least: number): void {
    this.lp.rows.high[this.lost] = (this.model.totalDemand - least + 0.25) / this.lostUnit;
  }

  /** Adds a variable for each preferred day's distance from its preference. Returns the row of their sum. */
  addDistances(preferred: Preferences): number {
    const wanted = preferred.flatMap((runTime, day) => (runTime === undefined ? [] : [{ runTime, day }]));
    const { variables } = this.lp.rows;
    const rows = this.lp.rows.widened(wanted.length);
    const moved = (row: number): number => (row < variables ? row : row + wanted.length);
    [this.sums, this.wholeRows] = [this.sums.map(moved), this.wholeRows.map(moved)];
    wanted.forEach(({ runTime, day }, at) => {
      rows.limit(variables + at, 0, this.range.most[day]! - this.range.least[day]!);
      const terms = new Float64Array(variables + at + 1).fill(1, variables + at);
      for (const sign of [1, -1]) rows.add(terms.with(day, sign), sign * runTime, Infinity);
    });
    const total = rows.addSum(variables, rows.variables - 1, -Infinity, sum(this.range.most));
    this.lp = new Simplex(rows, this.late);
    return total;
  }

  /** Runs `look` while the cumulative run times must stay near those of `point`. What it proves holds only there. */
  near(point: Float64Array, radius: number, look: () => void): void {
    const { rows } = this.lp;
    const before = this.sums.map((row) => [rows.low[row]!, rows.high[row]!] as const);
    cumulative(point).forEach((upTo, day) => {
      const [low, high] = before[day]!;
      const within = (value: number): number => Math.max(low, Math.min(high, value));
      rows.limit(this.sums[day]!, within(Math.round(upTo) - radius), within(Math.round(upTo) + radius));
    });
    look();
    before.forEach(([low, high], day) => rows.limit(this.sums[day]!, low, high));
  }

  /** Runs `look` while no running total binds that only adds up shorter windows, and would tie all their days together. */
  withoutSummedWindows(look: () => void): void {
    const { high } = this.lp.rows;
    const own = new Set(this.windows.tight.filter(({ from }) => from === 0).map(({ to }) => to));
    const summed = this.sums.filter((_, day) => !own.has(day));
    for (const row of summed) high[row]!++;
    look();
    for (const row of summed) this.lp.rows.high[row]!--;
  }

  /** The stretches of days that the rows in the proof of the last bound tie together. */
  bindingStretches(): Days[] {
    const { rows, basis, duals } = this.lp;
    const reach = new Int32Array(this.model.days);
    basis.rowIn.forEach((row, slot) => {
      const [first, last] = [rows.columns[rows.start[row]!]!, rows.columns[rows.end[row]! - 1]!];
      if (row >= rows.variables && last < this.lost && Math.abs(duals[slot]!) > BINDING_DUAL)
        reach[first] = Math.max(reach[first]!, last + 1);
    });
    const stretches: Days[] = [];
    reach.forEach((end, from) => {
      const open = stretches.at(-1);
      if (open && from < open.end) open.end = Math.max(open.end, end);
      else if (end > 0) stretches.push({ from, end });
    });
    return stretches;
  }

  /** Run times within their range, whose running totals are rounded at `threshold` to multiples of `finest`. */
  rounded(point: Float64Array, finest = 1, threshold = 0.5): Float64Array {
    const { least, most } = this.range;
    const runTimes = new Float64Array(least.length);
    for (let day = 0, rest = 0; day < least.length; day++) {
      rest += point[day]!;
      rest -= runTimes[day] = Math.floor(rest / finest + threshold) * finest;
      runTimes[day] = Math.max(least[day]!, Math.min(most[day]!, runTimes[day]!));
    }
    return runTimes;
  }

  /** Adds a cut if the last solution breaks it, a loss cut by more than `depth` steps. Returns whether it did. */
  add(cut: Cut, depth: number): boolean {
    const { rows, pricing } = this.lp;
    const { loss, slopes, least } = cut;
    if (this.depthOf(cut) <= depth) return false;
    if (loss) {
      const terms = new Float64Array(rows.variables).fill(this.lostUnit, ...this.lossVariables(cut));
      terms.set(slopes);
      return pricing.isViolated(rows.add(terms, least, Infinity));
    }
    // Run times are whole, so a cut on them alone can be divided by its slopes' common factor and rounded.
    const factor = slopes.every(Number.isSafeInteger) ? slopes.reduce(greatestCommonDivisor, 0) : 0;
    const divided = slopes.map((slope) => slope / (factor || 1));
    return pricing.isViolated(rows.add(divided, factor ? Math.ceil(least / factor) : least, Infinity, factor > 0));
  }

  /** Adds cuts on blocks that cover all days once, if together they cut off more than `depth` steps. */
  addParts(cuts: Cut[], depth: number): boolean {
    const { x } = this.lp;
    const depths = cuts.map((cut) => Math.max(0, this.depthOf(cut)));
    const spare = (x[this.lost]! - sum(x.subarray(this.lost + 1, this.lost + 1 + this.blocks))) * this.lostUnit;
    if (sum(depths) - spare <= depth) return false;
    let any = false;
    for (const cut of cuts) any = this.add(cut, (PART_OF_A_SHARE * depth) / cuts.length) || any;
    return any;
  }

  /** By how many steps the last solution breaks a cut. */
  depthOf(cut: Cut): number {
    const { x } = this.lp;
    return shortfall(cut, x) - (cut.loss ? sum(x.subarray(...this.lossVariables(cut))) * this.lostUnit : 0);
  }

  private lossVariables({ blocks }: Cut): [number, number] {
    return blocks ? [this.lost + 1 + blocks[0], this.lost + 1 + blocks[1]] : [this.lost, this.lost + 1];
  }
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : greatestCommonDivisor(b, a % b);
}
