import { Injectable } from '@nestjs/common';
import type { Line as LineRow } from '../../generated/prisma/client';
import { pageOf, type Page } from '../../input/paging';
import { Clock } from '../../platform/clock';
import { Database } from '../../platform/database/database';
import type { PlanSummary } from '../../model/plan.schema';
import { lineState, noSuchLine, type LineState } from './line-state';
import type { DayHours, LinesQuery, LineStatus, ListedLine } from './line.schema';

interface Latest {
  id: string;
  last_closed_day: string | null;
  created_at: Date | null;
  summary: string;
  days: string;
}

@Injectable()
export class StatusService {
  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  async list({ limit, cursor, brief, archived }: LinesQuery): Promise<Page<ListedLine>> {
    const rows = await this.database.prisma.line.findMany({
      where: { id: { gt: cursor }, archivedAt: archived ? { not: null } : null },
      orderBy: { id: 'asc' },
      take: limit + 1,
    });
    return pageOf(
      await this.withStatus(rows),
      limit,
      ({ id }) => id,
      (line) =>
        brief ? { ...line, products: undefined, calendar: undefined, batches: undefined, machines: undefined } : line,
    );
  }

  async get(id: string): Promise<LineStatus> {
    const row = await this.database.prisma.line.findUnique({ where: { id } });
    if (!row) throw noSuchLine(id);
    return (await this.withStatus([row]))[0]!.status;
  }

  private async withStatus(rows: LineRow[]): Promise<ListedLine[]> {
    const latest = await this.database.prisma.$queryRaw<Latest[]>`
      SELECT line.id, v.created_at, v.summary, v.days,
             (SELECT max(date) FROM day_reports WHERE line_id = line.id) AS last_closed_day
      FROM unnest(${rows.map(({ id }) => id)}::text[], ${rows.map(({ latestVersion }) => latestVersion)}::int[])
        WITH ORDINALITY AS line (id, version, place)
      LEFT JOIN plan_versions v ON v.line_id = line.id AND v.version = line.version
      ORDER BY line.place`;
    return rows.map((row, index) => {
      const line = lineState(row, latest[index]!.last_closed_day, this.clock.now());
      return { id: row.id, ...line.settings, status: statusOf(row, line, latest[index]!) };
    });
  }
}

function statusOf(row: LineRow, { settings, today, firstOpenDay }: LineState, latest: Latest): LineStatus {
  const failure =
    row.failure === null
      ? null
      : { message: row.failure, attempts: row.failures, retryAt: row.notBefore.toISOString() };
  const settled = row.hasDemand ? 'planned' : 'no-demand';
  return {
    today,
    firstDay: row.firstDay,
    firstOpenDay,
    changeCount: Number(row.lastChange),
    archived: row.archivedAt !== null,
    productCount: settings.products.length,
    state: failure ? 'failed' : row.waitingSince ? 'planning' : settled,
    failure,
    latest: latest.created_at && {
      version: row.latestVersion,
      createdAt: latest.created_at.toISOString(),
      plan: JSON.parse(latest.summary) as PlanSummary,
      days: (JSON.parse(latest.days) as DayHours[]).map(({ date, runTime, maxRunTime }) => ({
        date,
        runTime,
        maxRunTime,
      })),
    },
  };
}
