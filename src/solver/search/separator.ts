import { BlockCuts } from '../cuts/block-cuts';
import { bordersNear } from '../cuts/blocks';
import { shorten, type Cut } from '../cuts/cut';
import { ownLimitCuts } from '../cuts/own-limits';
import { PricedCuts } from '../cuts/priced-cuts';
import { isLong, sum, type Model, type Range } from '../model/model';
import { finestRunTime, zeroPrices, type Oracle, type Prices, type Verdict } from '../oracle/oracle';
import { crossOver } from './crossover';
import type { Incumbent } from './incumbent';
import type { Master } from './master';
import { trimOverflow } from './trim';

/** The products whose own limits get a cut at one point. */
const PRODUCTS_CUT = 4;
/** The most points that are cut with old prices before the oracle is asked again. */
const LONGEST_PAUSE = 15;
/** The weight of the newest prices in the running average of where they are. */
const NEWEST_WEIGHT = 0.1;
/** A repair first follows the cuts. From `guided` attempts on it also takes a share off, which doubles up to all at `most`. */
const REPAIRS = { guided: 8, most: 16 };

/** Finds the cuts that the master's solution breaks, with as few calls to the oracle as it can. */
export class Separator {
  /** Whether the master needs loss cuts. */
  countsLoss = true;
  private readonly priced: PricedCuts;
  private blockCuts?: BlockCuts;
  /** By day, from 0 to 1: how often a shared limit has had a price of late. */
  private readonly pressure: Float64Array;
  private readonly finest: number;
  private readonly unpriced: Prices;
  /** The oracle's last prices. They give a valid cut at any point, and a good one nearby. */
  private prices: Prices;
  /** While the oracle finds nothing new, it is asked less and less often. */
  private pause = 0;
  private waited = 0;
  /** Whether the point of separation is the master's own solution. */
  private atSolution = false;
  /** The rounding that the cuts think most of, which the oracle has yet to see. */
  private promising?: { runTimes: Float64Array; lost: number };

  constructor(
    private readonly model: Model,
    private readonly range: Range,
    private readonly oracle: Oracle,
    private readonly incumbent: Incumbent,
    private readonly master: Master,
    private readonly late: () => boolean,
  ) {
    this.priced = new PricedCuts(model);
    this.pressure = new Float64Array(model.days);
    this.finest = finestRunTime(model);
    this.prices = this.unpriced = zeroPrices(1, model.days);
  }

  /**
   * Adds cuts that are deepest at `point`. Returns whether one cuts off the master's solution, a loss cut by more than
   * `depth` steps. Unless `thorough`, the oracle is asked only when its turn has come.
   */
  cutAt(point: Float64Array, depth: number, thorough = false): boolean {
    const { model, master } = this;
    const runTimes = master.rounded(point, this.finest);
    this.priced.moveTo(point);
    this.atSolution = point === master.lp.x;
    const own = model.horizon && this.add(ownLimitCuts(model, runTimes, PRODUCTS_CUT));
    const due = !own && this.waited++ >= this.pause;
    if (!due && (this.addLoss(depth) || own)) return true;
    if (!due && !thorough) return false;
    const verdict = this.oracle.evaluate(runTimes);
    this.waited = 0;
    const before = this.prices;
    const limited = this.add(this.learn(verdict, runTimes));
    const found = ((due || this.prices !== before) && this.addLoss(depth)) || limited;
    const wasIdle = verdict.fits && (!verdict.prices || (!found && master.blocks > 0));
    this.pause = wasIdle ? Math.min(LONGEST_PAUSE, 2 * this.pause + 1) : 1;
    return found;
  }

  /** Takes the days on which these prices are above 0 to be those on which a shared limit binds. */
  expectPrices({ stock, outlets }: Omit<Prices, 'worth'>): void {
    this.pressure.set(stock.map((price, day) => Math.min(1, price + (this.model.horizon ? 0 : outlets[day]!))));
  }

  /** Draws the borders of the blocks to suit plans near `point`. The master must then be solved again. */
  drawBorders(point: Float64Array): void {
    const { model, master, oracle } = this;
    const runTimes = master.rounded(point, this.finest);
    const { fits, best } = oracle.evaluate(runTimes);
    const plan = { runTimes, outletSales: fits || best ? oracle.outletSales() : new Float64Array(model.demand.length) };
    master.moveBorders(bordersNear(model, plan, this.pressure));
    this.blockCuts = new BlockCuts(this.priced, master.borders, master.blocks, model.horizon);
  }

