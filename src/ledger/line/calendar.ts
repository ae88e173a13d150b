import { addDays, weekdayOf } from '../../input/dates';
import { machineOf } from '../../model/defaults';
import type { ShopDay } from '../../model/shop.schema';
import type { LineSettings } from './settings.schema';

export type DayHours = Pick<ShopDay, 'maxRunTime' | 'machineTime'>;

export function lastHorizonDay({ horizonDays }: LineSettings, firstDay: string): string {
  return addDays(firstDay, horizonDays - 1);
}

/** When a line's machines can run and its outlets are open. What is said of one date wins over the usual week. */
export class Calendar {
  private readonly exceptions;
  private readonly machines;

  constructor(private readonly settings: LineSettings) {
    const inUse = new Set(settings.batches?.map(machineOf));
    this.exceptions = new Map(settings.calendar?.map((entry) => [entry.date, entry]));
    this.machines = (settings.machines ?? [])
      .filter(({ id }) => inUse.has(id))
      .map(({ id, maxRunTime, calendar }) => ({
        id,
        week: maxRunTime,
        exceptions: new Map(calendar?.map((entry) => [entry.date, entry.maxRunTime])),
      }));
  }

  /** `sent` are the hours that a demand update gave the date. */
  hoursOn(date: string, sent?: number | null): DayHours {
    const ofTheDate = this.exceptions.get(date)?.maxRunTime ?? sent;
    const maxRunTime = ofTheDate ?? usualHours(this.settings.maxRunTime, date);
    const own = this.machines
      .map(
        ({ id, week = maxRunTime, exceptions }) =>
          [id, exceptions.get(date) ?? ofTheDate ?? usualHours(week, date)] as const,
      )
      .filter(([, hours]) => hours !== maxRunTime);
    return own.length > 0 ? { maxRunTime, machineTime: Object.fromEntries(own) } : { maxRunTime };
  }

  outletsOpenOn(date: string): boolean {
    return this.exceptions.get(date)?.outletsOpen ?? !this.settings.outletsClosedOn?.includes(weekdayOf(date));
  }
}

function usualHours(week: LineSettings['maxRunTime'], date: string): number {
  return typeof week === 'number' ? week : week[weekdayOf(date)];
}
