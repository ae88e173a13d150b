import { Injectable } from '@nestjs/common';
import type { Prisma } from '../../generated/prisma/client';
import { pageOf, type Page } from '../../input/paging';
import type { Cause } from '../lines/cause.schema';
import { requireLine } from '../lines/line-state';
import { Database } from '../../platform/database/database';
import { Refusal } from '../../platform/http/refusal';
import { withStoredJson } from '../../platform/http/stored-json';
import type { PlanSummary } from '../../model/plan.schema';
import {
  CAUSES_IN_A_LIST,
  type HistoryQuery,
  type ListedVersion,
  type PlanVersion,
  type VersionName,
} from './plan-version.schema';

const HEADING = {
  lineId: true,
  version: true,
  createdAt: true,
  firstDate: true,
  lastDate: true,
  pinnedDates: true,
  frozenDates: true,
  solveSeconds: true,
  causeCount: true,
} as const;

export const COLUMNS_OF_A_DIFF = { problem: true, unknownDemand: true, frozenDates: true, plan: true } as const;

type Columns<Select extends Prisma.PlanVersionSelect> = Prisma.PlanVersionGetPayload<{ select: Select }>;

@Injectable()
export class HistoryService {
  constructor(private readonly database: Database) {}

  async list(lineId: string, query: HistoryQuery): Promise<Page<ListedVersion>> {
    const { date, limit } = query;
    const rows = await this.database.prisma.planVersion.findMany({
      where: {
        lineId,
        version: await this.versionRange(lineId, query),
        firstDate: { lte: date },
        lastDate: { gte: date },
      },
      orderBy: { version: 'desc' },
      take: limit + 1,
      select: { ...HEADING, summary: true },
    });
    const causes = await this.causesOf(
      lineId,
      rows.map(({ version }) => version),
      CAUSES_IN_A_LIST,
    );
    return pageOf(
      rows,
      limit,
      ({ version }) => version,
      ({ summary, ...row }) => ({ ...heading(row, causes), plan: JSON.parse(summary) as PlanSummary }),
    );
  }

  /** A PlanVersion, as JSON. */
  async version(lineId: string, name: VersionName): Promise<string> {
    const { plan, ...row } = await this.read(lineId, name, { ...HEADING, plan: true });
    return withStoredJson(heading(row, await this.causesOf(lineId, [row.version], row.causeCount)), 'plan', plan);
  }

  async read<Select extends Prisma.PlanVersionSelect>(
    lineId: string,
    name: VersionName,
    select: Select,
  ): Promise<Columns<Select>> {
    const { prisma } = this.database;
    const { latestVersion } = await requireLine(prisma, lineId);
    const version = name === 'latest' ? latestVersion : name;
    const where = { lineId_version: { lineId, version } };
    const row = await prisma.planVersion.findUnique<{ where: typeof where; select: Select }>({ where, select });
    if (row) return row;

    const floor = await prisma.versionFloor.findUnique({ where: { lineId } });
    if (version > 0 && version <= Math.max(latestVersion, floor?.version ?? 0))
      throw new Refusal(
        410,
        `Version ${version} of the line "${lineId}" is gone: it was pruned, purged, or lost in a restore.`,
      );
    if (latestVersion === 0)
      throw new Refusal(404, `The line "${lineId}" has no plan yet: it needs demand for an open day.`);
    throw new Refusal(404, `The line "${lineId}" has no version ${version}: its latest is ${latestVersion}.`);
  }

  /** The nearest earlier version that is still stored. */
  async versionBefore(lineId: string, version: number): Promise<number | undefined> {
    const before = await this.database.prisma.planVersion.findFirst({
      where: { lineId, version: { lt: version } },
      orderBy: { version: 'desc' },
      select: { version: true },
    });
    return before?.version;
  }

  /** Turns each filter into bounds on the version, so that a page costs the same however long the history is. */
  private async versionRange(
    lineId: string,
    { date, asOf, cursor = Infinity }: HistoryQuery,
  ): Promise<{ gte: number; lte: number }> {
    const { prisma } = this.database;
    let [gte, lte] = [1, Math.min((await requireLine(prisma, lineId)).latestVersion, cursor - 1)];
    if (date !== undefined) {
      const day = await prisma.plannedDay.findUnique({ where: { lineId_date: { lineId, date } } });
      [gte, lte] = [day?.firstVersion ?? 1, Math.min(lte, day?.lastVersion ?? 0)];
    }
    if (asOf !== undefined) {
      const newest = await prisma.planVersion.findFirst({
        where: { lineId, createdAt: { lte: new Date(asOf) } },
        orderBy: [{ createdAt: 'desc' }, { version: 'desc' }],
        select: { version: true },
      });
      lte = Math.min(lte, newest?.version ?? 0);
    }
    return { gte, lte };
  }

  private async causesOf(lineId: string, versions: number[], most: number): Promise<Map<number, Cause[]>> {
    const rows = await this.database.prisma.$queryRaw<{ version: number; causes: string[] }[]>`
      SELECT wanted.version,
             ARRAY(SELECT cause FROM causes WHERE line_id = ${lineId} AND version = wanted.version ORDER BY id LIMIT ${most}) AS causes
      FROM unnest(${versions}::int[]) AS wanted (version)`;
    return new Map(rows.map(({ version, causes }) => [version, causes.map((cause) => JSON.parse(cause) as Cause)]));
  }
}

function heading(row: Columns<typeof HEADING>, causes: Map<number, Cause[]>): Omit<PlanVersion, 'plan'> {
  return { ...row, createdAt: row.createdAt.toISOString(), causes: causes.get(row.version)! };
}
