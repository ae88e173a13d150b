import { Injectable } from '@nestjs/common';
import type { LineSettings } from '../../ledger/line/settings.schema';
import type { Plan, PlanSummary } from '../../model/plan.schema';
import { Database } from '../../platform/database/database';
import type { StoredDay } from '../plans/stored-plan';
import type { LineOverview } from './overview.schema';

/** Settings can be megabytes long, so they are read a few lines at a time. */
const LINES_READ_AT_ONCE = 100;

interface Row {
  id: string;
  stamp: string;
  settings: string;
  today: string | null;
  firstDay: string;
  archived: boolean;
  failure: string | null;
  state: LineOverview['state'];
  lastClosedDay: string | null;
  demandUntil: string | null;
  version: number;
  createdAt: Date | null;
  summary: string;
  days: string;
}

/** All that the overview needs of a line, apart from the time of day. */
export interface LineBrief
  extends
    Omit<Row, 'settings' | 'version' | 'createdAt' | 'summary' | 'days'>,
    Pick<LineSettings, 'name' | 'timeUnit' | 'timeZone' | 'startDate' | 'horizonDays'> {
  plan: LineOverview['plan'];
  warning: string | undefined;
}

/**
 * Every open dashboard asks for all lines at each new version of any. So a line is read again only once its row has
 * been written, which every change and every plan does, and which PostgreSQL's `xmin` tells.
 */
@Injectable()
export class LineBriefs {
  private known = new Map<string, LineBrief>();

  constructor(private readonly database: Database) {}

  async all(): Promise<LineBrief[]> {
    const stamps = await this.database.prisma.$queryRaw<Pick<Row, 'id' | 'stamp'>[]>`
      SELECT id, xmin::text AS stamp FROM lines`;
    const briefs = new Map<string, LineBrief>();
    const stale: string[] = [];
    for (const { id, stamp } of stamps) {
      const brief = this.known.get(id);
      if (brief?.stamp === stamp) briefs.set(id, brief);
      else stale.push(id);
    }
    for (let at = 0; at < stale.length; at += LINES_READ_AT_ONCE)
      for (const row of await this.read(stale.slice(at, at + LINES_READ_AT_ONCE)))
        briefs.set(row.id, await this.briefOf(row));
    this.known = briefs;
    return [...briefs.values()];
  }

  private read(ids: string[]): Promise<Row[]> {
    return this.database.prisma.$queryRaw<Row[]>`
      SELECT l.id, l.xmin::text AS stamp, l.settings, l.today, l.first_day AS "firstDay", l.failure,
             l.archived_at IS NOT NULL AS archived,
             CASE WHEN l.failure IS NOT NULL THEN 'failed' WHEN l.waiting_since IS NOT NULL THEN 'planning'
                  WHEN l.has_demand THEN 'planned' ELSE 'no-demand' END AS state,
             (SELECT max(date) FROM day_reports WHERE line_id = l.id) AS "lastClosedDay",
             (SELECT max(date) FROM day_demand WHERE line_id = l.id) AS "demandUntil",
             v.version, v.created_at AS "createdAt", v.summary, v.days
      FROM lines l
      LEFT JOIN plan_versions v ON v.line_id = l.id AND v.version = l.latest_version AND l.has_demand
      WHERE l.id = ANY(${ids}::text[])`;
  }

  private async briefOf({ settings: json, version, createdAt, summary, days, ...line }: Row): Promise<LineBrief> {
    const { name, timeUnit, timeZone, startDate, horizonDays } = JSON.parse(json) as LineSettings;
    const brief = { ...line, name, timeUnit, timeZone, startDate, horizonDays };
    if (!createdAt) return { ...brief, plan: null, warning: undefined };

    const { status, totalDelivered, totalUnmet, totalRunTime, warnings } = JSON.parse(summary) as PlanSummary;
    const planned = JSON.parse(days) as StoredDay[];
    const plan = {
      version,
      createdAt: createdAt.toISOString(),
      proven: status === 'optimal',
      delivered: totalDelivered,
      unmet: totalUnmet,
      firstShortage: totalUnmet > 0 ? await this.firstShortage(line.id, version, planned) : null,
      runTime: totalRunTime,
      availableTime: planned.reduce((total, { maxRunTime }) => total + maxRunTime, 0),
    };
    return { ...brief, plan, warning: warnings[0]?.message };
  }

  private async firstShortage(lineId: string, version: number, days: StoredDay[]): Promise<string | null> {
    const marked = days.find(({ short }) => short);
    if (marked) return marked.date;
    // Versions that 0.1.0 stored do not mark their short days.
    const stored = await this.database.prisma.planVersion.findFirst({
      where: { lineId, version },
      select: { plan: true },
    });
    const plan = stored && (JSON.parse(stored.plan) as Plan);
    return plan?.days.find(({ products }) => products.some(({ unmet }) => unmet > 0))?.date ?? null;
  }
}
