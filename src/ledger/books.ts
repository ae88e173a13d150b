import { daysBetween } from '../input/dates';
import type { Plan, Warning } from '../model/plan.schema';
import type { ShopProblem } from '../model/shop.schema';
import { checkedPin, checkedReport } from './facts/checks';
import { applyUpdate, dayDemandOf, emptyDay, HOURS, leavesNothing } from './facts/day-demand';
import { applyReport, emptyReport } from './facts/day-report';
import { demandNotes, reportNotes } from './facts/notes';
import type { Pin, PinBody } from './facts/pin.schema';
import type { DayReport } from './facts/report.schema';
import type { Arrival } from './facts/revisions';
import type { Update } from './facts/update.schema';
import { lastHorizonDay } from './line/calendar';
import { dateIn, firstOpenDayOf, lineDate } from './line/line-time';
import { ProductIds } from './line/product-ids';
import type { LineSettings } from './line/settings.schema';
import { newLine, withSettings, type Standing } from './line/standing';
import { Pages, type Version } from './pages';
import { FROM_THE_START, settlePast, type Morning, type SettledDay } from './past/settle';
import { linePlan, plannedDays, poseProblem, type PosedProblem } from './posing/pose-problem';

export type Solver = (problem: ShopProblem) => Promise<Plan>;

/** One line's books in memory. The service keeps the same in PostgreSQL, through the same functions. */
export class Books {
  private readonly pages = new Pages();
  private readonly pins = new Map<string, Pin>();
  private standing: Standing;
  private receipts = 0;
  private upToDate = false;
  /** The earliest date that a change since the last plan bears on. */
  private reworkFrom: string | null = null;
  private latest?: Version & { inputsDigest: string };

  constructor(
    settings: LineSettings,
    public now: Date,
  ) {
    this.standing = newLine(settings, now);
  }

  get line(): Standing {
    const { settings } = this.standing;
    const today = dateIn(settings.timeZone, this.now);
    const lastClosedDay = [...this.pages.reports.keys()].sort().at(-1) ?? null;
    const firstOpenDay = firstOpenDayOf(settings.startDate ?? today, lastClosedDay);
    return { ...this.standing, today, lastClosedDay, firstOpenDay };
  }

  /** The latest version, unless there has since been nothing to plan. */
  get standingPlan(): Version | undefined {
    return this.pages.plannedOn(this.line.firstOpenDay)?.last;
  }

  /** As of the last plan, oldest first. */
  get pastDays(): SettledDay[] {
    return this.pages.settledDays();
  }

  changeSettings(settings: LineSettings): void {
    const { line, restated } = withSettings(this.line, settings, { now: this.now, upToDate: this.upToDate });
    this.standing = line;
    this.changed(restated ? FROM_THE_START : null);
  }

  sendDemand(update: Update): Warning[] {
    const { line } = this;
    const fact = { ...update, ...lineDate(line.settings, update.date) };
    const day = this.pages.demand.get(fact.date) ?? emptyDay();
    const effect = applyUpdate(day, fact, this.arrival(), new ProductIds(line.settings.products));
    if (leavesNothing(update, day)) this.pages.demand.delete(fact.date);
    else this.pages.demand.set(fact.date, day);
    this.changed(fact.date);
    return demandNotes(line, [{ fact, effect }]);
  }

  forgetDemand(date: string): void {
    if (this.pages.demand.delete(date)) this.changed(date);
  }

  report(report: Omit<DayReport, 'lineId'>): Warning[] {
    const { line, pages } = this;
    const dated = { ...report, ...lineDate(line.settings, report.date) };
    const { date } = dated;
    const fact = checkedReport(line, dated, pages.plannedOn(date));
    const day = pages.reports.get(date) ?? emptyReport();
    const effect = applyReport(day, fact, this.arrival(), new ProductIds(line.settings.products));
    pages.reports.set(date, day);
    this.changed(date);
    return reportNotes(line, { fact, effect }, pages.demand.get(date)?.hours?.values.get(HOURS));
  }

  withdrawReport(date: string): void {
    if (this.pages.reports.delete(date)) this.changed(date);
  }

  pin(date: string, body: PinBody): void {
    this.pins.set(date, checkedPin(this.line, date, body));
    this.changed(null);
  }

  /** Also has a frozen day planned afresh. */
  liftPin(date: string): void {
    const { firstOpenDay, settings } = this.line;
    const daysAhead = daysBetween(firstOpenDay, date);
    const held = this.pins.delete(date) || daysAhead < settings.frozenDays;
    const planned = this.pages.plannedOn(date);
    if (planned && held && daysAhead >= 0) planned.thawed = true;
    this.changed(null);
  }

  /** Brings the plan up to date, after those that past days are owed. Returns the new versions. */
  async plan(solve: Solver): Promise<Version[]> {
    const { line, pages } = this;
    const made: Version[] = [];
    for (let behind = true; behind;) {
      const morning = await this.settle();
      behind = morning.date < line.firstOpenDay;
      const posed = this.pose(line, morning);
      if (!posed || (posed.inputsDigest === this.latest?.inputsDigest && !posed.thaws)) {
        pages.keepVersion(morning.date, posed && this.latest);
        continue;
      }
      const plan = linePlan(posed, await solve(posed.problem));
      this.latest = {
        version: (this.latest?.version ?? 0) + 1,
        problem: posed.problem,
        plan,
        inputsDigest: posed.inputsDigest,
      };
      pages.publish(this.latest, plannedDays(posed, plan), behind);
      made.push(this.latest);
    }
    this.upToDate = true;
    return made;
  }

  /** Works out the past days, as far as they have their plans. */
  async settle(): Promise<Morning> {
    const { line, reworkFrom } = this;
    this.reworkFrom = null;
    return settlePast(line, this.pages.pastOf(line), { reworkFrom, plansFirst: true });
  }

  private pose({ settings }: Standing, morning: Morning): PosedProblem | undefined {
    const { pages } = this;
    const isOpen = (date: string): boolean => date >= morning.date && date <= lastHorizonDay(settings, morning.date);
    return poseProblem({
      settings,
      morning,
      demand: [...pages.demand].filter(([date]) => isOpen(date)).map(([date, day]) => dayDemandOf(date, day)),
      pins: [...this.pins.values()].filter(({ date }) => isOpen(date)),
      planned: [...pages.planned.values()].filter(({ date, dropped }) => isOpen(date) && !dropped),
      misdated: pages.misdated(morning.date, lastHorizonDay(settings, morning.date)),
    });
  }

  private changed(bearsOn: string | null): void {
    this.upToDate = false;
    if (bearsOn !== null && (this.reworkFrom === null || bearsOn < this.reworkFrom)) this.reworkFrom = bearsOn;
  }

  private arrival(): Arrival {
    return { receipt: ++this.receipts, sentAt: this.now.getTime() * 1000 + this.receipts, replayed: false };
  }
}