  /** Shows the oracle whole run times. `cut` tells whether that gave a cut that cuts off the master's solution. */
  tryPlan(runTimes: Float64Array, depth = 0): { verdict: Verdict; limits: Cut[]; cut: boolean } {
    const verdict = this.incumbent.consider(runTimes);
    this.priced.moveTo(runTimes);
    this.atSolution = runTimes.every((runTime, day) => Math.abs(runTime - this.master.lp.x[day]!) < 1e-6);
    const limits = this.learn(verdict, runTimes);
    const limited = this.add(limits);
    if (verdict.prices || !verdict.fits) this.pause = 0;
    return { verdict, limits, cut: (verdict.fits !== false && this.addLoss(depth)) || limited };
  }

  /** Tries the most promising rounding, if it may lose less than `lost`. */
  tryPromising(lost: number, repair: boolean): boolean {
    const { promising } = this;
    if (!promising || promising.lost >= lost) return false;
    this.promising = undefined;
    const runTimes = this.master.rounded(promising.runTimes);
    return repair ? this.repair(runTimes) : this.tryPlan(runTimes).cut;
  }

  /** Shortens run times until they fit, by more each time. Where the total must stay, it borrows from the best plan. */
  repair(start: Float64Array): boolean {
    const { least } = this.range;
    let [runTimes, any] = [start, false];
    for (let attempt = 0; attempt <= REPAIRS.most && !this.late(); attempt++) {
      const { verdict, limits, cut } = this.tryPlan(runTimes);
      any ||= cut;
      if (verdict.fits) break;
      const { best } = this.incumbent;
      if (isLong(this.model) && !this.model.demandFirst && sum(runTimes) === best.runTime) {
        runTimes = crossOver(runTimes, best.runTimes, limits);
        if (attempt < REPAIRS.guided && limits.length > 0) continue;
        break;
      }
      const kept = attempt < REPAIRS.guided && limits.length > 0 ? 1 : 1 - 2 ** (attempt - REPAIRS.most);
      runTimes = this.master.rounded(runTimes.map((runTime, day) => least[day]! + (runTime - least[day]!) * kept));
      if (this.model.horizon) trimOverflow(this.model, runTimes, least);
      for (const limit of limits) shorten(runTimes, least, limit);
      if (!this.model.demandFirst && sum(runTimes) < best.runTime) break;
    }
    return any;
  }

  /** Keeps a verdict's prices, and returns the cuts that say why the run times do not fit. */
  private learn({ fits, prices, overflows }: Verdict, runTimes: Float64Array): Cut[] {
    if (prices || fits) this.prices = prices ?? this.unpriced;
    if (this.master.blocks > 0 && (prices || fits)) {
      const {
        pressure,
        prices: { stock, outlets },
      } = this;
      for (let day = 0; day < pressure.length; day++)
        pressure[day]! += NEWEST_WEIGHT * ((stock[day]! + outlets[day]! > 0 ? 1 : 0) - pressure[day]!);
    }
    if (fits !== false) return [];
    return overflows.length
      ? overflows.map((why) => this.priced.cut(why))
      : ownLimitCuts(this.model, runTimes, PRODUCTS_CUT);
  }

  private add(cuts: Cut[]): boolean {
    let any = false;
    for (const cut of cuts) any = this.master.add(cut, 0) || any;
    return any;
  }

  private addLoss(depth: number): boolean {
    if (!this.countsLoss) return false;
    const cut = this.priced.cut(this.prices);
    const rounding = this.priced.bestRounding();
    if (rounding.lost < (this.promising?.lost ?? Infinity)) this.promising = rounding;
    // Taken at the master's own solution, the parts are no deeper than the whole.
    if (this.atSolution && this.master.depthOf(cut) <= depth) return false;
    const parts = this.blockCuts?.partsOf(cut, this.prices, depth);
    return (parts !== undefined && this.master.addParts(parts, depth)) || this.master.add(cut, depth);
  }
}
