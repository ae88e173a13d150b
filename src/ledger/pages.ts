import { addDays } from '../input/dates';
import type { Plan } from '../model/plan.schema';
import type { ShopProblem } from '../model/shop.schema';
import { dayDemandOf, type DemandDay } from './facts/day-demand';
import { reportedOf, type ReportDay } from './facts/day-report';
import type { Standing } from './line/standing';
import { DAYS_OF_DOUBT } from './past/doubts';
import type { PastRecords, SettledDay } from './past/settle';
import type { PlannedDay } from './posing/held-runs';
import type { Misdated } from './posing/warnings';

export interface Version {
  version: number;
  problem: ShopProblem;
  plan: Plan;
}

/** The pages of `Books`, by date. Each map stands for one of the service's tables. */
export class Pages {
  readonly demand = new Map<string, DemandDay>();
  readonly reports = new Map<string, ReportDay>();
  readonly planned = new Map<string, PlannedDay & { last: Version; dropped: boolean }>();
  private readonly settled = new Map<string, SettledDay & { doubted?: boolean }>();

  settledDays(): SettledDay[] {
    return [...this.settled.keys()].sort().map((date) => this.settled.get(date)!);
  }

  plannedOn(date: string): (PlannedDay & { last: Version }) | undefined {
    const day = this.planned.get(date);
    return day?.dropped ? undefined : day;
  }

  misdated(firstOpenDay: string, horizonEnd: string): Misdated[] {
    const from = addDays(firstOpenDay, -DAYS_OF_DOUBT);
    const all = [...this.demand, ...this.reports].flatMap(([date, { writtenDate }]) =>
      writtenDate && date >= from && date <= horizonEnd ? [{ date, writtenDate }] : [],
    );
    return [...new Map(all.map((one) => [`${one.date} ${one.writtenDate}`, one])).values()];
  }

  /** A plan that a past day was owed leaves the open days' frozen runs, and the days past its end, as they are. */
  publish(last: Version, days: PlannedDay[], behind: boolean): void {
    for (const day of days) {
      const known = behind ? this.planned.get(day.date) : undefined;
      this.planned.set(day.date, {
        ...day,
        frozen: known?.frozen ?? day.frozen,
        thawed: known?.thawed,
        last,
        dropped: false,
      });
    }
    if (!behind) this.keepVersion(addDays(days.at(-1)!.date, 1), undefined);
  }

  /** From this date on, only `standing` has a plan for a day. */
  keepVersion(from: string, standing: Version | undefined): void {
    for (const day of this.planned.values()) {
      if (day.date < from) continue;
      day.dropped = day.last !== standing;
      day.thawed = false;
      if (day.dropped) day.frozen = null;
    }
  }

  pastOf({ firstOpenDay }: Standing): PastRecords {
    const { demand, reports, settled } = this;
    const since = (days: Map<string, { knownSince: number }>, from: string, to: string): Map<string, number> =>
      new Map([...days].filter(([date]) => date >= from && date <= to).map(([date, day]) => [date, day.knownSince]));
    return {
      lastSure: (before, unplannedBefore) =>
        Promise.resolve(
          this.settledDays().findLast(
            ({ date, basis }) =>
              date < before && !settled.get(date)!.doubted && (date < unplannedBefore || basis.planned),
          ),
        ),
      diary: (from, to) =>
        Promise.resolve({
          demand: since(demand, from, to),
          reports: since(reports, from, to),
          planned: new Set([...this.planned.keys()].filter((date) => this.plannedOn(date))),
        }),
      facts: (date) =>
        Promise.resolve({
          basis: settled.get(date)?.basis,
          demand: demand.has(date) ? dayDemandOf(date, demand.get(date)!) : undefined,
          report: reports.has(date) ? reportedOf(reports.get(date)!) : undefined,
        }),
      published: (date) => {
        const last = this.plannedOn(date)?.last;
        return Promise.resolve(last && { ...last, day: last.plan.days.find((day) => day.date === date)! });
      },
      keep: (day) => Promise.resolve(void settled.set(day.date, day)),
      tidy: (sure, kept, stop) => {
        for (const [date, day] of settled) {
          if (date >= stop && date < firstOpenDay) day.doubted = true;
          else if (date > sure && !kept.includes(date)) settled.delete(date);
        }
        return Promise.resolve();
      },
    };
  }
}
